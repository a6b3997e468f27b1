"""Every use of numba's private parts. Each function does without, if a release drops its part."""

from contextlib import suppress
from typing import Any

import numba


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
