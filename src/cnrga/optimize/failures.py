"""Carries an exception of the user's function out of a worker."""

import traceback
from contextlib import suppress
from typing import Any

import cloudpickle

from cnrga.support.objective import add_note


class Failure(Exception):
    """Holds an exception, and takes it to another process even if it cannot be unpickled."""

    def __init__(self, error: BaseException) -> None:
        super().__init__()
        self.error = error

    def __reduce__(self) -> tuple[Any, ...]:
        error, frames = self.error, traceback.format_tb(self.error.__traceback__)
        add_note(error, f"In the worker (most recent call last):\n{''.join(frames).rstrip()}")
        copies = []
        for form in (error, _WithoutInit(error)):
            with suppress(Exception):
                copies.append(cloudpickle.dumps(form))
        return _unpickle_failure, (copies, _summary(error), error.__notes__)


class _WithoutInit:
    """Pickles as a copy of the exception that bypasses its `__init__`."""

    def __init__(self, error: BaseException) -> None:
        self.error = error

    def __reduce__(self) -> tuple[Any, ...]:
        attributes = {}
        for name, value in vars(self.error).items():
            with suppress(Exception):  # What cannot be pickled, such as a lock, is left out.
                attributes[name] = cloudpickle.dumps(value)
        return _rebuild, (type(self.error), self.error.args, attributes)


def _rebuild(kind: type[BaseException], args: Any, attributes: dict[str, bytes]) -> BaseException:
    error = kind.__new__(kind)
    object.__setattr__(error, "args", args)
    vars(error).update({name: cloudpickle.loads(value) for name, value in attributes.items()})
    return error


def _unpickle_failure(copies: list[bytes], summary: str, notes: list[str]) -> Failure:
    """The first copy with the original's name and text, or else a RuntimeError that quotes them."""
    error: BaseException = RuntimeError(summary)
    for copy in copies:
        with suppress(Exception):
            if _summary(candidate := cloudpickle.loads(copy)) == summary:
                error = candidate
                break
    vars(error)["__notes__"] = notes
    return Failure(error)


def _summary(error: BaseException) -> str:
    with suppress(Exception):
        return f"{type(error).__name__}: {error}"
    return type(error).__name__
