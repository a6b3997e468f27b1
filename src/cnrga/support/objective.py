"""A user's function, called point by point or by the batch, with a check of what it returns."""

import reprlib
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from cnrga.support.arrays import Floats


class Objective:
    """Gives the values of `func(x, *args)` for points of the shape (n, D).

    `func` gets a copy, which it may keep or change. `name` stands for it in messages.
    """

    def __init__(
        self,
        func: Callable[..., Any],
        args: tuple[Any, ...] = (),
        vectorized: bool = False,
        name: str = "func",
    ) -> None:
        if not callable(func):
            raise TypeError(f"{name} must be callable; got {func!r}")
        self.func, self.args, self.vectorized, self.name = func, args, vectorized, name
        self._takes_rows = False

    def __call__(self, points: Floats) -> Floats:
        values: list[float] = []
        try:
            if self.vectorized:
                return self._by_rows(points.copy())
            func, args = self.func, self.args
            for point in points.copy():
                value = func(point, *args) if args else func(point)  # An empty *args is slower.
                if not isinstance(value, float):
                    value = checked_values(f"{self.name} must return", value, 1)[0]
                values.append(value)
        except Exception as error:
            failing = points if self.vectorized else points[len(values)][None]
            add_note(error, f"The objective failed at {describe_points(failing)}")
            raise
        return np.array(values)

    def _by_rows(self, points: Floats) -> Floats:
        # On a square batch, a function that takes its points from the columns would give wrong
        # values of the right shape. So until func has passed another shape, one point goes ahead.
        if len(points) == points.shape[1] > 1 and not self._takes_rows:
            return np.concatenate([self._by_rows(points[:1]), self._by_rows(points[1:])])
        try:
            returned = self.func(points, *self.args)
        except (IndexError, ValueError) as error:
            hint = "with a point in each row. If it is written for SciPy's DE, transpose x"
            add_note(error, f"{self.name} got the shape {points.shape}, {hint}")
            raise
        rule = "gets a point in each row (not column, as in SciPy's DE), and must return"
        values = checked_values(f"{self.name} {rule}", returned, len(points))
        self._takes_rows = True
        return values


def checked_values(subject: str, given: object, count: int) -> Floats:
    values = as_floats(given)
    if values is None or values.size != count or values.squeeze().ndim > 1:
        wanted = "one real number" if count == 1 else f"{count} real numbers, one for each point"
        found = reprlib.repr(given) if values is None else f"an array of shape {values.shape}"
        raise ValueError(f"{subject} {wanted}; got {found}")
    return values.reshape(count)


def as_floats(given: object) -> Floats | None:
    """A new array of the real numbers given, masked ones as NaN; None for anything else."""
    try:
        array = np.asarray(_unmasked(given))
        if array.dtype == object and all(hasattr(item, "__float__") for item in array.flat):
            array = array.astype(np.float64)
    except (TypeError, ValueError, OverflowError):
        return None
    if array.dtype.kind not in "biuf":
        return None
    return np.array(array, np.float64, order="C")


def _unmasked(given: Any) -> Any:
    """NaN for masked values at any depth: NumPy drops the mask of an array inside a container."""
    if type(given) is np.ndarray and given.dtype != object:
        return given
    if isinstance(given, np.ma.MaskedArray):
        return np.where(np.ma.getmaskarray(given), np.nan, given.data)
    if getattr(given, "dtype", None) == np.dtype(object):
        return _unmasked(np.asarray(given).tolist())
    if isinstance(given, Sequence) and not isinstance(given, str | bytes):
        return [item if isinstance(item, float) else _unmasked(item) for item in given]
    return given


def add_note(error: BaseException, note: str) -> None:
    vars(error).setdefault("__notes__", []).append(note)  # A frozen class refuses `add_note`.


def describe_points(points: Floats) -> str:
    if len(points) == 1:
        return f"x = {points[0].tolist()}"
    return f"one of these points: {points.tolist()}"
