"""SciPy's constraint objects, as one function of a point with bounds on each of its values."""

import reprlib
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, NonlinearConstraint

from cnrga.optimize.interrupts import interruptible
from cnrga.support.arrays import Booleans, Floats, Integers
from cnrga.support.objective import add_note, as_floats, describe_points

Constraint = NonlinearConstraint | LinearConstraint | Bounds
ConstraintsLike = Constraint | Iterable[Constraint] | None
TOTAL, LARGEST = range(2)  # The columns of an array of violations.

TOLERANCE = 1e-8  # Rounding alone would break almost any equality.
LOOSEST, TIGHTEST = 1e-6, 1e-14  # As shares of a small target, and of the constraint's range.


class Constraints:
    """All of a problem's constraints, in the form `lower <= values(points) <= upper`."""

    def __init__(self, given: Any) -> None:
        if not isinstance(given, Iterable) or isinstance(given, dict | str):
            given = [] if given is None else [given]
        self.parts = [_SingleConstraint(f"constraints[{i}]", one) for i, one in enumerate(given)]

    def bind(self, box: Floats, is_integer: Booleans) -> None:
        """Check the number of variables, and find the units of the equalities."""
        self.box = box
        for part in self.parts:
            if part.dimension not in (None, dimension := len(is_integer)):
                raise ValueError(f"{part.name} is for {part.dimension} variables, not {dimension}")
        samples = scattered(box)
        samples[:, is_integer] = samples[:, is_integer].round()
        # The equalities of several variables: by name, or as a part, its column and its variables.
        self._need_polish: list[str] = []
        self.among_integers: list[tuple[_SingleConstraint, int, Integers]] = []
        for part in self._with_equalities():
            values, (lower, upper) = part.values(samples), part.limits
            with np.errstate(all="ignore"):
                part.tolerance = np.where(lower == upper, tolerances(lower, values), 0)
            involved = involved_variables(part.values, samples[0], box)
            for column in np.flatnonzero((lower == upper) & (involved.sum(axis=0) > 1)).tolist():
                variables = np.flatnonzero(involved[:, column])
                if is_integer[variables].all():
                    self.among_integers.append((part, column, variables))
                else:
                    self._need_polish.append(part.name)

    def require_reachable(self, polish: bool) -> None:
        """The GA changes one variable at a time, so only the polish can move along an equality."""
        if self._need_polish and not polish:
            raise ValueError(
                f"{self._need_polish[0]} is an equality among several variables, which the GA "
                "alone cannot move along. Use cnrga.minimize with its polish, in a new run, or "
                "solve the equality for one variable"
            )

    def rebalanced(self, points: Floats, rng: np.random.Generator) -> Floats:
        """For each equality among integers, one of them makes up for what a point misses it by."""
        points, rows = points.copy(), np.arange(len(points))
        for part, column, variables in self.among_integers:
            chosen, probes = rng.choice(variables, len(points)), points.copy()
            lower, upper = self.box[:, chosen]
            direction = np.where(points[rows, chosen] < upper, 1.0, -1.0)
            probes[rows, chosen] += direction
            here, there = (part.values(each)[:, column] for each in (points, probes))
            with np.errstate(all="ignore"):
                steps = np.rint(np.nan_to_num((part.limits[0, column] - here) / (there - here)))
                moved = points[rows, chosen] + direction * steps
            points[rows, chosen] = moved.clip(lower, upper) + 0.0  # Adding 0.0 turns −0.0 into 0.0.
        return points

    def _with_equalities(self) -> list["_SingleConstraint"]:
        return [part for part in self.parts if (part.limits[0] == part.limits[1]).any()]

    def __bool__(self) -> bool:
        return bool(self.parts)

    def values(self, points: Floats) -> Floats:
        """A row for each point, and a column for each value of each constraint."""
        return np.concatenate([part.values(points) for part in self.parts], axis=1)

    def limits(self) -> Floats:
        """`lower` and `upper`. Their length is known only after a first call of `values`."""
        return np.concatenate([part.limits for part in self.parts], axis=1)

    def violations(self, points: Floats) -> Floats:
        """Each point's TOTAL violation, which is 0 only if it is feasible, and its LARGEST."""
        values, (lower, upper) = self.values(points), self.limits()
        with np.errstate(all="ignore"):
            excess = np.where(values < lower, lower - values, values - upper)
            excess[(lower <= values) & (values <= upper)] = 0
            excess[np.isnan(values)] = np.inf
            tolerance = np.concatenate([part.tolerance for part in self.parts])
            total = excess.sum(axis=1, where=excess > tolerance)
        return np.stack([total, excess.max(axis=1, initial=0)], axis=1)


