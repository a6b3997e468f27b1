"""A run of the GA, on a cell's own streams, that shows each generation to an observer."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from cnrga.functions import Problem
from cnrga.ga.genetic import GeneticAlgorithm
from cnrga.partition.a1 import Tree, a1
from cnrga.study.cells import Cell
from cnrga.study.loop import spend
from cnrga.support.arrays import Floats

Observer = Callable[[GeneticAlgorithm, Floats], None]
"""Gets the GA after a generation's selection, and the points that it evaluated."""


class Generation(NamedTuple):
    """The archive as a generation's children met it."""

    archive: Floats
    children: Floats
    lower: Floats
    upper: Floats

    def tree(self, skip: bool, rng: np.random.Generator) -> Tree:
        order = rng.permutation(len(self.archive))
        return Tree(*a1(self.archive, order, self.children, self.lower, self.upper, skip))


class _Observed:
    def __init__(self, ga: GeneticAlgorithm, observer: Observer) -> None:
        self.ga, self.observer = ga, observer

    def ask(self) -> Floats:
        return self.ga.ask()

    def tell(self, points: Floats, values: Floats) -> None:
        self.ga.tell(points, values)
        if self.ga.brood.first > 0:  # The starting population was not bred.
            self.observer(self.ga, points)


def begin(
    seed: int, function: dict[str, Any], variant: str, run: int, population: int, budget: int
) -> tuple[GeneticAlgorithm, Problem]:
    algorithm = f"{GeneticAlgorithm.__module__}:{GeneticAlgorithm.__name__}"
    return Cell(function, algorithm, {"variant": variant}, population, budget).begin(seed, run)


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
    ga, problem = begin(seed, {"name": function}, variant, run, population, budget)
    return spend(_Observed(ga, observer), problem, budget)


def snapshots(
    seed: int, function: str, variant: str, run: int, population: int, archives: list[int]
) -> list[Generation]:
    """The generations of one run at which the archive first has each of the sizes `archives`."""
    found = []

    def look(ga: GeneticAlgorithm, _: Floats) -> None:
        size = ga.brood.first
        if any(wanted <= size < wanted + population for wanted in archives):
            found.append(Generation(ga.archive.points[:size], ga.brood.children, *ga.box))

    observe(seed, function, variant, run, population, max(archives) + 2 * population, look)
    return found


def log_relative(lengths: Floats, ranges: Floats) -> Floats:
    """log10 of lengths as shares of their range. Nothing is shorter than the floats resolve."""
    return np.log10(np.maximum(lengths / ranges, np.finfo(float).eps))
