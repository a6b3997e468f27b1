"""What is kept of the course of a run."""

import numpy as np

from cnrga.support.arrays import Floats, Integers

CURVE_STEPS = 20


def marks(budget: int, population: int) -> Integers:
    """The numbers of evaluations at which a convergence curve has a point."""
    steps = np.ceil(np.linspace(0, budget, CURVE_STEPS + 1)[1:]).astype(int)
    return np.union1d(steps, min(population, budget))


def curve(values: Floats, marks: Integers) -> Floats:
    """The best value so far at each mark. It stays level after a run that ends early."""
    return np.asarray(np.fmin.accumulate(values)[np.minimum(marks, len(values)) - 1])


def trace(values: Floats) -> list[tuple[int, float]]:
    """The evaluations and the best value at the start of a run, each improvement, and its end."""
    best = np.fmin.accumulate(values)
    changes = np.ones(len(best), np.bool_)
    changes[1:-1] = (best[1:-1] != best[:-2]) & ~np.isnan(best[1:-1])
    return [(int(index) + 1, float(best[index])) for index in np.flatnonzero(changes)]
