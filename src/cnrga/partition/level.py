"""The steps that split all the cells of one level of the tree.

Each step is done for the whole level before the next, so that the waits for memory overlap.
"""

import numpy as np
from numpy.typing import NDArray

from cnrga.partition import rowsets
from cnrga.partition.codes import Bytes, Scale, code_of
from cnrga.partition.instructions import GROUP, lowest_bit, prefetch
from cnrga.partition.rowsets import ALL_BITS, BASE, BITS, NO_BITS, ONE, Words, unsigned
from cnrga.partition.split import midpoint, widest_gene
from cnrga.partition.vectors import compare_bytes, pack
from cnrga.support.arrays import Floats
from cnrga.support.jit import light_kernel
from cnrga.support.random_stream import Stream, random_index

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
def draw_next(cell: np.void, words: Words, archive: Floats, stream: Stream) -> None:
    """Draw s uniformly from the cell's other points, and start to load its genes."""
    cell["s"] = rowsets.take(words, cell["start"], random_index(stream, cell["count"]))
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
            stop, count = rowsets.subset(words, cell["start"], cell["stop"], below, flip, kept, end)
            if count:
                half["y"] = cell["s"] if cell["s_is_above"] == above else cell["y"]
                half["count"], half["start"], half["stop"] = count, end, stop
                half["first"], half["last"] = (middle, last) if above else (first, middle)
                draw_next(half, kept, archive, stream)
                size, end = size + 1, stop
    return size, end