class _SingleConstraint:
    def __init__(self, name: str, constraint: object) -> None:
        self.name, self.size_is_known = name, False
        self.dimension: int | None = None
        self.function: Callable[[Floats], Any]
        if isinstance(constraint, NonlinearConstraint) and callable(constraint.fun):
            self.function = constraint.fun
        elif isinstance(constraint, LinearConstraint):
            matrix: Any = constraint.A
            self.function, self.dimension = partial(_product, matrix), matrix.shape[1]
        elif isinstance(constraint, Bounds):
            self.function, count = np.asarray, np.size(constraint.lb)
            self.dimension = count if count > 1 else None
        else:
            raise TypeError(
                f"{name} must be a LinearConstraint, a Bounds or a NonlinearConstraint of a "
                f"function; got {reprlib.repr(constraint)}. "
                "For g(x) >= 0, write NonlinearConstraint(g, 0, inf)"
            )
        self.limits = self._limits(constraint.lb, constraint.ub)
        self.tolerance = np.zeros(self.limits.shape[1])

    def _limits(self, *given: object) -> Floats:
        lower, upper = map(as_floats, given)
        if lower is None or upper is None or len({lower.size, upper.size} - {1}) > 1:
            raise ValueError(f"{self.name} must have numbers for lb and ub, as many of each")
        lower, upper = np.broadcast_arrays(lower.ravel(), upper.ravel())
        can_hold = (lower <= upper) & (lower < np.inf) & (upper > -np.inf)
        if not can_hold.all():
            k = can_hold.argmin()
            raise ValueError(f"{self.name} can never hold: lb is {lower[k]} and ub is {upper[k]}")
        return np.array([lower, upper])

    def values(self, points: Floats) -> Floats:
        """Point by point, also for a matrix, so that a value does not depend on its batch."""
        rows: list[Floats] = []
        try:
            for point in points.copy():
                rows.append(self._checked(interruptible(self.function, point)))
        except Exception as error:
            add_note(error, f"{self.name} failed at {describe_points(points[len(rows)][None])}")
            raise
        return np.array(rows)

    def _checked(self, given: object) -> Floats:
        values, count = as_floats(given), self.limits.shape[1]
        if values is not None and not self.size_is_known and count == 1:  # Scalar lb and ub.
            self.limits, count = self.limits.repeat(values.size, axis=1), values.size
            self.tolerance = np.zeros(count)
        if values is None or values.size != count:
            found = reprlib.repr(given) if values is None else f"{values.size}"
            raise ValueError(f"{self.name} must give {count} real numbers; got {found}")
        if not self.size_is_known and np.asarray(given).dtype == np.bool_:
            self._require_that_false_or_true_fails()
        self.size_is_known = True
        return values.reshape(count)

    def _require_that_false_or_true_fails(self) -> None:
        if ((self.limits[0] <= 0) & (self.limits[1] >= 1)).any():
            raise ValueError(
                f"{self.name} gives True or False, and its limits allow both 1 and 0. Let it give "
                "a number: for a >= b, write NonlinearConstraint(lambda x: a - b, 0, inf)"
            )


def _product(matrix: Any, point: Floats) -> Any:
    with np.errstate(all="ignore"):
        return matrix @ point


def scattered(box: Floats) -> Floats:
    """Three points of the box, the same in every run, and unlike in each variable."""
    shares = np.outer([0.31, 0.62, 0.83], np.sqrt(np.arange(2, box.shape[1] + 2))) % 1
    with np.errstate(all="ignore"):
        return np.asarray(np.clip(box[0] * (1 - shares) + box[1] * shares, *box))


def tolerances(targets: Floats, samples: Floats) -> Floats:
    """For each value of a constraint, given what it is at some `scattered` points.

    A constraint whose values are all small, such as a sum of capacitances, is in small units.
    """
    ranges = np.nan_to_num(abs(samples - targets), nan=0).max(axis=0)
    unit = np.where(ranges > 0, np.minimum(ranges, 1), 1)
    usual = TOLERANCE * np.maximum(unit, abs(targets))
    for_small_target = np.maximum(LOOSEST * abs(targets), TIGHTEST * unit)
    return np.where(targets == 0, usual, np.minimum(usual, for_small_target))


def involved_variables(values: Callable[[Floats], Floats], point: Floats, box: Floats) -> Booleans:
    """For each variable and value of a constraint, whether the one changes the other."""
    here, changes = values(point[None])[0], []
    for j, (low, high) in enumerate(box.T):
        moved = point.copy()
        moved[j] = high if point[j] == low else low
        changes.append(values(moved[None])[0] != here)
    return np.array(changes)
