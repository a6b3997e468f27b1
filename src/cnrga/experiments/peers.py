"""The optimiser and its peers as solvers, for the study `bbob`. One that stops is started again."""

import warnings
from collections.abc import Callable
from itertools import count
from typing import Any

import numpy as np
from numpy.random import Generator
from scipy.optimize import Bounds, differential_evolution, dual_annealing

from cnrga.optimize.minimize import minimize
from cnrga.support.arrays import Floats

Function = Callable[[Floats], float]
FULL_STEPS, DECADES = 0.4, 8  # Of the coordinate search.


def ours(
    f: Function, lower: Floats, upper: Floats, budget: int, rng: Generator, **settings: Any
) -> None:
    minimize(f, Bounds(lower, upper), budget=budget, rng=rng, **settings)


def scipys_de(
    f: Function, lower: Floats, upper: Floats, _: int, rng: Generator, popsize: int = 15
) -> None:
    differential_evolution(f, Bounds(lower, upper), popsize=popsize, rng=rng)


def annealing(f: Function, lower: Floats, upper: Floats, _: int, rng: Generator) -> None:
    dual_annealing(f, Bounds(lower, upper), rng=rng)


def restarted_cma(
    f: Function, lower: Floats, upper: Floats, _: int, rng: Generator, repair: str
) -> None:
    """As is usual on BBOB: a start in the middle 80% of each range, σ₀ a fifth of the widest, and
    λ doubled at each restart. `repair` is for the study, which with "none" ignores the bounds."""
    with warnings.catch_warnings(action="ignore"):
        import cma

    width = upper - lower
    for restart in count():
        start = rng.uniform(lower + width / 10, upper - width / 10)
        options = cma_options(len(lower), restart, rng)
        strategy = cma.CMAEvolutionStrategy(start, width.max() / 5, options)
        while not strategy.stop():
            points = strategy.ask()
            strategy.tell(points, [f(point) for point in points])


def cma_options(dimension: int, restart: int, rng: Generator) -> dict[str, Any]:
    return {
        "popsize": (4 + int(3 * np.log(dimension))) * 2**restart,
        "randn": lambda *shape: rng.standard_normal(shape),
        "seed": np.nan,  # Leaves NumPy's global generator alone.
        "verbose": -9,
        "signals_filename": "",
    }


def coordinate_search(f: Function, lower: Floats, upper: Floats, _: int, rng: Generator) -> None:
    """One parent, of which one gene takes a step that is uniform within the range, and is clipped.

    Some steps are shortened by a factor that is uniform in its logarithm. How many, and how far,
    was chosen on BBOB's instances from 101 up, where restarts did not help.
    """
    parent = rng.uniform(lower, upper)
    best = f(parent)
    while True:
        gene, place, coin, size = rng.random(4).tolist()
        child, j = parent.copy(), int(gene * len(parent))
        share = 1 if coin < FULL_STEPS else 10 ** (-DECADES * size)
        step = share * (upper[j] - lower[j]) * (place - 0.5)
        child[j] = min(max(child[j] + step, lower[j]), upper[j])
        if (value := f(child)) <= best:
            parent, best = child, value
