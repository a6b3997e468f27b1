"""One run of a local solver of SciPy's, on some variables of a point."""

import re
import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from typing import Any, NamedTuple, Self, cast

import numpy as np
from scipy.optimize import Bounds, minimize
from threadpoolctl import ThreadpoolController

from cnrga.optimize.constraints import TOTAL, Constraints, scattered
from cnrga.support.arrays import Booleans, Floats, Integers

Function = Callable[[Floats], Floats]

UNITS_PER_RANGE = 10  # Steps are measured in these units. The solver's first is one unit long.
WIDEST_UNIT = 1000  # In sizes of the point. Beyond it, the bounds only stand in for infinite ones.
HAIR = 1e-12  # The distance in units that is kept from the bounds.
DIFFERENCE_STEP, COARSE_STEP = 1e-8, 3e-4  # The second is for values in single precision.
IDLE_ITERATIONS = 10  # SLSQP can repeat one point without end, and asks for no gradient there.
SHORT_STEP = 1e-4  # After a shorter one, differences are central: twice the cost, for more digits.
STALL_ITERATIONS, RELATIVE_TOLERANCE = 10, 1e-11  # A descent ends if that many gain no more.
CLOSING_IN = 0.1  # Or if two iterations close less than this share of the gap to `to_beat`.
RANK_TOLERANCE = 1e-5  # For finding dependent equalities: well above the error of the differences.
MOST_FOR_SLSQP = 100  # Variables. SLSQP's time grows with their cube, and L-BFGS-B's does not.

# SLSQP oversteps a bound by rounding. `catch_warnings` would make Python forget what it has shown.
_OVERSTEP: Any = ("ignore", re.compile("Values in x were outside bounds"), RuntimeWarning, None, 0)
_ONE_SOLVER = threading.RLock()  # The number of BLAS threads is one for all of Python's threads.


class LocalProblem(NamedTuple):
    values_of: Function
    constraints: Constraints
    box: Floats
    variables: Integers  # The indices of those that the solver may change.
    step: float | None = None  # Of the differences. The first descent of a polish chooses it.


class ScoredPoint(NamedTuple):
    score: tuple[float, float]  # The total violation and the value: smaller is better.
    point: Floats


class _StopSolver(Exception):
    """The solver gains nothing more, or has lost its way."""


class Descent:
    """One run of the solver from `start`. It keeps the `best` point, and the `last` one tried.

    The solver gets the constraints tightened by `margin`, since it may end a little outside them.
    """

    def __init__(self, problem: LocalProblem, start: Floats, margin: float, central: bool) -> None:
        self.problem, self.margin, self.central = problem, margin, central
        self.frame = Frame(problem, start)
        self.best = self.last = ScoredPoint((np.inf, np.inf), start)
        self.iterates: list[tuple[Floats, float]] = []  # Each z with a gradient, and its value.
        self.idle_iterations = 0

    def run(self, to_beat: float = np.inf) -> Self:
        """It gives up early if it comes no closer to the value `to_beat`."""
        self.to_beat = to_beat
        with self.frame.state, suppress(_StopSolver):
            if self._value(self.frame.zero) < np.inf:
                self._choose_differences()
                self._solve()
        return self

    def beats(self, other: ScoredPoint) -> bool:
        """Whether its best point is better than `other` by more than rounding."""
        violation, value = other.score
        threshold = value - RELATIVE_TOLERANCE * abs(value) if value < np.inf else value
        return self.best.score < (violation, threshold)

    def _choose_differences(self) -> None:
        if self.problem.step is None and self.frame.is_coarse(self.central):
            self.frame.step = COARSE_STEP
        if self.frame.step == COARSE_STEP:
            self.central = True

    def _solve(self) -> None:
        frame, constraints = self.frame, self.problem.constraints
        # The solvers do best where the first slope is about 1.
        scale = _norms(frame.slopes(self.problem.values_of, frame.zero, self.central))
        method = "SLSQP"
        options: dict[str, Any] = {"maxiter": 10_000, "ftol": 1e-30}  # `_gradient` stops it.
        if len(frame.zero) > MOST_FOR_SLSQP and not constraints:
            method = "L-BFGS-B"
            options |= {"gtol": 0, "maxcor": 30}
        minimize(  # type: ignore[call-overload]
            lambda z: self._value(z) / scale,
            frame.zero,
            jac=lambda z: self._gradient(z) / scale,
            method=method,
            bounds=frame.bounds(),
            constraints=_for_slsqp(frame, self.margin) if constraints else (),
            options=options,
            callback=self._count_iteration,
        )

    def _value(self, z: Floats) -> float:
        frame, constraints = self.frame, self.problem.constraints
        point = frame.onto_bounds(frame.point(z)) if constraints else frame.point(z)
        value = float(frame.call(self.problem.values_of, point)[0])
        value = value if np.isfinite(value) else np.inf
        violation = frame.call(constraints.violations, point)[0, TOTAL] if constraints else 0.0
        self.last = ScoredPoint((violation, value), point[0])
        if self.last.score < self.best.score:
            self.best = self.last
        return value

    def _gradient(self, z: Floats) -> Floats:
        self.idle_iterations = 0
        if self.iterates and abs(z - self.iterates[-1][0]).max() < SHORT_STEP:
            self.central = True
        self.iterates.append((z.copy(), self._value(z)))
        if self._has_stalled() or self._will_not_catch_up():
            raise _StopSolver
        return self.frame.slopes(self.problem.values_of, z, self.central)

    def _has_stalled(self) -> bool:
        window = min(STALL_ITERATIONS, len(self.frame.zero) + 2)
        return self._gain_over(window) <= RELATIVE_TOLERANCE * abs(self.iterates[-1][1])

    def _will_not_catch_up(self) -> bool:
        return self._gain_over(3) < CLOSING_IN * (self.iterates[-1][1] - self.to_beat)

    def _gain_over(self, count: int) -> float:
        """The range of the latest `count` iterates' values; NaN while there are fewer."""
        values = [value for _, value in self.iterates[-count:]]
        return max(values) - min(values) if len(values) == count else np.nan

    def _count_iteration(self, _: Floats) -> None:
        self.idle_iterations += 1
        if self.idle_iterations > IDLE_ITERATIONS:
            raise _StopSolver


