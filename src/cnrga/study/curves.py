"""What is kept of the course of a run."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from cnrga.support.arrays import Floats, Integers

CURVE_STEPS = 20


def marks(budget: int, population: int) -> Integers:
    """The numbers of evaluations at which a convergence curve has a point."""
    steps = np.ceil(np.linspace(0, budget, CURVE_STEPS + 1)[1:]).astype(int)
    return np.union1d(steps, min(population, budget))


def curve(values: Floats, marks: Integers) -> Floats:
    """The best value so far at each mark. It stays level after a run that ends early."""
    return np.asarray(np.fmin.accumulate(values)[np.minimum(marks, len(values)) - 1])


def quartiles(marks: Sequence[int], runs: ArrayLike, optimum: float) -> list[dict[str, Any]]:
    """The rows of curves.csv: the quartiles of the error over the runs' curves, at each mark."""
    levels, curves = [0.25, 0.5, 0.75], np.asarray(runs)
    with np.errstate(invalid="ignore"):
        between = np.quantile(curves, levels, axis=0)
    # Interpolation gives NaN beside a run that has no finite value yet.
    found = np.where(np.isnan(between), np.quantile(curves, levels, 0, method="higher"), between)
    rows = []
    for mark, values in zip(marks, found.T.tolist(), strict=True):
        lower, median, upper = (f"{value - optimum:.4g}" for value in values)
        rows.append({"evaluations": mark, "lower": lower, "median": median, "upper": upper})
    return rows


def trace(values: Floats) -> list[tuple[int, float]]:
    """The evaluations and the best value at the start of a run, each improvement, and its end."""
    best = np.fmin.accumulate(values)
    changes = np.ones(len(best), np.bool_)
    changes[1:-1] = (best[1:-1] != best[:-2]) & ~np.isnan(best[1:-1])
    return [(int(index) + 1, float(best[index])) for index in np.flatnonzero(changes)]
