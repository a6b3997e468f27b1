"""Sets of the archive's rows, as bits. A set lists only the words of 64 rows that it touches.

Bit i of `words[BITS, k]` stands for the row `words[BASE, k] + i`. A set is a range of k, padded
with empty words to a multiple of GROUP.
"""

import numpy as np
from numpy.typing import NDArray

from cnrga.partition.instructions import GROUP, LANES, count_bits, lowest_bit
from cnrga.partition.vectors import pack
from cnrga.support.arrays import Integers
from cnrga.support.jit import light_kernel

Words = NDArray[np.uint64]
BITS, BASE = 0, 1
unsigned = np.uint64  # As an index, it spares numba's check for negative ones.
NO_BITS, ONE, ALL_BITS = unsigned(0), unsigned(1), ~unsigned(0)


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
