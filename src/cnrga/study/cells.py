"""A cell, one algorithm with its settings on one function, and its runs."""

import hashlib
import inspect
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from numbers import Real
from typing import Any

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike
from threadpoolctl import threadpool_limits

# With these two, cells with and without a transform run the same code and can share a job.
from cnrga.functions import get_problem, leads, relocate  # noqa: F401
from cnrga.functions.problem import Problem
from cnrga.study.loop import spend, within
from cnrga.study.solver import Solver
from cnrga.support.arrays import Floats, Integers
from cnrga.support.callables import is_users, load_callable
from cnrga.support.objective import Objective
from cnrga.support.settings import has_no_bounds

RESULTS = ("best", "evaluations", "reported")  # What a record keeps of a run.
BBOB_PROBLEM = "cnrga.functions.bbob:problem"  # By name, so that no other cell needs COCO.
ROUNDING = 1e-12  # By this share of a function's usual values, one may lie below its optimum.

CURVE_STEPS = 20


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
        factory = load_callable(self.algorithm)
        return factory(lower, upper, start, self.budget, search_rng, **self.settings), problem

    def run(self, seed: int, number: int) -> tuple[Floats, float]:
        """Every value that run `number` evaluates, in order, and the value that it reports.

        That is its best, unless its algorithm sets the attribute `reported`.
        """
        algorithm, problem = self.begin(seed, number)
        unbounded = has_no_bounds(self.settings)
        inside = problem if unbounded else within(problem.lower, problem.upper, problem)
        if isinstance(algorithm, Solver):
            values = algorithm.spend(inside)
        else:  # Our own algorithms keep to the box, and the check would slow them by a tenth.
            values = spend(algorithm, inside if is_users(self.algorithm) else problem, self.budget)
        own = getattr(algorithm, "reported", None)
        reported = float(own if isinstance(own, Real) else np.fmin.reduce(values))
        if "own" in self.function and not unbounded:
            _require_above_optimum(problem, np.append(values, reported))
        return values, reported

    def compute(self, seed: int, numbers: Iterable[int], traced: bool = False) -> dict[str, Any]:
        """The `RESULTS` of each run, its best value so far at some marks, and maybe its trace."""
        marks = curve_marks(self.budget, self.population)
        kept: dict[str, list[Any]] = {name: [] for name in (*RESULTS, "curves", "traces")}
        with threadpool_limits(1):  # The last bits of a product depend on the number of threads.
            for number in numbers:
                values, reported = self.run(seed, number)
                kept["best"].append(float(np.fmin.reduce(values)))
                kept["evaluations"].append(len(values))
                kept["reported"].append(reported)
                kept["curves"].append(curve(values, marks).tolist())
                if traced:
                    kept["traces"].append(trace(values))
        return kept | {"marks": marks.tolist()}

    def rehearse(self) -> None:
        """Run three generations, which compiles or loads the kernels and tries the settings."""
        replace(self, budget=min(self.budget, 3 * self.population)).run(seed=0, number=0)


def results(computed: Mapping[str, Any]) -> list[tuple[Any, ...]]:
    """The `RESULTS` that `Cell.compute` gave, run by run."""
    return list(zip(*(computed[name] for name in RESULTS), strict=True))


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
    ends = [np.asarray(entry[end], dtype=float) for end in ("lower", "upper")]
    if any(end.shape not in {(), (dimension,)} for end in ends):
        raise ValueError(f"{name}: lower and upper must each be one number or {dimension} numbers")
    lower, upper = (np.full(dimension, end) for end in ends)
    if not np.all(np.isfinite(lower) & np.isfinite(upper) & (lower < upper)):
        raise ValueError(f"{name}: lower and upper must be finite, and lower below upper")
    if not np.isfinite(optimum):
        raise ValueError(f"{name}: optimum must be finite: the lowest value, or a bound below it")
    function, vectorized = load_callable(entry["callable"]), entry.get("vectorized", False)
    objective = Objective(function, vectorized=vectorized, name=entry["callable"])

    def evaluate(points: Floats) -> Floats:
        values = objective(points)
        return np.where(np.isfinite(values), values, np.inf)

    return Problem(f"own/{name}/{dimension}", name, evaluate, lower, upper, optimum)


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


def curve_marks(budget: int, population: int) -> Integers:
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
