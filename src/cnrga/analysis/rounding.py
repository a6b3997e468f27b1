"""Results that differ only by rounding tie, wherever they lie."""

import sys

import numpy as np
from numpy.typing import ArrayLike

from cnrga.support.arrays import Floats

UNITS = 1000  # In the last place. A polynomial such as Goldstein and Price's is off by hundreds.
COARSEST_GRAIN = 1e-12  # Steps above this are the function's own, as those of a count.


def with_ties(results: ArrayLike) -> Floats:
    """The results on one function, each as the lowest of those that it is a rounding of."""
    values = np.asarray(results, float)
    distinct = np.unique(values[np.isfinite(values)])
    last_place = np.maximum(sys.float_info.epsilon * abs(distinct), _grain(distinct))
    lowest: list[float] = []
    for value, tolerance in zip(distinct.tolist(), (UNITS * last_place).tolist(), strict=True):
        lowest.append(lowest[-1] if lowest and value - lowest[-1] <= tolerance else value)
    tied = values.copy()
    tied[np.isfinite(values)] = np.take(lowest, distinct.searchsorted(values[np.isfinite(values)]))
    return tied


def _grain(values: Floats) -> float:
    """The power of two of which all are multiples.

    A difference, as in Ackley's function, keeps the last place of its terms, however small it is.
    """
    mantissas, exponents = np.frexp(values[values != 0])
    bits = np.ldexp(mantissas, 53).astype(np.int64)
    grain = np.ldexp(bits & -bits, exponents - 53).min(initial=np.inf)
    return float(grain) if grain < COARSEST_GRAIN else 0.0
