"""A run of the GA, on a cell's own streams, that shows each generation to an observer."""

from collections.abc import Callable

import numpy as np

from cnrga.arrays import Floats
from cnrga.functions import get_problem
from cnrga.ga.genetic import GeneticAlgorithm
from cnrga.study.cells import streams
from cnrga.study.loop import spend

Observer = Callable[[GeneticAlgorithm, Floats], None]
"""Gets the GA after a generation's selection, and the points that it evaluated."""


class _Observed:
    def __init__(self, ga: GeneticAlgorithm, observer: Observer) -> None:
        self.ga, self.observer = ga, observer

    def ask(self) -> Floats:
        return self.ga.ask()

    def tell(self, points: Floats, values: Floats) -> None:
        self.ga.tell(points, values)
        if self.ga.brood.first > 0:  # The starting population was not bred.
            self.observer(self.ga, points)


def observe(
    seed: int,
    function: str,
    variant: str,
    run: int,
    population: int,
    budget: int,
    observer: Observer,
) -> Floats:
    """Every value evaluated: the same as in run `run` of the ablation's cell of that size."""
    start_rng, search_rng, noise_rng = streams(seed, get_problem(function).key, run)
    problem = get_problem(function, rng=noise_rng)
    lower, upper = problem.lower, problem.upper
    start = lower + (upper - lower) * start_rng.random((population, problem.dimension))
    ga = GeneticAlgorithm(lower, upper, start, budget, search_rng, variant=variant)
    return spend(_Observed(ga, observer), problem, budget)


def log_relative(lengths: Floats, ranges: Floats) -> Floats:
    """log10 of lengths as shares of their range. Nothing is shorter than the floats resolve."""
    return np.log10(np.maximum(lengths / ranges, np.finfo(float).eps))
