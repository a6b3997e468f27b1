"""Checks of what a user passes in, also in the manner of SciPy's `differential_evolution`.

Each error names the argument, and the variable if any.
"""

import inspect
import numbers
import os
from collections.abc import Callable
from functools import cache, wraps
from os import PathLike
from pathlib import Path
from typing import Any, ParamSpec, TypeVar

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import Bounds, OptimizeResult

from cnrga.ga.archive import MOST_POINTS
from cnrga.support.arrays import Booleans, Floats
from cnrga.support.objective import add_note, as_floats

LARGEST_INTEGER = 2**52 - 1  # Beyond it, no float lies between two integers.
_NAMES_OF_ENDS = [{"min", "max"}, {"low", "high"}, {"lower", "upper"}, {"lb", "ub"}]

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

MOST_ARGS = 100  # A function that takes so many arguments takes any number.
_NO_OPERATOR = "leave it out, or choose other operators with variant="
_NO_TOLERANCE = "a run spends its budget=, unless a callback= stops it by returning True"
HINTS = {
    "seed": "write rng=",
    "maxiter": "write budget=, the number of evaluations: (maxiter + 1) * popsize * len(bounds)",
    "popsize": "leave it out, or write population=, which is a number of points and no multiple",
    "disp": "write progress=",
    "init": "give one point as x0=, or tell an Optimizer several",
    "updating": "leave it out: the population is updated once in each generation",
    **dict.fromkeys(["tol", "atol"], _NO_TOLERANCE),
    **dict.fromkeys(["strategy", "mutation", "recombination"], _NO_OPERATOR),
}
ONE_ARGUMENT = (
    "callback must take one argument, the result so far: in place of callback(xk, convergence), "
    "write callback(intermediate_result) and intermediate_result.x"
)


def box_of(bounds: ArrayLike | Bounds) -> tuple[Floats, Floats]:
    given: Any = np.stack([bounds.lb, bounds.ub], -1) if isinstance(bounds, Bounds) else bounds
    if hasattr(given, "columns"):  # A table, such as pandas', would give its headings.
        if {str(label).lower() for label in getattr(given, "index", ())} in _NAMES_OF_ENDS:
            raise ValueError("bounds must have a row for each variable: transpose the table")
        given = np.asarray(given)
    try:
        pairs = list(given)
    except TypeError:
        pairs = []
    if not pairs:
        raise ValueError(f"bounds must hold a (low, high) pair for each variable; got {bounds!r}")
    box = np.empty((2, len(pairs)))
    for j, pair in enumerate(pairs):
        ends = as_floats(pair)
        if ends is None or ends.shape != (2,) or not np.isfinite(ends).all():
            raise ValueError(
                f"bounds of variable {j} must be two finite numbers (low, high); got {pair}"
            )
        if ends[0] > ends[1]:
            raise ValueError(f"bounds of variable {j} are reversed: {ends[0]} exceeds {ends[1]}")
        box[:, j] = ends
    return box[0], box[1]


def integer_mask(integrality: ArrayLike | None, box: Floats) -> Booleans:
    """Which variables are integers. Their bounds in `box` move inwards to whole values."""
    marks, dimension = as_floats(False if integrality is None else integrality), box.shape[1]
    if marks is None or marks.shape not in [(), (1,), (dimension,)] or {*marks.flat} - {0, 1}:
        raise ValueError(
            f"integrality must hold True or False for each of the {dimension} variables; "
            f"got {integrality!r}"
        )
    is_integer: Booleans = np.resize(marks, dimension) == 1
    for j in np.flatnonzero(is_integer):
        low, high = box[:, j]
        box[:, j] = np.ceil(low) + 0.0, np.floor(high) + 0.0  # Adding 0.0 turns −0.0 into 0.0.
        if box[0, j] > box[1, j]:
            raise ValueError(f"bounds of variable {j} hold no integer: ({low}, {high})")
        if abs(box[:, j]).max() > LARGEST_INTEGER:
            raise ValueError(f"bounds of the integer variable {j} must lie within ±2**52")
    return is_integer


def path_of(given: str | PathLike[str]) -> Path:
    return Path(given).expanduser().resolve()  # Absolute, as func may change the directory.


def checked_count(name: str, value: Any, least: int) -> int:
    """The value as an int. A whole float such as 1e4 is accepted too."""
    is_number = isinstance(value, numbers.Real) and not isinstance(value, bool)
    if not is_number or not least <= value < np.inf or value != int(value):
        raise ValueError(f"{name} must be a whole number, at least {least}; got {value!r}")
    return int(value)


