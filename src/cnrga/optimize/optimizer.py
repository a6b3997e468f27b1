"""The optimiser for those who run the evaluations themselves."""

import threading
import warnings
from os import PathLike
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import Bounds, OptimizeResult

from cnrga.optimize import checkpoint
from cnrga.optimize.arguments import check_inside, check_integers, path_of, with_hints
from cnrga.optimize.checkpoint import CheckpointLock, check_constraints
from cnrga.optimize.constraints import Constraints, ConstraintsLike
from cnrga.optimize.create import Memory, new_search
from cnrga.optimize.interrupts import InterruptGuard
from cnrga.optimize.search import Search, result_of
from cnrga.support.arrays import Floats
from cnrga.support.objective import as_floats, checked_values

ROUNDED_WITHIN = 0.01  # A told point this near a pending one, in shares of the ranges, is suspect.
MOST_COMPARED = 32  # The unknown points of one `tell` that are compared with the pending ones.


class Optimizer:
    """cNrGA/RP/OGF, driven by `ask` and `tell`. Several threads may share one.

    It has no polish, and so refuses an equality among several continuous variables.

    Parameters
    ----------
    bounds, x0, population, variant, memory, rng, integrality, constraints
        As for `cnrga.minimize`.
    budget
        The number of evaluations to expect. It only informs the defaults: the caller decides
        when to stop.

    Examples
    --------
    >>> import cnrga
    >>> optimizer = cnrga.Optimizer([(-4, 6)] * 2, population=4, rng=1)
    >>> for generation in range(100):
    ...     points = optimizer.ask()
    ...     optimizer.tell(points, (points**2).sum(axis=1))
    >>> optimizer.result.nfev, optimizer.result.fun < 1e-3
    (400, True)
    """

    @with_hints
    def __init__(
        self,
        bounds: ArrayLike | Bounds,
        *,
        x0: ArrayLike | None = None,
        budget: int | None = None,
        population: int | None = None,
        variant: str = "rp-ogf",
        memory: Memory = "auto",
        rng: np.random.Generator | int | None = None,
        integrality: ArrayLike | None = None,
        constraints: ConstraintsLike = (),
    ) -> None:
        with InterruptGuard():
            search = new_search(
                bounds,
                budget=budget,
                x0=x0,
                population=population,
                variant=variant,
                memory=memory,
                rng=rng,
                integrality=integrality,
                constraints=constraints,
                polish=False,
            )
            search.constraints.require_reachable(polish=False)
        self.__setstate__({"_search": search})

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_lock"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._search: Search
        self._lock, self._has_warned = threading.RLock(), False
        vars(self).update(state)

    def ask(self) -> Floats:
        """A generation of feasible points, (n, D), none of them asked for or told before.

        No rows means that no such point is left, or that none is found.
        """
        with self._lock, InterruptGuard():
            search = self._runnable_search()
            while not len(points := search.ask()) and not search.stop_reason:
                pass  # Under constraints, it may take many generations to find a feasible point.
            return points

    def tell(self, points: ArrayLike, values: ArrayLike) -> None:
        """Give the values of any points within the bounds: asked for or not, in any order.

        A point that is told again keeps its first value.
        """
        search, given = self._runnable_search(), as_floats(points)
        dimension = len(search.is_integer)
        if given is not None and given.shape in [(0,), (dimension,)]:
            given = given.reshape(-1, dimension)
        if given is None or given.ndim != 2 or given.shape[1] != dimension:
            found = "something else" if given is None else f"the shape {given.shape}"
            raise ValueError(f"points must be numbers of the shape (n, {dimension}); got {found}")
        check_inside("points", given, search.ga.lower, search.ga.upper)
        if search.settings.integers:
            check_integers("points", given, search.is_integer)
        answers = checked_values("values must be", values, len(given))
        with self._lock, InterruptGuard():
            known = search.evaluations.count
            search.tell(given, answers)
            if search.evaluations.count > known and not self._has_warned:
                self._warn_if_rounded(search.evaluations.points[known:][:MOST_COMPARED])

    @property
    def pending(self) -> Floats:
        """The points that were asked for and are not told yet."""
        with self._lock:
            return self._search.pending

    @property
    def result(self) -> OptimizeResult:
        """The run so far, with the fields that `cnrga.minimize` returns."""
        with self._lock, InterruptGuard():
            return result_of(self._search)

    def save(self, path: str | PathLike[str]) -> None:
        """Write a checkpoint, atomically. `cnrga.minimize` can resume from it too."""
        with self._lock, InterruptGuard(), CheckpointLock(file := path_of(path)):
            checkpoint.save(self._search.state(), file)

    @classmethod
    def load(cls, path: str | PathLike[str], constraints: ConstraintsLike = ()) -> Self:
        """The optimiser as it was saved: it goes on bit for bit as that one would have.

        A file holds no constraints. Without them, it can be read but not continued.
        """
        with InterruptGuard():
            search = checkpoint.load(file := path_of(path), Constraints(constraints))
            if search.constraints:
                check_constraints(file, search)
        optimizer = cls.__new__(cls)
        optimizer.__setstate__({"_search": search})
        return optimizer

    def _runnable_search(self) -> Search:
        if self._search.settings.constrained and not self._search.constraints:
            raise ValueError("this run has constraints: use Optimizer.load(path, constraints=...)")
        self._search.constraints.require_reachable(polish=False)
        return self._search

    def _warn_if_rounded(self, unknown: Floats) -> None:
        pending, (lower, upper) = self._search.pending, self._search.ga.box
        with np.errstate(all="ignore"):
            tolerance = ROUNDED_WITHIN * upper - ROUNDED_WITHIN * lower  # The range may overflow.
            tolerance[self._search.is_integer] = 0
            close = [(abs(pending - point) <= tolerance).all(axis=1).any() for point in unknown]
        if any(close):
            self._has_warned = True
            warnings.warn(
                f"{unknown[close][0].tolist()} was not asked for, but lies close to a point that "
                "stays pending. If it was rounded on its way, tell the point that ask() returned",
                stacklevel=3,
            )
