"""How kernels are compiled.

Three functions use private parts of numba. Each does without, if a release drops its part.
"""

import zlib
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

from cnrga.support.import_scanner import sources

Function = TypeVar("Function", bound=Callable[..., Any])


def without_reference_counts() -> dict[str, bool]:
    """The option of `njit` that turns them off. They cost time, and change no result."""
    with suppress(AttributeError):
        if numba.core.cpu.CPUTargetOptions._nrt:
            return {"_nrt": False}
    return {}


def target_processor() -> tuple[str, str]:
    """The name and the features ("+avx2,-avx512f") of the processor that numba compiles for."""
    with suppress(AttributeError, TypeError, ValueError):
        _, name, features = numba.core.registry.cpu_target.target_context.codegen().magic_tuple()
        return name, features
    return "generic", ""


def tolerate_cache_errors(compiled: Any) -> None:
    """Let a cache that is damaged, or on a full disk, cost a compilation. numba would raise."""

    def load_or_discard(*arguments: Any) -> Any:
        with suppress(Exception):
            return load(*arguments)
        with suppress(OSError):
            discard()
        return None

    def save_if_possible(*arguments: Any) -> None:
        with suppress(Exception):
            save(*arguments)

    with suppress(AttributeError):
        cache = compiled._cache
        load, save, discard = cache.load_overload, cache.save_overload, cache.flush
        cache.load_overload, cache.save_overload = load_or_discard, save_if_possible


LIGHT: dict[str, Any] = {"error_model": "numpy", "forceinline": True, **without_reference_counts()}
_USUAL_CACHE: str = numba.config.CACHE_DIR

if numba.config.DISABLE_JIT:
    raise ImportError("cnrga's kernels exist only compiled: unset NUMBA_DISABLE_JIT")


def kernel(function: Function) -> Function:
    """Compile with numba, cached beside the source or else in the user's cache folder."""
    # numba names the cache after the function and checks only the function's own file, so a
    # change to a kernel that this one calls would go unnoticed without a digest in the name.
    function.__qualname__ += f"_{_fingerprint(function.__module__):08x}"
    try:
        with _cache_in(_USUAL_CACHE):
            compiled = numba.njit(function, error_model="numpy", cache=True)
    except RuntimeError:  # Neither folder is writable: compile in every process.
        return cast(Function, numba.njit(function, error_model="numpy"))
    tolerate_cache_errors(compiled)
    return cast(Function, compiled)


def cache_of_others(folder: Path) -> AbstractContextManager[None]:
    """Where numba caches the functions that other code defines meanwhile, but not our kernels."""
    return _cache_in(str(folder.resolve()))


@contextmanager
def _cache_in(folder: str) -> Iterator[None]:
    before, numba.config.CACHE_DIR = numba.config.CACHE_DIR, folder
    try:
        yield
    finally:
        numba.config.CACHE_DIR = before


def light_kernel(function: Function) -> Function:
    """A helper of other kernels, inlined and cached with them.

    It must make no array: references are not counted, which would cost more than most helpers.
    """
    return cast(Function, numba.njit(function, **LIGHT))


def switch(*choices: Callable[..., Any]) -> Callable[..., Any]:
    """A light kernel of `(number, *arguments)` that calls `choices[number](*arguments)`.

    numba cannot cache a kernel that takes a function, so kernels take its number.
    """
    *earlier, last = choices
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
