"""Calling the user's function, point by point or by the batch, and checking what it returns."""

import reprlib
from collections.abc import Callable
from functools import cached_property, lru_cache
from typing import Any

import cloudpickle
import numpy as np

from cnrga.optimize.arguments import as_floats
from cnrga.optimize.failures import Failure, add_note, describe_points
from cnrga.optimize.scipy_hints import args_of
from cnrga.support.arrays import Floats
from cnrga.support.row_guard import RowGuard


def checked_values(subject: str, given: object, count: int) -> Floats:
    values = as_floats(given)
    if values is None or values.size != count or values.squeeze().ndim > 1:
        wanted = "one real number" if count == 1 else f"{count} real numbers, one for each point"
        found = reprlib.repr(given) if values is None else f"an array of shape {values.shape}"
        raise ValueError(f"{subject} {wanted}; got {found}")
    return values.reshape(count)


class Objective:
    """`func` with its `args`. It pickles by value, so lambdas and closures reach any worker."""

    def __init__(self, func: Callable[..., Any], args: Any, vectorized: bool) -> None:
        if not callable(func):
            raise TypeError(f"func must be callable; got {func!r}")
        self.func, self.vectorized = func, vectorized
        self.args = args_of(func, args)
        self._guarded = RowGuard(self._by_rows)

    def batch(self, points: Floats) -> Floats:
        """`func` gets a copy, which it may keep or change."""
        values: list[float] = []
        try:
            if self.vectorized:
                return self._guarded(points.copy())
            func, args = self.func, self.args
            for point in points.copy():
                value = func(point, *args) if args else func(point)  # An empty *args is slower.
                if not isinstance(value, float):
                    value = checked_values("func must return", value, 1)[0]
                values.append(value)
        except Exception as error:
            failing = points if self.vectorized else points[len(values)][None]
            add_note(error, f"The objective failed at {describe_points(failing)}")
            raise
        return np.array(values)

    def __call__(self, point: Floats) -> float:
        """For a user's `map`. Errors are wrapped, as a pool hangs if it cannot unpickle one."""
        try:
            return float(self.batch(point[None])[0])
        except BaseException as error:
            raise Failure(error) from None

    def _by_rows(self, points: Floats) -> Floats:
        subject = "func gets a point in each row (not column, as in SciPy's DE), and must return"
        try:
            values = self.func(points, *self.args)
        except (IndexError, ValueError) as error:
            hint = "with a point in each row. If it is written for SciPy's DE, transpose x"
            add_note(error, f"func got the shape {points.shape}, {hint}")
            raise
        return checked_values(subject, values, len(points))

    @cached_property
    def pickled(self) -> bytes:
        try:
            return bytes(cloudpickle.dumps((self.func, self.args, self.vectorized)))
        except Exception as error:
            raise ValueError(
                f"workers cannot get func and args, which cannot be pickled: {error}. "
                "Open handles inside func, or use threads: workers=ThreadPoolExecutor().map"
            ) from error

    def __reduce__(self) -> tuple[Any, ...]:
        return unpickled, (self.pickled,)


@lru_cache(maxsize=1)  # A pool's map sends the objective with every task.
def unpickled(pickled: bytes) -> Objective:
    return Objective(*cloudpickle.loads(pickled))
