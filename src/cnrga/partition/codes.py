"""One byte for each gene of each archived point, so that a cut is compared with 64 points at once.

A larger value never has a smaller code. So codes decide a comparison unless they tie, and then
the values do. A poor scale therefore costs time, but changes no result.
"""

import numpy as np
from numpy.typing import NDArray

from cnrga.partition.a1 import magnitude
from cnrga.partition.vectors import LANES
from cnrga.support.arrays import Floats, Integers
from cnrga.support.jit import kernel, light_kernel

Bytes = NDArray[np.uint8]
# The scale is logarithmic in the distance from a centre, because a run closes in on a point.
# With (centre, floor, slope), x has the level slope · (magnitude(x − centre) − floor).
Scale = tuple[Floats, int, float]

TOP_LEVEL = 127
SAMPLE = 32  # A scale is fitted to this many of the latest rows, and as many from all over.
FINEST = 1 / 32  # The shortest distance told apart, as a share of the latest rows' typical one.
# The scale is fitted anew after FIT_IN_TIES ties, plus one for each VALUES_PER_TIE values to encode
# again. By then the ties have cost a few times as much as the new scale will.
FIT_IN_TIES, VALUES_PER_TIE = 20_000, 2


@light_kernel
def code_of(offset: float, floor: int, slope: float) -> np.uint8:
    """The code of the value that lies `offset` above the centre."""
    level = np.int32(min(max(magnitude(offset) - floor, 0) * slope, TOP_LEVEL))
    return np.uint8(TOP_LEVEL - level if offset < 0 else TOP_LEVEL + 1 + level)


@kernel
def encode(table: Bytes, scale: Scale, archive: Floats, first: int, also: Integers) -> None:
    """Write the codes of the rows `also`, and of those from `first` on."""
    centre, floor, slope = scale
    codes = np.empty(len(centre), np.uint8)
    for k in range(first - len(also), len(archive)):
        row = np.uint64(k if k >= first else also[first - 1 - k])
        for j in range(len(centre)):  # On its own, this loop is vectorized.
            codes[j] = code_of(archive[row, j] - centre[j], floor, slope)
        for j in range(len(centre)):
            table[j, row] = codes[j]


def fitted_scale(rows: Floats) -> Scale:
    """A scale that is finest around the latest rows, where the next children will be."""
    latest, spread = rows[-SAMPLE:], rows[:: 1 + len(rows) // SAMPLE]
    centre = np.sort(latest, axis=0)[len(latest) // 2]
    with np.errstate(over="ignore", under="ignore"):
        near = np.sort(np.abs(latest - centre)[latest != centre])
        typical = near[len(near) // 2] if len(near) else 0.0
        ends = np.array([typical * FINEST, np.abs(spread - centre).max()])
    floor, ceiling = ends.view(np.int64).tolist()
    return centre, floor, TOP_LEVEL / max(ceiling - floor, 1)


def empty_table(dimension: int, rows: int) -> Bytes:
    """A row for each gene, an odd number of cache lines long, or rows would evict each other."""
    length = (rows // LANES + 1 | 1) * LANES
    memory = np.zeros(dimension * length + LANES, np.uint8)
    return memory[-memory.ctypes.data % LANES :][: dimension * length].reshape(dimension, length)


class Codes:
    """The codes of an archive that only grows: `table[gene, row]`."""

    def __init__(self, dimension: int) -> None:
        self.table = empty_table(dimension, 0)
        self.scale: Scale = np.zeros(dimension), 0, 0.0
        self.first = self.stop = 0  # The rows first:stop are coded on the present scale.
        self.ties = 0  # Comparisons that the codes could not decide, since the scale was fitted.

    def catch_up(self, archive: Floats, first: int, also: Integers) -> None:
        """See that the rows `also`, and those from `first` on, have their codes."""
        count, dimension = archive.shape
        if count > self.table.shape[1]:
            old, self.table = self.table, empty_table(dimension, 2 * count)
            self.table[:, self.first : self.stop] = old[:, self.first : self.stop]
        worn = self.ties > FIT_IN_TIES + (count - first) * dimension // VALUES_PER_TIE
        if worn or not self.first <= first < self.stop:
            self.scale = fitted_scale(archive[first:] if first < count else archive[also])
            self.first, self.stop, self.ties = first, first, 0
        encode(self.table, self.scale, archive, self.stop, also)
        self.stop = count
