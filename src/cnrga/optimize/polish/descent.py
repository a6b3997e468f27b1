"""One run of a local solver of SciPy's, on some variables of a point."""

import warnings
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple, Self

import numpy as np
from scipy.optimize import Bounds, minimize

from cnrga.optimize.constraints.violations import TOTAL, Constraints
from cnrga.support.arrays import Booleans, Floats, Integers

Function = Callable[[Floats], Floats]

UNITS_PER_RANGE = 10  # The solver's first step is one unit long. The next lengths are in units.
DIFFERENCE = 1e-8
NEAR = 1e-4  # After a step this short, differences are central: twice the cost, for more digits.
IDLE_ITERATIONS, IDLE_GAIN = 10, 1e-11
CLOSING_IN = 0.1  # The share of the way to `to_beat` that two iterations have to make.
DEPENDENT = 1e-5  # Well above the error of the differences.
MOST_FOR_SLSQP = 100  # Its time grows with the cube of the variables, and L-BFGS-B's does not.


class Task(NamedTuple):
    values_of: Function
    constraints: Constraints
    box: Floats
    variables: Integers


class Found(NamedTuple):
    standing: tuple[float, float]  # The total violation and the value: smaller is better.
    point: Floats


class _Idle(Exception):
    """The solver gains nothing more, or has lost its way."""


