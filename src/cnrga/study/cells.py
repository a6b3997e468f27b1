"""A cell, one algorithm with its settings on one function, and its runs.

The digest of a run's code begins here. So this module imports nothing that plans or stores a run.
"""

import hashlib
import inspect
from collections.abc import Callable, Iterable
from contextlib import suppress
from copy import deepcopy
from dataclasses import dataclass
from functools import partial
from numbers import Real
from typing import Any

import numpy as np
from numpy.random import Generator
from threadpoolctl import threadpool_limits

from cnrga.functions import get_problem
from cnrga.functions.problem import Problem
from cnrga.study.loop import raised, spend, within
from cnrga.study.run import Run, Witness
from cnrga.study.solver import Solver
from cnrga.support.arrays import Floats
from cnrga.support.callables import is_users, load_callable, named_in
from cnrga.support.objective import Objective
from cnrga.support.settings import has_no_bounds

BBOB_PROBLEM = "cnrga.functions.bbob:problem"  # By name, so that no other cell needs COCO.
ROUNDING = 1e-12  # By this share of a function's usual values, one may lie below its optimum.


@dataclass(frozen=True)
class Cell:
    """Plain data, so that a cell travels to its job as JSON."""

    function: dict[str, Any]  # the arguments of `make_problem`
    algorithm: str  # "module:factory"
    settings: dict[str, Any]
    population: int
    budget: int

    def begin(self, seed: int, number: int) -> tuple[Any, Problem]:
        """The algorithm and the problem of run `number`, before its first evaluation."""
        start_rng, search_rng, noise_rng = streams(seed, make_problem(**self.function).key, number)
        problem = make_problem(**self.function, rng=noise_rng, run=number)
        lower, upper = problem.lower.copy(), problem.upper.copy()
        start = lower + (upper - lower) * start_rng.random((self.population, problem.dimension))
        factory, settings = load_callable(self.algorithm), deepcopy(self.settings)
        return factory(lower, upper, start, self.budget, search_rng, **settings), problem

    def run(self, seed: int, number: int, witness: Witness | None = None) -> tuple[Floats, float]:
        """Every value that run `number` evaluates, in order, and the value that it reports.

        That is its best, unless its algorithm sets the attribute `reported`.
        """
        algorithm, problem = self.begin(seed, number)
        unbounded = has_no_bounds(self.settings)
        anywhere = partial(witness.evaluate, problem) if witness else problem
        inside = anywhere if unbounded else within(problem.lower, problem.upper, anywhere)
        if isinstance(algorithm, Solver):
            seen = algorithm.spend(raised(inside, problem.offset))
        else:
            # Our own algorithms keep to the box, and the check would slow them by a tenth.
            evaluate = inside if is_users(self.algorithm) else anywhere
            seen = spend(algorithm, raised(evaluate, problem.offset), self.budget)
        if witness:
            witness.note_the_end()
        own = getattr(algorithm, "reported", None)
        reported = float(own if isinstance(own, Real) else np.fmin.reduce(seen)) - problem.offset
        values = seen - problem.offset
        if "own" in self.function and not unbounded:
            _require_above_optimum(problem, np.append(values, reported))
        return values, reported

    def compute(self, seed: int, numbers: Iterable[int]) -> list[Run]:
        for name in self.callables:  # The limit holds only for libraries that are loaded.
            with suppress(ValueError):  # A setting may only look like a callable's name.
                load_callable(name)
        runs, has_users_code = [], any(map(is_users, self.callables))
        with threadpool_limits(1):  # The last bits of a product depend on the number of threads.
            for number in numbers:
                witness = Witness() if has_users_code else None
                runs.append(Run.of(*self.run(seed, number, witness), witness))
        return runs

    @property
    def callables(self) -> list[str]:
        """The names of all that it loads."""
        is_bbob, own = self.function.get("suite") == "bbob", self.function.get("own", {})
        problem = BBOB_PROBLEM if is_bbob else own.get("callable")
        names = self.algorithm, self.function.get("transform"), problem
        return [*filter(None, names), *named_in(self.settings)]


def streams(seed: int, problem: str, run: int) -> tuple[Generator, Generator, Generator]:
    """The start, search and noise streams. No algorithm enters, so runs can be paired."""
    name = int.from_bytes(hashlib.sha256(problem.encode()).digest()[:8])
    start, search, noise = np.random.default_rng([seed, name, run]).spawn(3)
    return start, search, noise


def make_problem(
    name: str,
    suite: str = "authors",
    dimension: int | None = None,
    own: dict[str, Any] | None = None,
    transform: str | None = None,
    rng: Generator | None = None,
    run: int = 0,
) -> Problem:
    """A suite's function, or a user's if `own` holds its entry in the config."""
    if own:
        problem = _own_problem(name, own)
    elif suite == "bbob":
        problem = load_callable(BBOB_PROBLEM)(name, dimension, instance=run + 1)
    else:
        problem = get_problem(name, suite, dimension, rng)
    return _transformed(problem, load_callable(transform), rng) if transform else problem


def _transformed(
    problem: Problem, transform: Callable[..., Problem], rng: Generator | None
) -> Problem:
    """A transform that requires `rng` gets the run's own, which leaves the noise as it is."""
    wanted = inspect.signature(transform).parameters.get("rng")
    if wanted is None or wanted.default is not wanted.empty:
        return transform(problem)
    return transform(problem, rng=(rng or np.random.default_rng(0)).spawn(1)[0])


def _own_problem(name: str, entry: dict[str, Any]) -> Problem:
    dimension, optimum = entry["dimension"], entry["optimum"]

    def point(key: str) -> Floats:
        if np.shape(entry[key]) not in {(), (dimension,)}:
            raise ValueError(f"{name}: {key} must be one number or {dimension} numbers")
        return np.full(dimension, entry[key], float)

    lower, upper = point("lower"), point("upper")
    minimiser = point("optimum_at") if "optimum_at" in entry else None
    if not np.all(np.isfinite(lower) & np.isfinite(upper) & (lower < upper)):
        raise ValueError(f"{name}: lower and upper must be finite, and lower below upper")
    if minimiser is not None and not np.all((lower <= minimiser) & (minimiser <= upper)):
        raise ValueError(f"{name}: optimum_at must lie between lower and upper")
    if not np.isfinite(optimum):
        raise ValueError(f"{name}: optimum must be finite: the lowest value, or a bound below it")
    function, vectorized = load_callable(entry["callable"]), entry.get("vectorized", False)
    if inspect.isclass(function):
        raise ValueError(
            f"{name}: {entry['callable']} is a class. Name a function of a point, such as a "
            "method of one of its objects: module:object.method"
        )
    objective = Objective(function, vectorized=vectorized, name=entry["callable"])

    def evaluate(points: Floats) -> Floats:
        values = objective(points)
        return np.where(np.isfinite(values), values, np.inf)

    return Problem(f"own/{name}/{dimension}", name, evaluate, lower, upper, optimum, minimiser)


def _require_above_optimum(problem: Problem, values: Floats) -> None:
    """Errors are measured from the optimum, so a wrong one would make all runs look perfect."""
    finite = values[np.isfinite(values)]
    if len(finite) and (lowest := finite.min()) < problem.optimum:
        usual = max(abs(problem.optimum), np.median(abs(finite[:100])))
        if lowest < problem.optimum - ROUNDING * usual:
            raise ValueError(
                f"the value {lowest} lies below the function's `optimum`, {problem.optimum}. "
                "Give its lowest value there, or a bound below that"
            )
