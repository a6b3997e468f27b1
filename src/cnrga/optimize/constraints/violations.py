"""SciPy's constraint objects, as one function of a point with bounds on each of its values."""

import reprlib
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, NonlinearConstraint

from cnrga.optimize.arguments import reals
from cnrga.optimize.failures import add_note, place_of
from cnrga.optimize.interrupts import interruptible
from cnrga.support.arrays import Floats

Constraint = NonlinearConstraint | LinearConstraint | Bounds
EQUALITY_TOLERANCE = 1e-8  # Rounding alone would break almost any equality.
TOTAL, LARGEST = range(2)


class Constraints:
    """`lower <= values(points) <= upper`. A function's first answer tells how many it gives."""

    def __init__(self, given: Any) -> None:
        if not isinstance(given, Iterable) or isinstance(given, dict | str):
            given = [] if given is None else [given]
        self.parts = [_Part(f"constraints[{i}]", constraint) for i, constraint in enumerate(given)]

    def check_dimension(self, dimension: int) -> None:
        for part in self.parts:
            if part.columns not in (None, dimension):
                raise ValueError(f"{part.name} is for {part.columns} variables, not {dimension}")

    def __bool__(self) -> bool:
        return bool(self.parts)

    def values(self, points: Floats) -> Floats:
        """A row for each point."""
        return np.concatenate([part.values(points) for part in self.parts], axis=1)

    def limits(self) -> Floats:
        """The lower and the upper ones, once there have been values."""
        return np.concatenate([part.limits for part in self.parts], axis=1)

    def violations(self, points: Floats) -> Floats:
        """For each point the TOTAL, which is 0 just if it is feasible, and the LARGEST."""
        values, (lower, upper) = self.values(points), self.limits()
        with np.errstate(all="ignore"):
            excess = np.where(values < lower, lower - values, values - upper)
            excess[(lower <= values) & (values <= upper)] = 0
            excess[np.isnan(values)] = np.inf
            slack = np.where(lower == upper, EQUALITY_TOLERANCE * np.maximum(1, abs(lower)), 0)
            total = excess.sum(axis=1, where=excess > slack)
        return np.stack([total, excess.max(axis=1, initial=0)], axis=1)


class _Part:
    def __init__(self, name: str, constraint: object) -> None:
        self.name, self.sized = name, False
        self.columns: int | None = None
        self.function: Callable[[Floats], Any]
        if isinstance(constraint, NonlinearConstraint) and callable(constraint.fun):
            self.function = constraint.fun
        elif isinstance(constraint, LinearConstraint):
            matrix: Any = constraint.A
            self.function, self.columns = partial(_product, matrix), matrix.shape[1]
        elif isinstance(constraint, Bounds):
            self.function, count = np.asarray, np.size(constraint.lb)
            self.columns = count if count > 1 else None
        else:
            raise TypeError(
                f"{name} must be a LinearConstraint, a Bounds or a NonlinearConstraint of a "
                f"function; got {reprlib.repr(constraint)}. "
                "For g(x) >= 0, write NonlinearConstraint(g, 0, inf)"
            )
        self.limits = self._limits(constraint.lb, constraint.ub)

    def _limits(self, *given: object) -> Floats:
        lower, upper = map(reals, given)
        if lower is None or upper is None or len({lower.size, upper.size} - {1}) > 1:
            raise ValueError(f"{self.name} must have numbers for lb and ub, as many of each")
        lower, upper = np.broadcast_arrays(lower.ravel(), upper.ravel())
        for k in np.flatnonzero(~((lower <= upper) & (lower < np.inf) & (upper > -np.inf))):
            raise ValueError(f"{self.name} can never hold: lb is {lower[k]} and ub is {upper[k]}")
        return np.array([lower, upper])

    def values(self, points: Floats) -> Floats:
        """Point by point, also for a matrix, so that a value does not depend on its batch."""
        rows: list[Floats] = []
        try:
            for point in points.copy():
                rows.append(self._checked(interruptible(self.function, point)))
        except Exception as error:
            add_note(error, f"{self.name} failed at {place_of(points[len(rows)][None])}")
            raise
        return np.array(rows)

    def _checked(self, given: object) -> Floats:
        values, count = reals(given), self.limits.shape[1]
        if values is not None and not self.sized and count == 1:
            self.limits, count = self.limits.repeat(values.size, axis=1), values.size
        if values is None or values.size != count:
            found = reprlib.repr(given) if values is None else f"{values.size}"
            raise ValueError(f"{self.name} must give {count} real numbers; got {found}")
        self.sized = True
        return values.reshape(count)


def _product(matrix: Any, point: Floats) -> Any:
    with np.errstate(all="ignore"):
        return matrix @ point
