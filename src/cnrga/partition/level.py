"""The steps that split all the cells of one level of the tree.

Each step is done for the whole level before the next, so that the waits for memory overlap.

A cell's rows are a set of bits, which lists only the words of 64 rows that it touches. Bit i of
`words[BITS, k]` stands for the row `words[BASE, k] + i`. A set is a range of k, padded with empty
words to a multiple of GROUP.
"""

import numpy as np
from numpy.typing import NDArray

from cnrga.partition.a1 import midpoint, widest_gene
from cnrga.partition.codes import Bytes, Scale, code_of
from cnrga.partition.vectors import (
    GROUP,
    LANES,
    compare_bytes,
    count_bits,
    lowest_bit,
    pack,
    prefetch,
)
from cnrga.support.arrays import Floats, Integers
from cnrga.support.jit import light_kernel
from cnrga.support.random_stream import Stream, random_index

Words = NDArray[np.uint64]
BITS, BASE = 0, 1
unsigned = np.uint64  # As an index, it spares numba's check for negative ones.
NO_BITS, ONE, ALL_BITS = unsigned(0), unsigned(1), ~unsigned(0)

CELL = np.dtype(
    [
        ("y", np.int64),  # The archive's row of A1's y: the point that the cell records.
        ("s", np.int64),  # The archive's row of A1's s: the next point to fall into the cell.
        ("count", np.int64),  # How many other archived points are in the cell.
        ("start", np.int64),  # words[:, start:stop] is the set of their rows, as bits.
        ("stop", np.int64),
        ("first", np.int64),  # individuals[first:last] are in the cell.
        ("middle", np.int64),  # individuals[first:middle] are below the cut.
        ("last", np.int64),
        ("gene", np.uint64),
        ("cut", np.float64),
        ("code", np.uint8),  # The cut as one byte, on the scale of the archive's codes.
        ("s_is_above", np.bool_),
    ],
    align=True,
)
Cells = NDArray[np.void]
# The rows of the scratch array `notes`. For word k, BELOW has the bits of the points below the cut,
# EQUAL those whose code ties with the cut's, and POSITION is k. OWNER is the cell of each group of
# words. TIED lists the words of EQUAL that are not 0, and TIED_AT their positions.
NOTES = 6
BELOW, EQUAL, POSITION, OWNER, TIED, TIED_AT = range(NOTES)
FLOATS_PER_LINE = 8


@light_kernel
def close(words: Words, end: int) -> int:
    """Pad the set that ends at `end`, and return where it stops. Overwrites GROUP words."""
    for k in range(GROUP):
        words[BITS, unsigned(end + k)] = words[BASE, unsigned(end + k)] = 0
    return (end + GROUP - 1) & -GROUP


@light_kernel
def window(words: Words, first: int, stop: int, also: Integers) -> int:
    """Write the set of the rows `also` and `first` up to `stop`, and return where it stops."""
    end = 0
    for row in also:
        words[BITS, end], words[BASE, end] = ONE << unsigned(row % LANES), row - row % LANES
        end += 1
    for base in range(first - first % LANES, stop, LANES):
        before, after = max(first - base, 0), max(base + LANES - stop, 0)
        words[BITS, end] = (ALL_BITS << unsigned(before)) & (ALL_BITS >> unsigned(after))
        words[BASE, end] = base
        end += 1
    return close(words, end)


@light_kernel
def take(words: Words, start: int, rank: int) -> int:
    """Remove the member with `rank` members before it from the set at `start`, and return it."""
    k = unsigned(start)
    while rank >= count_bits(words[BITS, k]):
        rank -= count_bits(words[BITS, k])
        k += ONE
    bits = words[BITS, k]
    for _ in range(rank):
        bits &= bits - ONE
    words[BITS, k] ^= ONE << lowest_bit(bits)
    return int(np.int64(words[BASE, k] + lowest_bit(bits)))


@light_kernel
def subset(
    words: Words, start: int, stop: int, masks: Words, flip: np.uint64, out: Words, end: int
) -> tuple[int, int]:
    """Write the members within `masks ^ flip` as a set at `end`. Returns its stop and size."""
    size = 0
    for k in range(start, stop, GROUP):
        kept, members = pack(words[BITS], words[BASE], masks, flip, k, out[BITS], out[BASE], end)
        end, size = end + kept, size + members
    return close(out, end), size


@light_kernel
def draw_next(cell: np.void, words: Words, archive: Floats, stream: Stream) -> None:
    """Draw s uniformly from the cell's other points, and start to load its genes."""
    cell["s"] = take(words, cell["start"], random_index(stream, cell["count"]))
    cell["count"] -= 1
    for j in range(0, archive.shape[1] + FLOATS_PER_LINE - 1, FLOATS_PER_LINE):
        prefetch(archive, cell["s"] * archive.shape[1] + j)


