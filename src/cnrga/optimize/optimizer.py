"""The optimiser for those who run the evaluations themselves."""

import threading
import warnings
from collections.abc import Iterable
from os import PathLike
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import Bounds, OptimizeResult

from cnrga.optimize.arguments import check_inside, check_whole, path_of, reals
from cnrga.optimize.checkpoint import file_format
from cnrga.optimize.checkpoint.lock import SoleWriter
from cnrga.optimize.checkpoint.resume import check_constraints
from cnrga.optimize.constraints.violations import Constraint, Constraints
from cnrga.optimize.create import Memory, new_search
from cnrga.optimize.interrupts import Shield
from cnrga.optimize.objective import checked_values
from cnrga.optimize.result import result_of
from cnrga.optimize.scipy_hints import with_hints
from cnrga.optimize.search.core import Search
from cnrga.support.arrays import Floats

ROUNDED_WITHIN = 0.01  # A share of each variable's range.
COMPARED = 32  # So many of the unknown points in a `tell` are held against the pending ones.


class Optimizer:
    """cNrGA/RP/OGF, driven by `ask` and `tell`. Several threads may share one.

    The arguments are those of `cnrga.minimize`, but `budget` only informs the defaults: the
    caller decides when to stop.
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
        constraints: Constraint | Iterable[Constraint] | None = (),
    ) -> None:
        with Shield():
            search = new_search(
                bounds, budget, x0, population, variant, memory, rng, integrality, constraints
            )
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
        with self._lock, Shield():
            search = self._able_to_go_on()
            while not len(points := search.ask()) and not search.end:
                pass
            return points

    def tell(self, points: ArrayLike, values: ArrayLike) -> None:
        """Give the values of any points within the bounds: asked for or not, in any order.

        A point that is told again keeps its first value.
        """
        search, given = self._able_to_go_on(), reals(points)
        dimension = len(search.whole)
        if given is not None and given.shape in [(0,), (dimension,)]:
            given = given.reshape(-1, dimension)
        if given is None or given.ndim != 2 or given.shape[1] != dimension:
            found = "something else" if given is None else f"the shape {given.shape}"
            raise ValueError(f"points must be numbers of the shape (n, {dimension}); got {found}")
        check_inside("points", given, search.engine.lower, search.engine.upper)
        if search.settings.integers:
            check_whole("points", given, search.whole)
        answers = checked_values("values must be", values, len(given))
        with self._lock, Shield():
            known = search.evaluations.count
            search.tell(given, answers)
            if search.evaluations.count > known and not self._has_warned:
                self._warn_if_rounded(search.evaluations.points[known:][:COMPARED])

    @property
    def pending(self) -> Floats:
        """The points that were asked for and are not told yet."""
        with self._lock:
            return self._search.pending

    @property
    def result(self) -> OptimizeResult:
        """The run so far, with the fields that `cnrga.minimize` returns."""
        with self._lock, Shield():
            return result_of(self._search)

    def save(self, path: str | PathLike[str]) -> None:
        """Write a checkpoint, atomically. `cnrga.minimize` can resume from it too."""
        with self._lock, Shield(), SoleWriter(file := path_of(path)):
            file_format.save(self._search.state(), file)

    @classmethod
    def load(
        cls,
        path: str | PathLike[str],
        constraints: Constraint | Iterable[Constraint] | None = (),
    ) -> Self:
        """The optimiser as it was saved: it goes on bit for bit as that one would have.

        A file holds no constraints. Without them, it can be read but not continued.
        """
        with Shield():
            search = file_format.load(file := path_of(path), Constraints(constraints))
            if search.constraints:
                check_constraints(file, search)
        optimizer = cls.__new__(cls)
        optimizer.__setstate__({"_search": search})
        return optimizer

    def _able_to_go_on(self) -> Search:
        if self._search.settings.constrained and not self._search.constraints:
            raise ValueError("this run has constraints: use Optimizer.load(path, constraints=...)")
        return self._search

    def _warn_if_rounded(self, unknown: Floats) -> None:
        pending, (lower, upper) = self._search.pending, self._search.engine.box
        with np.errstate(all="ignore"):
            reach = np.where(self._search.whole, 0, ROUNDED_WITHIN * upper - ROUNDED_WITHIN * lower)
            close = [(abs(pending - point) <= reach).all(axis=1).any() for point in unknown]
        if any(close):
            self._has_warned = True
            warnings.warn(
                f"{unknown[close][0].tolist()} was not asked for, but lies close to a point that "
                "stays pending. If it was rounded on its way, tell the point that ask() returned",
                stacklevel=3,
            )
