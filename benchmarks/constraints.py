"""How close the optimiser and SciPy's DE come to the optima of constrained problems."""

import warnings
from collections.abc import Callable
from contextlib import suppress
from functools import partial

import numpy as np
from scipy.optimize import NonlinearConstraint, differential_evolution

from benchmarks.problems import PROBLEMS, Finished, Problem
from benchmarks.table import markdown
from cnrga import minimize
from cnrga.support.arrays import Floats

RUNS, EVALUATIONS_PER_VARIABLE = 15, 1000
SOLVED = 1e-8  # Some optima are not known to more digits.


class Trial:
    """Counts the calls of the objective, and keeps the relative gap of the best feasible one."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.gap, self.calls = problem, np.inf, 0
        self.budget = EVALUATIONS_PER_VARIABLE * len(problem.bounds)
        self.options = {
            "bounds": problem.bounds,
            "constraints": NonlinearConstraint(problem.limits, -np.inf, 0),
            "integrality": np.isin(range(len(problem.bounds)), problem.integers),
        }

    def __call__(self, point: Floats) -> float:
        value, optimum = self.problem.cost(point), self.problem.optimum
        if max(self.problem.limits(point)) <= 0:
            self.gap = min(self.gap, (value - optimum) / abs(optimum))
        self.calls += 1
        if self.calls == self.budget or self.gap <= SOLVED:
            raise Finished
        return value


def ours(trial: Trial, rng: np.random.Generator, polish: bool) -> None:
    minimize(trial, **trial.options, budget=trial.budget, rng=rng, polish=polish)


def scipy_de(trial: Trial, rng: np.random.Generator, **settings: float) -> None:
    """With its final polish, and started again whenever it stops."""
    while True:
        differential_evolution(trial, **trial.options, rng=rng, **settings)


OPTIMIZERS: dict[str, Callable[[Trial, np.random.Generator], None]] = {
    "`minimize`": partial(ours, polish=True),
    "`polish=False`": partial(ours, polish=False),
    "DE": scipy_de,
    "DE with `tol=0`": partial(scipy_de, tol=0),  # By default it stops long before the last digits.
}


def gaps(problem: Problem, optimizer: str, seeds: range = range(RUNS)) -> Floats:
    trials = [Trial(problem) for _ in seeds]
    for trial, seed in zip(trials, seeds, strict=True):
        with suppress(Finished), warnings.catch_warnings(action="ignore"):
            OPTIMIZERS[optimizer](trial, np.random.default_rng(seed))
    return np.array([trial.gap for trial in trials])


def table() -> str:
    def entry(found: Floats) -> str:
        median = np.median(found)
        return f"{'solved' if median <= SOLVED else f'{median:.0e}'} ({(found <= SOLVED).sum()})"

    rows = [
        [
            name,
            f"{len(problem.bounds)} ({len(problem.integers)})",
            *(entry(gaps(problem, optimizer)) for optimizer in OPTIMIZERS),
        ]
        for name, problem in PROBLEMS.items()
    ]
    return markdown(["problem", "variables (integers)", *OPTIMIZERS], rows)