class Frame:
    """The problem in the solver's coordinates z = (x − start) / unit, with finite differences."""

    def __init__(self, problem: LocalProblem, start: Floats) -> None:
        self.problem, self.start, self.variables = problem, start, problem.variables
        self.lower, self.upper = problem.box[:, self.variables]
        self.origin, self.zero = start[self.variables], np.zeros(len(self.variables))
        self.step, self.state = problem.step or DIFFERENCE_STEP, SolverState()
        with np.errstate(all="ignore"):
            unit = self.upper / UNITS_PER_RANGE - self.lower / UNITS_PER_RANGE
            size = max(1.0, abs(self.origin).max())
            self.unit = np.where(unit > WIDEST_UNIT * size, size, unit).clip(np.finfo(float).tiny)
            self._stay_off_the_bounds()

    def _stay_off_the_bounds(self) -> None:
        """Functions have their poles there. A bound on which the start lies is known to be safe."""
        lower = np.nextafter(self.lower + HAIR * self.unit, np.inf).clip(max=self.origin)
        upper = np.nextafter(self.upper - HAIR * self.unit, -np.inf).clip(min=self.origin)
        self.lower, self.upper = np.where(lower < upper, (lower, upper), (self.lower, self.upper))

    def onto_bounds(self, point: Floats) -> Floats:
        """Give up the hair where it alone breaks a constraint, as it does x ≤ M·y for y = 0."""
        (lower, upper), x = self.problem.box, point[0]
        nearest = np.where(x - lower < upper - x, lower, upper)
        hairs = np.zeros_like(x)
        hairs[self.variables] = 2 * (HAIR * self.unit + abs(np.spacing(x[self.variables])))
        moved = np.where(abs(x - nearest) <= hairs, nearest, x)
        if (moved == x).all():
            return point
        inward = np.array([x, x + (x - moved)])  # A constraint, too, may have a pole on the bound.
        here, further = self.call(self.problem.constraints.violations, inward)[:, TOTAL]
        return moved[None] if 0 < here < 0.75 * further else point

    def bounds(self) -> Bounds:
        return Bounds(
            (self.lower - self.origin) / self.unit, (self.upper - self.origin) / self.unit
        )

    def point(self, z: Floats) -> Floats:
        """The full points for the rows of `z`; for a single `z`, a batch of one."""
        if not np.isfinite(z).all():
            raise _StopSolver
        points = self.start[None].repeat(z.size // len(self.zero), axis=0)
        points[:, self.variables] = np.clip(self.origin + z * self.unit, self.lower, self.upper)
        return points

    def call(self, function: Function, points: Floats) -> Floats:
        """A function of the user's, which must not notice the solver."""
        with self.state.lifted():
            return function(points)

    def slopes(self, function: Function, z: Floats, central: bool) -> Floats:
        """The last axis is the variable's."""
        above, below, widths = self._differences(function, z, central)
        slopes = (above - below) / widths
        return np.where(np.isfinite(slopes), slopes, 0.0)

    def is_coarse(self, central: bool) -> bool:
        """Whether the objective rounds its values or its argument too much for fine differences."""
        above, below, _ = self._differences(self.problem.values_of, self.zero, central)
        values = np.append(above, below)
        is_single_precision = (values.astype(np.float32) == values).all()
        if is_single_precision or (above == below).mean() > 0.5:
            return True
        if (above != below).all():
            return False
        is_from_text = all(float(f"{value:.12g}") == value for value in values)
        return is_from_text or self._rounds_its_argument()

    def _rounds_its_argument(self) -> bool:
        both = self.start[None].repeat(2, axis=0)
        both[1, self.variables] = self.origin.astype(np.float32).clip(self.lower, self.upper)
        exact, rounded = self.call(self.problem.values_of, both)
        return bool(exact == rounded and (both[0] != both[1]).any())

    def _differences(
        self, function: Function, z: Floats, central: bool
    ) -> tuple[Floats, Floats, Floats]:
        """The values a step up and a step down each variable, within the box, and the widths."""
        point, count = self.point(z), len(z)
        x = point[0, self.variables]
        step = np.maximum(self.step * self.unit, 8 * np.spacing(abs(x) / 2))
        up, down = np.minimum(x + step, self.upper), np.maximum(x - step, self.lower)
        if not central:  # One side is the point itself, whose value is known.
            forward = up < self.upper
            up, down = np.where(forward, up, x), np.where(forward, x, down)
        points = point.repeat(2 * count, axis=0)
        points[np.arange(2 * count), np.tile(self.variables, 2)] = np.concatenate([up, down])
        values = self.call(function, points).T
        return values[..., :count], values[..., count:], (up - down) / self.unit


def _for_slsqp(frame: Frame, margin: float) -> list[dict[str, Any]]:
    """The constraints as SLSQP takes them: functions that must be 0, or at least 0."""
    values, (lower, upper) = frame.problem.constraints.values, frame.problem.constraints.limits()
    first_slopes = frame.slopes(values, frame.zero, central=True)
    scales, changeable = _norms(first_slopes), _changeable(frame)

    def side(kind: str, mask: Booleans, limit: Floats, sign: int) -> list[dict[str, Any]]:
        rows, tightening = np.flatnonzero(mask & changeable), margin if kind == "ineq" else 0.0

        def slack(z: Floats) -> Floats:
            own = frame.call(values, frame.point(z))[0, rows]
            spare: Floats = sign * (own - limit[rows]) / scales[rows] - tightening
            return np.nan_to_num(spare, nan=-1e9)  # NaN counts as far outside.

        def slopes(z: Floats) -> Floats:
            own: Floats = frame.slopes(values, z, central=True)[rows] / scales[rows, None]
            return sign * own

        return [{"type": kind, "fun": slack, "jac": slopes}] if len(rows) else []

    return [
        *side("eq", _independent(first_slopes / scales[:, None], lower == upper), lower, 1),
        *side("ineq", (lower < upper) & np.isfinite(lower), lower, 1),
        *side("ineq", (lower < upper) & np.isfinite(upper), upper, -1),
    ]


def _changeable(frame: Frame) -> Booleans:
    """Which constraints the variables change. One on integers alone would stall the solver."""
    points = frame.start[None].repeat(4, axis=0)
    points[1:, frame.variables] = scattered(frame.problem.box[:, frame.variables])
    values = frame.call(frame.problem.constraints.values, points)
    return np.asarray((values != values[0]).any(axis=0))


def _independent(slopes: Floats, mask: Booleans) -> Booleans:
    """`mask` without the rows that depend on earlier ones, at which SLSQP would give up."""
    kept = np.zeros_like(mask)
    for row in np.flatnonzero(mask):
        kept[row] = True
        kept[row] = np.linalg.matrix_rank(slopes[kept], RANK_TOLERANCE) == kept.sum()
    return kept


def _norms(slopes: Floats) -> Floats:
    lengths = np.hypot.reduce(slopes, axis=-1, initial=0.0)
    return np.where((lengths > 0) & np.isfinite(lengths), lengths, 1.0)


class SolverState:
    """One BLAS thread, as the solver's path depends on their number, and no warnings of its own."""

    def __enter__(self) -> None:
        _ONE_SOLVER.acquire()
        counts = ((library, library.get_num_threads()) for library in _blas())
        self.threads = [(library, count) for library, count in counts if count != 1]
        for library, _ in self.threads:
            library.set_num_threads(1)
        self.errors = np.seterr(all="ignore")
        self.filters = cast(list[Any], warnings.filters)
        self.filters.insert(0, _OVERSTEP)

    def __exit__(self, *_: object) -> None:
        self.filters.remove(_OVERSTEP)
        np.seterr(**self.errors)
        for library, count in self.threads:
            library.set_num_threads(count)
        _ONE_SOLVER.release()

    @contextmanager
    def lifted(self) -> Iterator[None]:
        """All is as the caller had it, for a call of the caller's functions."""
        self.__exit__()
        try:
            yield
        finally:
            self.__enter__()


@cache
def _blas() -> list[Any]:
    return list(ThreadpoolController().select(user_api="blas").lib_controllers)
