"""The optimiser in one call, with SciPy's conventions."""

import numbers
from collections.abc import Callable
from contextlib import ExitStack
from os import PathLike
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import Bounds, OptimizeResult

from cnrga.ga.archive import EMPTY
from cnrga.optimize.arguments import args_of, callback_of, check_fits, path_of, with_hints
from cnrga.optimize.checkpoint import Autosave, CheckpointLock, check_function, resumed
from cnrga.optimize.constraints import ConstraintsLike
from cnrga.optimize.create import Memory, new_search
from cnrga.optimize.evolution import Evolution
from cnrga.optimize.interrupts import InterruptGuard, interruptible
from cnrga.optimize.polish import take_turn
from cnrga.optimize.schedule import next_turn
from cnrga.optimize.search import Search, Turn, result_of
from cnrga.optimize.workers import MapLike, evaluator
from cnrga.support.arrays import Floats
from cnrga.support.objective import Objective

Observer = Callable[[Search], None]


@with_hints
def minimize(
    func: Callable[..., Any],
    bounds: ArrayLike | Bounds,
    args: Any = (),
    *,
    budget: int | None = None,
    x0: ArrayLike | None = None,
    population: int | None = None,
    variant: str | None = None,
    memory: Memory = "auto",
    rng: np.random.Generator | int | None = None,
    vectorized: bool = False,
    workers: int | MapLike = 1,
    callback: Callable[..., object] | None = None,
    checkpoint: str | PathLike[str] | None = None,
    progress: bool = False,
    integrality: ArrayLike | None = None,
    constraints: ConstraintsLike = (),
    polish: bool | None = None,
) -> OptimizeResult:
    """Minimise `func(x, *args)` within `bounds`, never evaluating a point twice.

    By default this is a portfolio: the GA takes turns with SciPy's local solvers (the polish) and,
    for 2 to 200 variables without integers or constraints, with CMA-ES.

    Parameters
    ----------
    func
        Takes a point (D,) and returns a number. NaN and infinities lose to every finite value.
    bounds
        A finite (low, high) for each variable, also as a table, or a `Bounds`. Equal ends fix the
        variable.
    args
        A tuple of further arguments of `func`.
    budget
        The exact number of evaluations; by default 1000 for each variable that is not fixed.
    x0
        A first guess. It is evaluated first, and gets a polish of its own.
    population
        The points in a generation; by default derived from the budget and the dimension.
    variant
        By default "rp-ogf"; "cnrga", or "{incremental|reshuffled}-{box|gene}-{revisit|always}".
        "reshuffled-sided-always" and "reshuffled-scaled-always" are "rp-ogf" with other steps.
    memory
        How many of the latest points shape the mutation regions: by default 20 for each variable,
        or 50 with integers or without the polish. None is all of them, as in the paper.
    rng
        A seed or a `numpy.random.Generator`.
    vectorized
        If true, `func` takes points (n, D) and returns n values.
    workers
        The number of processes, -1 for one a core, or a map-like callable such as `Pool.map`.
        The GA evaluates `population` points at once.
    callback
        Gets the result so far after each generation. Stops the run by returning true or raising
        `StopIteration`.
    checkpoint
        A file that is saved as the run goes. If it exists, its run is resumed with its own
        settings; only `budget` can change, and another seed or setting gets a warning. Up to
        six further evaluations, outside the budget, check that `func` is the same.
    progress
        Whether to show a progress bar on standard error.
    integrality
        True for each variable that takes only whole values.
    constraints
        A `NonlinearConstraint`, a `LinearConstraint`, a `Bounds`, or a list of them. Only the
        polish calls `func` outside them. Their own calls are not counted in `budget`.
    polish
        Whether the local solvers and CMA-ES get turns, out of `budget`. By default they do, unless
        a checkpoint began without them. False leaves the GA alone.

    Returns
    -------
    OptimizeResult
        `x`, `fun`, `success`, `status`, `message`, `nfev`, `nit`, `maxcv`, `population` and
        `population_energies` as in SciPy; `reason` ("budget", "exhausted", "constraints" or
        "callback"); `restarts`; and `history`, whose `x` and `fun` hold every evaluation.

    References
    ----------
    .. [1] C. K. Chow and S. Y. Yuen. Continuous non-revisiting genetic algorithm with random search
       space re-partitioning and one-gene-flip mutation. IEEE Congress on Evolutionary Computation,
       2010. The variant "rp-ogf".
    .. [2] S. Y. Yuen and C. K. Chow. Continuous non-revisiting genetic algorithm. IEEE Congress on
       Evolutionary Computation, pages 1896-1903, 2009. The variant "cnrga".

    Examples
    --------
    >>> import cnrga
    >>> from scipy.optimize import rosen
    >>> result = cnrga.minimize(rosen, [(-2, 3)] * 2, budget=1000, rng=1)
    >>> result.x.round(3).tolist(), result.nfev, result.reason
    ([1.0, 1.0], 1000, 'budget')

    These bounds hold only 36 integer points, so the run ends after the last of them.

    >>> result = cnrga.minimize(rosen, [(-2, 3)] * 2, integrality=True, rng=1)
    >>> result.x.tolist(), result.nfev, result.reason
    ([1.0, 1.0], 36, 'exhausted')
    """
    objective, should_stop = Objective(func, args_of(func, args), vectorized), callback_of(callback)
    with InterruptGuard(), ExitStack() as stack:
        search = new_search(
            bounds,
            budget=budget,
            x0=x0,
            population=population,
            variant="rp-ogf" if variant is None else variant,
            memory=memory,
            rng=rng,
            integrality=integrality,
            constraints=constraints,
            polish=True if polish is None else polish,
        )
        observers: list[Observer] = []
        is_resumed = False
        if checkpoint is not None:
            stack.enter_context(CheckpointLock(path := path_of(checkpoint)))
            given = {
                "budget": budget is not None,
                "population": population is not None,
                "variant": variant is not None,
                "memory": memory != "auto",
                "rng": isinstance(rng, numbers.Integral),
                "polish": polish is not None,
            }
            if is_resumed := path.exists():
                search = resumed(path, search, given, has_x0=x0 is not None)
            autosave = Autosave(path)
            observers.append(autosave.update)
            stack.callback(autosave.flush)
        search.constraints.require_reachable(search.settings.polish)
        ga = search.ga
        check_fits("budget", min(search.settings.budget, ga.room), len(ga.lower))
        pool = evaluator(objective, workers, ga.size, _largest_batch(search))
        evaluate = stack.enter_context(pool)
        if is_resumed:
            check_function(path, search, evaluate)
        if progress:
            observers.append(_progress_bar(search, stack))
        return MainLoop(search, evaluate, observers, should_stop).run()


