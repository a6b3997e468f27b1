"""(μ + μ) selection."""

import numpy as np

from cnrga.support.arrays import Floats, Integers
from cnrga.support.jit import kernel


@kernel
def standing(value: float, row: int) -> tuple[float, int]:
    """Smaller is better. NaN and both infinities come last, and the older point wins a tie."""
    return (value if np.isfinite(value) else np.inf), row


@kernel
def select(population: Integers, newcomers: Integers, values: Floats, size: int) -> Integers:
    """The best `size` rows, best first, of a population so ordered and the newcomers.

    The order is total, so newcomers give the same result in any order and in any batches.
    """
    count = min(len(population), size)
    best = np.empty(size + 1, np.int64)
    for place in range(count):
        best[place] = population[place]
    for row in newcomers:
        place, own = count, standing(values[row], row)
        while place and own < standing(values[best[place - 1]], best[place - 1]):
            best[place] = best[place - 1]
            place -= 1
        best[place] = row
        count = min(count + 1, size)
    return best[:count]
