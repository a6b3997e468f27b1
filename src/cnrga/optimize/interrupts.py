"""Ctrl-C waits while our own code runs.

Inside numba it would turn into a SystemError or get lost, and between two of our lines it would
leave the archive half changed.
"""

import _signal as signal  # type: ignore[import-not-found]  # `signal` takes ten times as long.
from collections.abc import Callable
from threading import get_ident, main_thread
from types import FrameType
from typing import Any, TypeVar

Given = TypeVar("Given")
Result = TypeVar("Result")


class InterruptGuard:
    """Defers a first Ctrl-C until the block ends or calls the user's code, but never a second."""

    def __enter__(self) -> None:
        self.deferring, self.received, self.thread = True, False, get_ident()
        self.handler: Any = signal.getsignal(signal.SIGINT)
        if callable(self.handler) and self.thread == main_thread().ident:
            signal.signal(signal.SIGINT, self)

    def __exit__(self, *_: object) -> None:
        self.deferring = False
        if signal.getsignal(signal.SIGINT) is self:
            signal.signal(signal.SIGINT, self.handler)
        self.deliver()

    def __call__(self, number: int, frame: FrameType | None) -> None:
        if self.deferring and not self.received:
            self.received = True
        else:
            self.handler(number, frame)

    def deliver(self) -> None:
        self.deferring = False
        if self.received:
            self.received = False
            self.handler(signal.SIGINT, None)


def interruptible(function: Callable[[Given], Result], argument: Given) -> Result:
    """Call the user's code, which Ctrl-C interrupts as usual."""
    guard = signal.getsignal(signal.SIGINT)
    if not (isinstance(guard, InterruptGuard) and guard.thread == get_ident() and guard.deferring):
        return function(argument)
    try:
        guard.deliver()
        return function(argument)
    finally:
        guard.deferring = True
