"""Support for code written for SciPy's `differential_evolution`: callbacks and error hints."""

import inspect
from collections.abc import Callable
from functools import wraps
from typing import Any, ParamSpec, TypeVar

from scipy.optimize import OptimizeResult

from cnrga.support.objective import add_note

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
