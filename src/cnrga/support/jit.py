"""How kernels are compiled."""

import zlib
from collections.abc import Callable
from contextlib import suppress
from functools import cache, partial
from pathlib import Path
from typing import Any, TypeVar, cast, overload

import numba
from numba.core.caching import FunctionCache

from cnrga.support.import_scanner import sources

Function = TypeVar("Function", bound=Callable[..., Any])
LIGHT: dict[str, Any] = {"error_model": "numpy", "forceinline": True, "_nrt": False}

if numba.config.DISABLE_JIT:
    raise ImportError("cnrga's kernels exist only compiled: unset NUMBA_DISABLE_JIT")


class _Cache(FunctionCache):  # type: ignore[misc]
    """A cache that is damaged, or on a full disk, costs a compilation and no more."""

    def load_overload(self, *arguments: Any) -> Any:
        try:
            return super().load_overload(*arguments)
        except Exception:
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, *arguments: Any) -> None:
        with suppress(Exception):
            super().save_overload(*arguments)


@overload
def kernel(function: Function, /) -> Function: ...
@overload
def kernel(**options: Any) -> Callable[[Function], Function]: ...
def kernel(function: Any = None, /, **options: Any) -> Any:
    """Compile with numba, cached beside the source or else in the user's cache folder."""
    if function is None:
        return partial(kernel, **options)
    # numba names the cache after the function and checks only the function's own file, so a
    # change to a kernel that this one calls would go unnoticed.
    function.__qualname__ += f"_{_fingerprint(function.__module__):08x}"
    compiled = numba.njit(function, **{"error_model": "numpy", **options})
    with suppress(RuntimeError):  # Neither folder is writable: compile in every process.
        compiled._cache = _Cache(function)
    return compiled


def light_kernel(function: Function) -> Function:
    """A part of other kernels, inlined and cached with them.

    It must make no array: references are not counted, which would cost more than most parts do.
    """
    return cast(Function, numba.njit(function, **LIGHT))


def switch(*parts: Callable[..., Any]) -> Callable[..., Any]:
    """A part that calls `parts[number](*arguments)` when it is given the number and the arguments.

    numba cannot cache a kernel that takes a function, so kernels take its number.
    """
    *earlier, last = parts
    own, others = len(earlier), switch(*earlier) if earlier else None

    def only(number: int, *arguments: Any) -> Any:
        return last(*arguments)

    def either(number: int, *arguments: Any) -> Any:
        return last(*arguments) if number == own else others(number, *arguments)  # type: ignore[misc]

    return light_kernel(either if earlier else only)


@cache
def _fingerprint(module: str) -> int:
    files = sources(module, follow=_is_ours).values()
    return zlib.crc32(b"".join(file.read_bytes() for file in files))


def _is_ours(name: str) -> bool:
    """cnrga, or a module of the working folder."""
    return name == "cnrga" or Path(name).is_dir() or Path(f"{name}.py").is_file()
