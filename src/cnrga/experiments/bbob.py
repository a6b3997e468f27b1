"""The optimiser and its peers on the noiseless BBOB functions (Hansen et al. 2021)."""

import warnings
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from itertools import count, product
from typing import Any

import cocoex
import numpy as np
from numpy.random import Generator
from scipy.optimize import Bounds, differential_evolution, dual_annealing

from cnrga.baselines.de import DE
from cnrga.functions import BBOB_TARGETS as TARGETS
from cnrga.functions.bbob import EDGE
from cnrga.ga.genetic import GeneticAlgorithm
from cnrga.optimize.minimize import minimize
from cnrga.study.cells import streams
from cnrga.study.loop import spend
from cnrga.support.arrays import Floats

MARKS = (1, 2, 5, 10, 20, 30, 50, 70, 100, 150, 200, 300, 500, 700, 1000)  # Evaluations / D.
FULL_STEPS, DECADES = 0.4, 8  # Of the coordinate search.


class Finished(Exception):
    """The budget is spent or the last target reached: the one way in which any run ends."""


class Trial:
    """One instance of a function, which counts every call against the budget."""

    def __init__(self, function: int, dimension: int, instance: int, budget: int) -> None:
        self.problem = cocoex.BareProblem("bbob", function, dimension, instance)
        self.optimum = self.problem.best_value()
        self.dimension, self.budget = dimension, budget
        self.bounds = Bounds(np.full(dimension, -EDGE), np.full(dimension, EDGE))
        self.errors: list[float] = []

    def __call__(self, point: Floats) -> float:
        value = float(self.problem(point))
        self.errors.append(value - self.optimum)
        if len(self.errors) == self.budget or self.errors[-1] <= TARGETS[-1]:
            raise Finished
        return value

    def reached(self, evaluations: int) -> int:
        """How many targets the first `evaluations` reached."""
        return int((np.nanmin(self.errors[:evaluations]) <= TARGETS).sum())


def ours(trial: Trial, rng: Generator, polish: bool = False, **settings: Any) -> None:
    minimize(trial, trial.bounds, budget=trial.budget, rng=rng, polish=polish, **settings)


def restarted(solver: Callable[..., object], trial: Trial, rng: Generator, **settings: Any) -> None:
    """One of SciPy's, with its default local search, and started again whenever it stops."""
    while True:
        solver(trial, trial.bounds, rng=rng, **settings)


def restarted_cma(trial: Trial, rng: Generator) -> None:
    """As is usual on BBOB: start in [−4, 4], σ₀ = 2, no bounds, and λ doubled at each restart."""
    with warnings.catch_warnings(action="ignore"):
        import cma

    for restart in count():
        options = cma_options(trial.dimension, restart, rng)
        strategy = cma.CMAEvolutionStrategy(rng.uniform(-4, 4, trial.dimension), 2, options)
        while not strategy.stop():
            points = strategy.ask()
            strategy.tell(points, [trial(point) for point in points])


def cma_options(dimension: int, restart: int, rng: Generator) -> dict[str, Any]:
    return {
        "popsize": (4 + int(3 * np.log(dimension))) * 2**restart,
        "randn": lambda *shape: rng.standard_normal(shape),
        "seed": np.nan,  # Leaves NumPy's global generator alone.
        "verbose": -9,
        "signals_filename": "",
    }


def as_in_the_paper(trial: Trial, rng: Generator) -> None:
    """cNrGA/RP/OGF with a population of 100, its whole archive, and no restart."""
    _spend(GeneticAlgorithm, trial, rng, 100)


def separable_de(trial: Trial, rng: Generator) -> None:
    """DE/rand/1 with 20 members, whose trials take a tenth of their genes from the donor."""
    _spend(partial(DE, crossover_rate=0.1), trial, rng, 20)


def coordinate_search(trial: Trial, rng: Generator) -> None:
    """One parent, of which one gene takes a step that is uniform within the range, and is clipped.

    Some steps are shortened by a factor that is uniform in its logarithm. How many, and how far,
    was chosen on instances from 101 up, where restarts did not help.
    """
    parent = rng.uniform(-EDGE, EDGE, trial.dimension)
    best = trial(parent)
    while True:
        gene, place, coin, size = rng.random(4).tolist()
        child, j = parent.copy(), int(gene * trial.dimension)
        share = 1 if coin < FULL_STEPS else 10 ** (-DECADES * size)
        child[j] = min(max(child[j] + share * EDGE * (2 * place - 1), -EDGE), EDGE)
        if (value := trial(child)) <= best:
            parent, best = child, value


def _spend(factory: Callable[..., Any], trial: Trial, rng: Generator, population: int) -> None:
    start = rng.uniform(-EDGE, EDGE, (population, trial.dimension))
    algorithm = factory(trial.bounds.lb, trial.bounds.ub, start, trial.budget, rng)
    spend(algorithm, lambda points: np.array([trial(point) for point in points]), trial.budget)


OPTIMIZERS: dict[str, Callable[[Trial, Generator], None]] = {
    "cnrga": ours,
    "cnrga-polish": partial(ours, polish=True),
    "cnrga-whole-archive": partial(ours, memory=None),
    "cnrga-paper": as_in_the_paper,
    "cnrga-sided": partial(ours, variant="reshuffled-sided-always"),
    "cnrga-scaled": partial(ours, variant="reshuffled-scaled-always"),
    "coordinate-search": coordinate_search,
    "de-separable": separable_de,
    "cma": restarted_cma,
    "de": partial(restarted, differential_evolution),
    # Our population suits the budget, so DE gets one that does too: 3 D in place of 15 D.
    "de-small": partial(restarted, differential_evolution, popsize=3),
    "dual-annealing": partial(restarted, dual_annealing),
}


def bbob(
    seed: int,
    optimizer: str,
    dimensions: Sequence[int],
    functions: Sequence[int],
    instances: Sequence[int],
    evaluations_per_variable: int,
) -> list[dict[str, Any]]:
    """A row for each trial: its final error, and the targets reached by each mark and in all."""
    marks = [mark for mark in MARKS if mark < evaluations_per_variable]
    rows = []
    for dimension, function, instance in product(dimensions, functions, instances):
        trial = Trial(function, dimension, instance, evaluations_per_variable * dimension)
        _, rng, _ = streams(seed, f"bbob-f{function}-d{dimension}", instance)
        with suppress(Finished):
            OPTIMIZERS[optimizer](trial, rng)
        rows.append(
            {
                "optimizer": optimizer,
                "dimension": dimension,
                "function": function,
                "instance": instance,
                "budget": trial.budget,
                "evaluations": len(trial.errors),
                "error": float(f"{np.nanmin(trial.errors):.6g}"),
                "targets": len(TARGETS),
                "reached": trial.reached(trial.budget),
                **{f"reached_{mark}": trial.reached(mark * dimension) for mark in marks},
            }
        )
    return rows
