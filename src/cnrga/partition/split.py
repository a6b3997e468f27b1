"""How a cell that holds the point y is split by a new point s (A1, steps 9 and 21)."""

import numpy as np

from cnrga.support.arrays import Floats
from cnrga.support.jit import kernel, light_kernel

INFINITY = int(np.float64(np.inf).view(np.int64))


@light_kernel
def magnitude(difference: float) -> int:
    """The bits of |difference|. They order like it, and grow like its logarithm."""
    return int(np.float64(abs(difference)).view(np.int64))


@light_kernel
def widest_gene(y: Floats, s: Floats) -> int:
    """The gene with the largest |y − s|, the first on a tie; −1 if the points are equal."""
    scale, widest, gene = 1.0, 0, len(y)
    for k in range(len(y)):  # Loops over integers are vectorized, those over floats are not.
        widest = max(widest, magnitude(y[k] - s[k]))
    if widest == INFINITY:  # A distance overflowed: compare the halves.
        scale, widest = 0.5, 0
        for k in range(len(y)):
            widest = max(widest, magnitude(scale * y[k] - scale * s[k]))
    for k in range(len(y)):
        gene = min(gene, k if magnitude(scale * y[k] - scale * s[k]) == widest else len(y))
    return gene if widest else -1


@kernel
def midpoint(a: float, b: float) -> float:
    """The cut between two different values: the smaller is below it, the larger is not."""
    middle = 0.5 * a + 0.5 * b  # a + b may overflow.
    return middle if middle > min(a, b) else max(a, b)  # Adjacent floats have none between.
