"""Ctrl-C waits while our own code runs, and so do other signals that have a handler in Python.

Inside numba, a handler's exception would turn into a SystemError or get lost. Between two of our
lines, it would leave the archive half changed.
"""

import _signal as signal  # type: ignore[import-not-found]  # `signal` takes ten times as long.
from collections.abc import Callable
from threading import get_ident, main_thread
from types import FrameType
from typing import Any, ClassVar, TypeVar

Given = TypeVar("Given")
Result = TypeVar("Result")

# Those by which a user, a time limit or a cluster's scheduler ends a run.
_NAMES = "INT", "ALRM", "VTALRM", "PROF", "TERM", "HUP", "USR1", "USR2", "XCPU"
SIGNALS = [getattr(signal, f"SIG{name}") for name in _NAMES if hasattr(signal, f"SIG{name}")]


class InterruptGuard:
    """Defers signals until the block ends or calls the user's code, but never a second Ctrl-C."""

    innermost: ClassVar["InterruptGuard | None"] = None  # Of the main thread, which gets signals.

    def __enter__(self) -> None:
        self.deferring, self.thread = True, get_ident()
        self.received: list[int] = []
        self.handlers: dict[int, Any] = {}
        if self.thread == main_thread().ident:
            self.outer, InterruptGuard.innermost = InterruptGuard.innermost, self
            for number in SIGNALS:
                if callable(handler := signal.getsignal(number)):
                    self.handlers[number] = handler
                    signal.signal(number, self)

    def __exit__(self, *_: object) -> None:
        if InterruptGuard.innermost is self:
            InterruptGuard.innermost = self.outer
        for number, handler in self.handlers.items():
            if signal.getsignal(number) is self:
                signal.signal(number, handler)
        self.deliver()

    def __call__(self, number: int, frame: FrameType | None) -> None:
        if not self.deferring or (number == signal.SIGINT and number in self.received):
            self.handlers[number](number, frame)
        elif number not in self.received:
            self.received.append(number)

    def deliver(self) -> None:
        self.deferring = False
        while self.received:
            number = self.received.pop(0)
            self.handlers[number](number, None)


def interruptible(function: Callable[[Given], Result], argument: Given) -> Result:
    """Call the user's code, which a signal interrupts as usual."""
    guard = InterruptGuard.innermost
    if not (guard and guard.thread == get_ident() and guard.deferring):
        return function(argument)
    try:
        guard.deliver()
        return function(argument)
    finally:
        guard.deferring = True