@light_kernel
def choose_cut(cell: np.void, words: Words, archive: Floats, scale: Scale, stream: Stream) -> bool:
    """Set the cut between y and s. False if the cell holds nothing but copies of y."""
    while True:
        j = widest_gene(archive[cell["y"]], archive[cell["s"]])
        if j >= 0:
            break
        if not cell["count"]:
            cell["gene"], cell["cut"], cell["code"] = 0, 0.0, 0
            cell["last"] = cell["first"]
            return False
        draw_next(cell, words, archive, stream)
    centre, floor, slope = scale
    y, s = archive[cell["y"], j], archive[cell["s"], j]
    cell["gene"], cell["cut"], cell["s_is_above"] = j, midpoint(y, s), s > y
    cell["code"] = code_of(cell["cut"] - centre[j], floor, slope)
    return True


@light_kernel
def divide(cell: np.void, individuals: Words, points: Floats, corners: Floats) -> None:
    """Narrow the regions of the cell's individuals, and move those below the cut to the front."""
    j, cut, first, last = cell["gene"], cell["cut"], unsigned(cell["first"]), unsigned(cell["last"])
    middle = first
    for k in range(first, last):
        i = individuals[k]
        below = unsigned(points[i, j] < cut)
        corners[below, i, j] = cut
        middle += below
    cell["middle"] = middle
    if first < middle < last:  # Most cuts leave them together.
        for k in range(first, last):
            i = individuals[k]
            individuals[k], individuals[first] = individuals[first], i
            first += unsigned(points[i, j] < cut)


@light_kernel
def compare_codes(cells: Cells, words: Words, end: int, table: Bytes, notes: Words) -> None:
    """Note for each word how its codes compare with that of its cell's cut."""
    c = unsigned(0)
    for start in range(0, end, GROUP):
        column, code = cells[c]["gene"] * unsigned(table.shape[1]), cells[c]["code"]
        for lane in range(GROUP):
            k = unsigned(start + lane)
            notes[BELOW, k], notes[EQUAL, k] = compare_bytes(table, column + words[BASE, k], code)
        notes[OWNER, unsigned(start // GROUP)] = c
        c += unsigned(start + GROUP == cells[c]["stop"])


@light_kernel
def settle_ties(cells: Cells, words: Words, end: int, archive: Floats, notes: Words) -> int:
    """Compare the values of the rows whose code is the cut's. Returns how many there were."""
    tied, tied_at, count, ties = notes[TIED], notes[TIED_AT], 0, 0
    for k in range(0, end, GROUP):
        kept, rows = pack(
            words[BITS], notes[POSITION], notes[EQUAL], NO_BITS, k, tied, tied_at, count
        )
        count, ties = count + kept, ties + rows
    for t in range(count):
        bits, k = tied[t], tied_at[t]
        row, cell = words[BASE, k] + lowest_bit(bits), cells[notes[OWNER, k // unsigned(GROUP)]]
        prefetch(archive, row * unsigned(archive.shape[1]) + cell["gene"])
    for t in range(count):
        bits, k = tied[t], tied_at[t]
        base, cell = words[BASE, k], cells[notes[OWNER, k // unsigned(GROUP)]]
        while bits:
            below = archive[base + lowest_bit(bits), cell["gene"]] < cell["cut"]
            notes[BELOW, k] |= unsigned(below) << lowest_bit(bits)
            bits &= bits - ONE
    return ties


@light_kernel
def make_halves(
    cells: Cells,
    words: Words,
    below: Words,
    halves: Cells,
    kept: Words,
    archive: Floats,
    stream: Stream,
) -> tuple[int, int]:
    """Write the halves that need a further split. Returns the numbers of cells and words."""
    size = end = 0
    for cell in cells:
        first, middle, last = cell["first"], cell["middle"], cell["last"]
        # Side 0 is below the cut and side 1 above. A side without individuals is left out.
        for side in range(middle == first, 1 + (middle < last)):
            above, half = side == 1, halves[size]
            flip = ALL_BITS if above else NO_BITS
            stop, count = subset(words, cell["start"], cell["stop"], below, flip, kept, end)
            if count:
                half["y"] = cell["s"] if cell["s_is_above"] == above else cell["y"]
                half["count"], half["start"], half["stop"] = count, end, stop
                half["first"], half["last"] = (middle, last) if above else (first, middle)
                draw_next(half, kept, archive, stream)
                size, end = size + 1, stop
    return size, end
