"""The optimiser and its peers on COCO's mixed-integer suite (Tušar, Brockhoff and Hansen 2019)."""

import re
import tempfile
import warnings
from collections.abc import Callable, Iterator
from contextlib import chdir, suppress
from functools import partial
from itertools import count
from pathlib import Path
from typing import Any

import cocoex
import numpy as np
from numpy.random import Generator
from scipy.optimize import Bounds, differential_evolution

from benchmarks.problems import Finished
from benchmarks.table import markdown
from cnrga import minimize
from cnrga.analysis.effects import mean
from cnrga.baselines.pycma import cma
from cnrga.experiments.peers import cma_options
from cnrga.functions import BBOB_TARGETS as TARGETS
from cnrga.support.arrays import Floats

DIMENSIONS, INSTANCES, EVALUATIONS_PER_VARIABLE = (5, 20), "1-5", 1000


class Trial:
    """One instance of a function. Every call counts against the budget, a repeated one too."""

    def __init__(self, problem: Any, optimum: float) -> None:
        self.problem, self.optimum, self.dimension = problem, optimum, problem.dimension
        self.bounds = Bounds(problem.lower_bounds, problem.upper_bounds)
        self.whole = np.arange(self.dimension) < problem.number_of_integer_variables
        self.budget = EVALUATIONS_PER_VARIABLE * self.dimension
        self.error, self.calls, self.points = np.inf, 0, set[bytes]()

    def __call__(self, point: Floats) -> float:
        point = np.where(self.whole, np.clip(np.rint(point), 0, self.bounds.ub), point) + 0.0
        value = float(self.problem(point))
        self.error, self.calls = min(self.error, value - self.optimum), self.calls + 1
        self.points.add(point.tobytes())
        if self.calls == self.budget or self.error <= TARGETS[-1]:
            raise Finished
        return value


def ours(trial: Trial, rng: Generator, polish: bool) -> None:
    options = {"integrality": trial.whole, "budget": trial.budget, "polish": polish}
    minimize(trial, trial.bounds, rng=rng, **options)


def scipy_de(trial: Trial, rng: Generator, **settings: int) -> None:
    """With its final polish, and started again whenever it stops."""
    while True:
        differential_evolution(trial, trial.bounds, integrality=trial.whole, rng=rng, **settings)


def integer_cma(trial: Trial, rng: Generator) -> None:
    """From a uniform point, with steps of a fifth of each range, and λ doubled at each restart."""
    lower, upper = trial.bounds.lb, trial.bounds.ub
    for restart in count():
        options = cma_options(trial.dimension, restart, rng) | {
            "bounds": [lower, upper],
            "CMA_stds": (upper - lower + trial.whole) / 5,
            "integer_variables": np.flatnonzero(trial.whole).tolist(),
        }
        strategy = cma.CMAEvolutionStrategy(rng.uniform(lower, upper), 1, options)
        while not strategy.stop():
            points = strategy.ask()
            strategy.tell(points, [trial(point) for point in points])


OPTIMIZERS: dict[str, Callable[[Trial, Generator], None]] = {
    "`cnrga.minimize`": partial(ours, polish=True),
    "the same with `polish=False`": partial(ours, polish=False),
    "`differential_evolution`": scipy_de,
    "the same with `popsize=3`": partial(scipy_de, popsize=3),
    "`cma` with `integer_variables`": integer_cma,
}


def optimum_of(problem: Any) -> float:
    """The suite tells it only in its observer's log."""
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        problem.observe_with(observer := cocoex.Observer("bbob", ""))
        problem(problem.initial_solution)
        problem.free()
        log = next(Path(observer.result_folder).rglob("*.dat")).read_text()
    return float(re.findall(r"Fopt \((\S+)\)", log)[0])


def trials(optimizer: str, dimension: int, instances: str = INSTANCES) -> Iterator[Trial]:
    cocoex.log_level("error")
    suite = cocoex.Suite("bbob-mixint", f"instances: {instances}", f"dimensions: {dimension}")
    for index in range(len(suite)):
        optimum = optimum_of(suite.get_problem(index))
        trial = Trial(problem := suite.get_problem(index), optimum)
        rng = np.random.default_rng([dimension, problem.id_function, problem.id_instance])
        with suppress(Finished), warnings.catch_warnings(action="ignore"):
            OPTIMIZERS[optimizer](trial, rng)
        yield trial


def table() -> str:
    rows = {name: [name] for name in OPTIMIZERS}
    for dimension in DIMENSIONS:
        shares = []
        for name, row in rows.items():
            done = list(trials(name, dimension))
            reached = np.reshape([(trial.error <= TARGETS).mean() for trial in done], (24, -1))
            shares.append(100 * reached.mean(axis=1))
            lead = mean(shares[0] - shares[-1])
            new = sum(len(trial.points) for trial in done) / sum(trial.calls for trial in done)
            row += [
                f"{shares[-1].mean():.0f}",
                f"{lead.value:.0f} [{lead.low:.0f}, {lead.high:.0f}]" if len(shares) > 1 else "",
                f"{100 * (1 - new):.1f}",
            ]
    head = [c for d in DIMENSIONS for c in (f"D = {d}: targets", "lead of the first", "repeats")]
    return markdown(["", *head], rows.values())
