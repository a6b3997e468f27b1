"""The one way in which kernels are compiled."""

from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar, cast, overload

import numba

Function = TypeVar("Function", bound=Callable[..., Any])


@overload
def kernel(function: Function, /) -> Function: ...
@overload
def kernel(**options: Any) -> Callable[[Function], Function]: ...
def kernel(function: Any = None, /, **options: Any) -> Any:
    """Compile with numba, cached beside the source or else in the user's cache folder."""
    if function is None:
        return partial(kernel, **options)
    options = {"error_model": "numpy", **options}
    try:
        return cast(Any, numba.njit(function, cache=True, **options))
    except RuntimeError:  # Neither folder is writable: compile in every process.
        return numba.njit(function, **options)