class Descent:
    """The solver sees each variable in its own units, from the start, and slopes of about one.

    It gets the constraints tightened by `margin`, since it may end a little outside them.
    """

    def __init__(self, task: Task, start: Floats, margin: float, central: bool) -> None:
        self.task, self.start, self.margin, self.central = task, start, margin, central
        self.lower, self.upper = task.box[:, task.variables]
        self.origin = start[task.variables]
        self.best = self.last = Found((np.inf, np.inf), start)
        self.iterates: list[tuple[Floats, float]] = []
        self.errors = np.geterr()  # The user's functions keep the user's setting.

    def run(self, to_beat: float = np.inf) -> Self:
        """It gives up early if it comes no closer to the value `to_beat`."""
        self.to_beat = to_beat
        with np.errstate(all="ignore"), warnings.catch_warnings(), suppress(_Idle):
            warnings.filterwarnings("ignore", "Values in x were outside bounds")  # By rounding.
            unit = self.upper / UNITS_PER_RANGE - self.lower / UNITS_PER_RANGE
            self.unit = np.maximum(unit, np.finfo(float).tiny)
            zero, constraints = np.zeros_like(self.origin), self.task.constraints
            if self._value(zero) == np.inf:
                return self
            scale = _lengths(self._slopes(self.task.values_of, zero, self.central))
            options: dict[str, Any] = {"maxiter": 10_000, "ftol": 1e-30}  # `_gradient` stops it.
            if large := len(zero) > MOST_FOR_SLSQP and not constraints:
                options |= {"gtol": 0, "maxcor": 30}
            minimize(  # type: ignore[call-overload]
                lambda z: self._value(z) / scale,
                zero,
                jac=lambda z: self._gradient(z) / scale,
                method="L-BFGS-B" if large else "SLSQP",
                bounds=Bounds(*(np.array([self.lower, self.upper]) - self.origin) / self.unit),
                constraints=self._conditions(zero) if constraints else (),
                options=options,
            )
        return self

    def beats(self, other: Found) -> bool:
        """By more than rounding."""
        violation, value = other.standing
        bar = value - IDLE_GAIN * abs(value) if value < np.inf else value
        return self.best.standing < (violation, bar)

    def _point(self, z: Floats) -> Floats:
        """As a batch of one."""
        if not np.isfinite(z).all():
            raise _Idle
        point = self.start[None].copy()
        point[0, self.task.variables] = np.clip(self.origin + z * self.unit, self.lower, self.upper)
        return point

    def _call(self, function: Function, points: Floats) -> Floats:
        with np.errstate(**self.errors):
            return function(points)

    def _value(self, z: Floats) -> float:
        point, constraints = self._point(z), self.task.constraints
        value = float(self._call(self.task.values_of, point)[0])
        value = value if np.isfinite(value) else np.inf
        violation = self._call(constraints.violations, point)[0, TOTAL] if constraints else 0.0
        self.last = Found((violation, value), point[0])
        self.best = self.last if self.last.standing < self.best.standing else self.best
        return value

    def _gradient(self, z: Floats) -> Floats:
        if self.iterates and abs(z - self.iterates[-1][0]).max() < NEAR:
            self.central = True
        self.iterates.append((z.copy(), value := self._value(z)))
        window = min(IDLE_ITERATIONS, len(z) + 2)
        latest = [value for _, value in self.iterates[-window:]]
        gap = value - self.to_beat
        idle = len(latest) == window and np.ptp(latest) <= IDLE_GAIN * abs(value)
        if idle or (len(latest) >= 3 and np.ptp(latest[-3:]) < CLOSING_IN * gap):
            raise _Idle
        return self._slopes(self.task.values_of, z, self.central)

    def _slopes(self, function: Function, z: Floats, central: bool) -> Floats:
        """Finite differences within the box, from one batch. The last axis is the variable's."""
        point, count = self._point(z), len(z)
        x = point[0, self.task.variables]
        step = np.maximum(DIFFERENCE * self.unit, 8 * np.spacing(abs(x) / 2))
        up, down = np.minimum(x + step, self.upper), np.maximum(x - step, self.lower)
        if not central:
            forward = up < self.upper
            up, down = np.where(forward, up, x), np.where(forward, x, down)
        points = point.repeat(2 * count, axis=0)
        points[np.arange(2 * count), np.tile(self.task.variables, 2)] = np.concatenate([up, down])
        values = self._call(function, points).T
        slopes = (values[..., :count] - values[..., count:]) / ((up - down) / self.unit)
        return np.where(np.isfinite(slopes), slopes, 0.0)

    def _conditions(self, zero: Floats) -> list[dict[str, Any]]:
        """The constraints as SLSQP takes them: functions that must be 0, or at least 0."""
        values, (lower, upper) = self.task.constraints.values, self.task.constraints.limits()
        scales = _lengths(first := self._slopes(values, zero, central=True))
        alive = self._are_alive(zero)

        def room(rows: Integers, limit: Floats, sign: int, margin: float, z: Floats) -> Floats:
            own = self._call(values, self._point(z))[0, rows]
            spare: Floats = sign * (own - limit[rows]) / scales[rows] - margin
            return np.nan_to_num(spare, nan=-1e9)  # NaN counts as far outside.

        def slopes(rows: Integers, sign: int, z: Floats) -> Floats:
            own: Floats = self._slopes(values, z, central=True)[rows] / scales[rows, None]
            return sign * own

        sides = [
            ("eq", _independent(first / scales[:, None], lower == upper), lower, 1, 0.0),
            ("ineq", (lower < upper) & np.isfinite(lower), lower, 1, self.margin),
            ("ineq", (lower < upper) & np.isfinite(upper), upper, -1, self.margin),
        ]
        return [
            {
                "type": kind,
                "fun": partial(room, rows, limit, sign, margin),
                "jac": partial(slopes, rows, sign),
            }
            for kind, marks, limit, sign, margin in sides
            if len(rows := np.flatnonzero(marks & alive))
        ]

    def _are_alive(self, zero: Floats) -> Any:
        """Which constraints the variables change. One on integers alone would stall the solver."""
        points = self.start[None].repeat(4, axis=0)
        shares = np.outer([0.31, 0.62, 0.83], np.sqrt(np.arange(2, len(zero) + 2))) % 1
        points[1:, self.task.variables] = self.lower * (1 - shares) + self.upper * shares
        values = self._call(self.task.constraints.values, np.clip(points, *self.task.box))
        return (values != values[0]).any(axis=0)


def _independent(slopes: Floats, marks: Booleans) -> Booleans:
    """The marked rows, but for those that follow from earlier ones. SLSQP would give up on them."""
    kept = np.zeros_like(marks)
    for row in np.flatnonzero(marks):
        kept[row] = True
        kept[row] = np.linalg.matrix_rank(slopes[kept], DEPENDENT) == kept.sum()
    return kept


def _lengths(slopes: Floats) -> Floats:
    lengths = np.hypot.reduce(slopes, axis=-1, initial=0.0)
    return np.where((lengths > 0) & np.isfinite(lengths), lengths, 1.0)
