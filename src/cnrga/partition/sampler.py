"""Mutation regions with the distribution of A1 over a uniform shuffle, drawn from the top down.

In such a shuffle, the next point to fall into a cell is uniform among those left in it. So draw
that point, split the cell, and go on into the sides that hold an individual. A cell's rows are
split on one-byte codes (`codes.py`), a level of the tree at a time (`level.py`).
tests/partition/plain_sampler.py does the same in a few lines of NumPy.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from cnrga.partition import level
from cnrga.partition.a1 import checked
from cnrga.partition.codes import Bytes, Codes, Scale
from cnrga.partition.level import BELOW, CELL, NOTES, POSITION, window
from cnrga.partition.vectors import GROUP, LANES
from cnrga.support.arrays import Floats, Integers
from cnrga.support.jit import kernel
from cnrga.support.random_stream import Stream, reseeded

NO_ROWS = np.empty(0, np.int64)


class Work(NamedTuple):
    """What one draw took."""

    splits: int = 0
    visits: int = 0  # How often an archived point was compared with a cut.
    words: int = 0  # Vector comparisons, of 64 one-byte codes each.
    ties: int = 0  # Comparisons of single floats, where a code equalled the cut's.


@kernel
def draw_regions(
    archive: Floats,
    first: int,
    also: Integers,
    table: Bytes,
    scale: Scale,
    points: Floats,
    box: Floats,
    stream: Stream,
) -> tuple[Floats, tuple[int, int, int, int]]:
    """The corners (low, high) of the points' cells, and the work. Needs a point and two rows."""
    corners, individuals = np.empty((2, *points.shape)), np.empty(len(points), np.uint64)
    for i in range(len(points)):
        individuals[i] = i
        for j in range(points.shape[1]):
            corners[0, i, j], corners[1, i, j] = box[0, j], box[1, j]
    cells, halves = np.empty(len(points), CELL), np.empty(len(points), CELL)
    words = np.empty((2, (len(archive) - first) // LANES + len(also) + 2 + GROUP), np.uint64)
    kept = notes = np.empty((2, 0), np.uint64)

    root, size, end = cells[0], 1, window(words, first, len(archive), also)
    root["count"], root["start"], root["stop"] = len(archive) - first + len(also), 0, end
    root["first"], root["last"] = 0, len(points)
    level.draw_next(root, words, archive, stream)
    root["y"] = root["s"]  # The first point just occupies the root.
    level.draw_next(root, words, archive, stream)

    splits = visits = compared = ties = 0
    while size:
        if kept.shape[1] < 2 * end + GROUP:  # A word may go to both sides.
            kept = np.empty((2, 4 * end), np.uint64)
        if notes.shape[1] < end:
            notes = np.empty((NOTES, 2 * end), np.uint64)
            for k in range(2 * end):
                notes[POSITION, k] = k
        for cell in cells[:size]:
            splits += level.choose_cut(cell, words, archive, scale, stream)
            visits += cell["count"]
        for cell in cells[:size]:
            level.divide(cell, individuals, points, corners)
        level.compare_codes(cells, words, end, table, notes)
        compared, ties = compared + end, ties + level.settle_ties(cells, words, end, archive, notes)
        size, end = level.make_halves(
            cells[:size], words, notes[BELOW], halves, kept, archive, stream
        )
        cells, halves, words, kept = halves, cells, kept, words
    return corners, (splits, visits, compared, ties)


class Sampler:
    """Draws regions from an archive that only grows. A draw does not depend on earlier ones."""

    def __init__(self, lower: Floats, upper: Floats) -> None:
        self.box, self.codes = np.array([lower, upper]), Codes(len(lower))
        self.stream = np.empty(1, np.uint64)  # Each draw seeds it anew.
        self.work = Work()  # What the last draw took.

    def regions(
        self,
        archive: Floats,
        points: Floats,
        rng: np.random.Generator,
        first: int = 0,
        also: Integers = NO_ROWS,
    ) -> tuple[Floats, Floats]:
        """The points' cells among the rows from `first` on, and the earlier rows `also`."""
        if len(archive) - first + len(also) < 2 or not len(points):
            self.work = Work()
            return np.tile(self.box[0], (len(points), 1)), np.tile(self.box[1], (len(points), 1))
        codes, stream = self.codes, reseeded(self.stream, rng)
        codes.catch_up(archive, first, also)
        corners, work = draw_regions(
            archive, first, also, codes.table, codes.scale, points, self.box, stream
        )
        self.work = Work._make(work)
        codes.ties += self.work.ties
        return corners[0], corners[1]


def sample_regions(
    archive: ArrayLike,
    points: ArrayLike,
    lower: ArrayLike,
    upper: ArrayLike,
    rng: np.random.Generator | int | None = None,
) -> tuple[Floats, Floats]:
    """The corners (low, high) of each point's cell, as A1 gives them after a uniform shuffle."""
    archive, points, lower, upper = checked(archive, points, lower, upper)
    return Sampler(lower, upper).regions(archive, points, np.random.default_rng(rng))