def _largest_batch(search: Search) -> int:
    """The most points evaluated at once: a generation, or a gradient by central differences."""
    generation = search.cma_size if search.has_race else search.ga.size
    return max(generation, 2 * len(search.continuous) if search.settings.polish else 0)


def _progress_bar(search: Search, stack: ExitStack) -> Observer:
    from tqdm import tqdm

    bar = tqdm(total=search.settings.budget, initial=search.evaluations.evaluated, unit="eval")
    stack.callback(bar.close)

    def show(search: Search) -> None:
        bar.set_postfix_str(f"best {search.archive.values[search.best]:.6g}", refresh=False)
        bar.update(search.evaluations.evaluated - bar.n)

    return show


class _Stop(Exception):
    """Ends the run, even from inside a local solver. Its argument is the result's `reason`."""


class MainLoop:
    """Spends the budget on the GA, the polish and CMA-ES, in their turns."""

    def __init__(
        self,
        search: Search,
        evaluate: Callable[[Floats], Floats],
        observers: list[Observer],
        should_stop: Callable[[OptimizeResult], bool] | None,
    ) -> None:
        self.search, self.evaluate = search, evaluate
        self.observers, self.should_stop = observers, should_stop

    def run(self) -> OptimizeResult:
        search, evolution = self.search, None
        try:
            if search.evaluations.evaluated >= search.settings.budget:
                raise _Stop("budget")
            if len(points := search.pending):  # An earlier budget ended within a generation.
                self._spend(points, search.tell)
            while True:
                if (turn := next_turn(search)) is Turn.CMA:
                    evolution = evolution or Evolution(search, self._values_of)
                    if not evolution.take_turn():
                        evolution = None
                elif turn is not Turn.GA:
                    take_turn(search, self._values_of)
                elif len(points := search.ask()):
                    self._spend(points, search.tell)
                elif search.stop_reason:
                    self._observe()
                    return result_of(search)
                else:  # No feasible point yet. The callback may want to stop the search for one.
                    self._report()
        except _Stop as stop:
            return result_of(search, stop.args[0])

    def _values_of(self, points: Floats) -> Floats:
        """For the polish and CMA-ES, which may ask for a point again."""
        evaluations = self.search.evaluations
        if EMPTY in (rows := evaluations.find(points)):
            new = {point.tobytes(): point for point in points[rows == EMPTY] + 0.0}  # No −0.0.
            self._spend(np.array([*new.values()]), self.search.tell_aside)
            rows = evaluations.find(points)
        return evaluations.values[rows]

    def _spend(self, points: Floats, tell: Callable[[Floats, Floats], None]) -> None:
        budget, evaluations = self.search.settings.budget, self.search.evaluations
        points = points[: budget - evaluations.evaluated]
        tell(points, interruptible(self.evaluate, points))
        self._report()
        if evaluations.evaluated >= budget:
            raise _Stop("budget")

    def _report(self) -> None:
        self._observe()
        if self.should_stop and interruptible(self.should_stop, result_of(self.search)):
            raise _Stop("callback")

    def _observe(self) -> None:
        for observe in self.observers:
            observe(self.search)