def check_inside(name: str, points: Floats, lower: Floats, upper: Floats) -> None:
    inside = (lower <= points) & (points <= upper)
    if not inside.all():
        *row, j = np.argwhere(~inside)[0].tolist()
        raise ValueError(
            f"{name}{row or ''} is outside the bounds in variable {j}: "
            f"{points[*row, j]} is not in [{lower[j]}, {upper[j]}]"
        )


def check_integers(name: str, points: Floats, is_integer: Booleans) -> None:
    if (fractional := is_integer & (points != np.rint(points))).any():
        i, j = np.argwhere(fractional)[0]
        raise ValueError(f"{name}[{i}] is not whole in the integer variable {j}: {points[i, j]}")


def starting_point(x0: ArrayLike, box: Floats, is_integer: Booleans) -> Floats:
    """`x0` with its integer variables rounded, as in SciPy. `box` holds the unrounded bounds."""
    given, shape = as_floats(x0), is_integer.shape
    if given is None or (point := np.atleast_1d(given)).shape != shape:
        found = repr(x0) if given is None else f"the shape {given.shape}"
        raise ValueError(f"x0 must hold one number for each variable, {shape}; got {found}")
    check_inside("x0", point, *box)
    nearest = np.clip(np.rint(point), np.ceil(box[0]), np.floor(box[1])) + 0.0
    return np.where(is_integer, nearest, point)


def generator_of(rng: Any) -> np.random.Generator:
    """A generator of our own, so that nobody else advances it and its state has one format."""
    try:
        return np.random.default_rng(np.random.default_rng(rng).integers(2**63, size=4))
    except (TypeError, ValueError) as error:
        raise ValueError(
            f"rng must be None, a seed that is not negative, or a Generator; got {rng!r}"
        ) from error


def check_fits(name: str, count: int, dimension: int) -> None:
    """Refuse a number of points that the archive could not keep."""
    size = count * _bytes_of_a_point(dimension)
    need = f"{name} {count:,} needs an archive of {size / 1e9:,.1f} GB"
    if size > (available := _physical_memory()):
        raise ValueError(f"{need}, but this machine has {available / 1e9:,.1f} GB of memory")
    if count > MOST_POINTS:
        raise ValueError(f"{need}, but an archive holds at most {MOST_POINTS:,} points")


def points_that_fit(dimension: int) -> float:
    return _physical_memory() / _bytes_of_a_point(dimension)


def _bytes_of_a_point(dimension: int) -> int:
    return 8 * dimension + 17  # With its value, a flag and two hash slots.


@cache
def _physical_memory() -> float:
    try:
        return os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    except (AttributeError, ValueError):  # Windows does not tell.
        return np.inf


def with_hints(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    @wraps(function)
    def hinting(*arguments: Arguments.args, **options: Arguments.kwargs) -> Result:
        if hints := [f"for {name}, {HINTS[name]}" for name in options if name in HINTS]:
            raise TypeError(f"cnrga lacks an option of SciPy's DE: {'; '.join(hints)}")
        return function(*arguments, **options)

    return hinting


def args_of(func: Callable[..., object], args: Any) -> tuple[Any, ...]:
    """The further arguments of `func`. A single one need not be in a tuple."""
    if isinstance(args, tuple | list):
        return tuple(args)
    if args is None and _takes(func, None):
        return ()
    if not (isinstance(args, range) or getattr(args, "ndim", 0) > 0):
        return (args,)
    # SciPy's DE unpacks an array, while its local solvers hand it on whole.
    if not _takes(func, None, *[None] * min(len(args), MOST_ARGS)):
        return (args,)
    if not _takes(func, None, None):
        return tuple(args)
    raise ValueError(
        "args is an array, which func could take whole or unpacked: "
        "write args=(array,) for the one, or args=tuple(array) for the other"
    )


def callback_of(callback: Callable[..., object] | None) -> Callable[[OptimizeResult], bool] | None:
    """The callback as a function that takes the result so far, and says whether to stop."""
    if callback is None:
        return None
    if not callable(callback):
        raise TypeError(f"callback must be callable; got {callback!r}")
    by_name = not _takes(callback, None)
    if by_name and not _takes(callback, intermediate_result=None):
        raise TypeError(ONE_ARGUMENT)

    def should_stop(result: OptimizeResult) -> bool:
        try:
            return bool(callback(intermediate_result=result) if by_name else callback(result))
        except StopIteration:
            return True
        except Exception as error:
            if _takes(callback, None, convergence=None):
                add_note(error, ONE_ARGUMENT)
            raise

    return should_stop


def _takes(function: Callable[..., object], *arguments: None, **names: None) -> bool:
    try:
        inspect.signature(function, follow_wrapped=False).bind(*arguments, **names)
    except TypeError:
        return False
    except ValueError:  # Some built-in functions have no signature.
        pass
    return True
