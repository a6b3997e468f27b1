"""One definition of the quartiles, so that a figure and a table of the same runs agree."""

import numpy as np
from numpy.typing import ArrayLike

from cnrga.support.arrays import Floats

_LEVELS = 0.25, 0.5, 0.75


def quartiles(runs: ArrayLike) -> Floats:
    """Along the first axis, interpolated as by default in NumPy and R."""
    values = np.asarray(runs)
    with np.errstate(invalid="ignore"):
        between = np.quantile(values, _LEVELS, axis=0)
    # Interpolation gives NaN beside a run that has no finite value.
    return np.where(np.isnan(between), np.quantile(values, _LEVELS, 0, method="higher"), between)
