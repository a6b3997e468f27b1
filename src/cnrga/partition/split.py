"""How a cell that holds the point y is split by a new point s (A1, steps 9 and 21)."""

import numpy as np

from cnrga.arrays import Floats
from cnrga.jit import kernel


@kernel
def widest_gene(y: Floats, s: Floats) -> int:
    """The gene with the largest |y − s|, the first on a tie; −1 if the points are equal."""
    gene, widest = -1, 0.0
    for scale in (1.0, 0.5):
        gene, widest = -1, 0.0
        for k in range(len(y)):
            distance = abs(scale * y[k] - scale * s[k])
            if distance > widest:
                gene, widest = k, distance
        if widest < np.inf:  # Otherwise a distance overflowed: compare the halves.
            break
    return gene


@kernel
def midpoint(a: float, b: float) -> float:
    """The cut between two different values: the smaller is below it, the larger is not."""
    middle = 0.5 * a + 0.5 * b  # a + b may overflow.
    return middle if middle > min(a, b) else max(a, b)  # Adjacent floats have none between.
