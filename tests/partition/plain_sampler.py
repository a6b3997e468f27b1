"""A1's distribution drawn from the top down: the plain version of the sampler.

In a uniform shuffle, the next point to fall into a cell is uniform among those left in it. So
draw that point, split the cell, and go on into the sides that hold an individual.
"""

import numpy as np

from cnrga.partition.a1 import midpoint, widest_gene
from cnrga.support.arrays import Floats, Integers


def plain_regions(
    archive: Floats, points: Floats, lower: Floats, upper: Floats, rng: np.random.Generator
) -> tuple[Floats, Floats]:
    low, high = np.tile(lower, (len(points), 1)), np.tile(upper, (len(points), 1))
    if not len(archive):
        return low, high
    # A cell: the row that it records, all the rows in it, and the individuals in it.
    cells: list[tuple[int, Integers, Integers]] = [
        (int(rng.integers(len(archive))), np.arange(len(archive)), np.arange(len(points)))
    ]
    while cells:
        y, rows, individuals = cells.pop()
        others = rows[(archive[rows] != archive[y]).any(axis=1)]
        if not len(others) or not len(individuals):
            continue
        s = int(rng.choice(others))
        j = widest_gene(archive[y], archive[s])
        cut = midpoint(archive[y, j], archive[s, j])
        left, right = (s, y) if archive[s, j] < cut else (y, s)
        row_is_below, is_below = archive[others, j] < cut, points[individuals, j] < cut
        high[individuals[is_below], j] = low[individuals[~is_below], j] = cut
        cells.append((left, others[row_is_below], individuals[is_below]))
        cells.append((right, others[~row_is_below], individuals[~is_below]))
    return low, high
