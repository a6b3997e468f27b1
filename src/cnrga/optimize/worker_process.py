"""A worker process, and how the objective reaches it and its exceptions come back."""

import ctypes
import gc
import io
import os
import random
import secrets
import signal
import sys
import sysconfig
import threading
import time
import traceback
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property, lru_cache
from importlib.machinery import ModuleSpec, SourceFileLoader
from importlib.util import spec_from_file_location
from multiprocessing.connection import Connection
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple

import cloudpickle
import numpy as np

from cnrga.support.arrays import Floats
from cnrga.support.objective import Objective, add_note


class PortableObjective:
    """It pickles by value, so lambdas and closures reach any worker."""

    def __init__(self, objective: Objective) -> None:
        self.batch = objective

    def __call__(self, point: Floats) -> float:
        """For a user's `map`. Errors are wrapped, as a pool hangs if it cannot unpickle one."""
        try:
            return float(self.batch(point[None])[0])
        except BaseException as error:
            raise Failure(error) from None

    @cached_property
    def pickled(self) -> bytes:
        try:
            return bytes(cloudpickle.dumps(self.batch))
        except Exception as error:
            raise ValueError(
                f"workers cannot get func and args, which cannot be pickled: {error}. "
                "Open handles inside func, or use threads: workers=ThreadPoolExecutor().map"
            ) from error

    def __reduce__(self) -> tuple[Any, ...]:
        return unpickled, (self.pickled,)


@lru_cache(maxsize=1)  # A pool's map sends the objective with every task.
def unpickled(pickled: bytes) -> PortableObjective:
    return PortableObjective(cloudpickle.loads(pickled))


class PickledValue(NamedTuple):
    type_name: str  # Tells apart two values that cannot be pickled.
    pickled: bytes | None  # None for a handle, such as a lock or a pool of threads.


class UserModules:
    """The loaded files that belong neither to Python nor to an installed package.

    A worker that imports them anew gets the variables that the caller has set in them. There this
    is a finder for `sys.meta_path`, so that nothing is imported needlessly.
    """

    def __init__(self) -> None:
        own = {name: module for name, module in sys.modules.copy().items() if _is_own(name, module)}
        for name, module in own.items():
            if getattr(module.__spec__, "_initializing", False):  # Its import would start workers.
                raise ValueError(f"workers cannot start while {name} is being imported")
        self.files = {name: str(module.__file__) for name, module in own.items()}
        self.values = {
            name: {path: _pickled(thing) for path, thing in _variables(module)}
            for name, module in own.items()
        }

    def find_spec(self, name: str, *_: object) -> ModuleSpec | None:
        if name not in self.files:
            return None
        values = self.values[name]

        class Loader(SourceFileLoader):
            def exec_module(self, module: ModuleType) -> None:
                super().exec_module(module)
                _restore(module, values)

        return spec_from_file_location(name, loader=Loader(name, self.files[name]))


def _is_own(name: str, module: object) -> bool:
    if type(module) is not ModuleType or name.partition(".")[0] in ("cnrga", "__main__"):
        return False
    file = Path(vars(module).get("__file__") or "")
    return (
        name == module.__name__
        and file.suffix == ".py"
        and not {"site-packages", "dist-packages"} & set(file.parts)
        and not file.is_relative_to(sysconfig.get_path("stdlib"))
    )


def _variables(module: ModuleType) -> Iterator[tuple[tuple[str, ...], Any]]:
    """The module's variables and its classes' data attributes, each with its path of names."""
    for name, thing in vars(module).copy().items():
        if not name.startswith("__") and not isinstance(thing, ModuleType):
            yield (name,), thing
        if isinstance(thing, type) and thing.__module__ == module.__name__:
            for member, value in vars(thing).items():
                if not member.startswith("_") and not hasattr(value, "__get__"):
                    yield (name, member), value


def _pickled(thing: object) -> PickledValue:
    with suppress(Exception):
        return PickledValue(type(thing).__name__, cloudpickle.dumps(thing))
    return PickledValue(type(thing).__name__, None)


def _restore(module: ModuleType, values: dict[tuple[str, ...], PickledValue]) -> None:
    """What has not changed stays as imported, and so keeps its identity."""
    imported = {path: _pickled(thing) for path, thing in _variables(module)}
    for path, value in values.items():
        if value == imported.get(path):
            continue
        if value.pickled is None:
            raise ValueError(f"{'.'.join([module.__name__, *path])} cannot be pickled")
        owner = getattr(module, path[0]) if len(path) > 1 else module
        setattr(owner, path[-1], cloudpickle.loads(value.pickled))


Payload = PortableObjective | tuple[bytes, UserModules]
PR_SET_PDEATHSIG = 1  # Linux's prctl option: send this process a signal when its parent ends.
WATCH_SECONDS = 0.5  # How often a worker and its caller check that the other is alive.


def serve(pipe: Connection, objective: Payload, caller: int) -> None:
    """Answer None when ready, and then each array of points with its values, until None arrives."""
    signal.signal(signal.SIGINT, lambda *_: None)  # The caller gets Ctrl-C too, and ends us.
    _exit_with_caller(caller)
    with suppress(EOFError):
        try:
            if not isinstance(objective, PortableObjective):  # A new Python gets a pickle.
                pickled, modules = objective
                sys.meta_path.insert(0, modules)
                objective = unpickled(pickled)
            _reseed()
            files = written_files()
            pipe.send(None)
        except BaseException as error:
            pipe.send(Failure(ValueError(f"workers cannot load func and args: {error!r}")))
            return
        while (points := pipe.recv()) is not None:
            try:
                try:
                    values = objective.batch(points)
                finally:
                    flush(files)  # A worker ends without closing them, and may be killed.
                pipe.send(values)
            except BaseException as error:
                pipe.send(Failure(error))


def written_files() -> list[Any]:
    """The plain files that are open for writing. Processes cannot share a compressed one."""
    files = []
    for thing in gc.get_objects():
        with suppress(ValueError):  # It is detached from its file.
            buffer = thing.buffer if type(thing) is io.TextIOWrapper else thing
            if type(buffer) is io.BufferedWriter and type(buffer.raw) is io.FileIO:
                files.append(thing)
    return files


def flush(files: list[Any]) -> None:
    for file in files:
        with suppress(ValueError, OSError):  # It is closed, or nobody reads the pipe.
            file.flush()


def _exit_with_caller(caller: int) -> None:
    def watch() -> None:
        while os.getppid() == caller:
            time.sleep(WATCH_SECONDS)
        os._exit(1)

    if sys.platform == "linux":  # Unlike a thread, this works while func holds the GIL.
        ctypes.CDLL(None).prctl(PR_SET_PDEATHSIG, signal.SIGKILL)
    threading.Thread(target=watch, daemon=True).start()


def _reseed() -> None:
    """Every worker has the same copy of each generator, and would replay the others' numbers."""
    for thing in gc.get_objects():
        kind = type(thing)  # `isinstance` would wake a lazy proxy.
        if kind in (random.Random, np.random.RandomState):
            with suppress(TypeError):  # A RandomState around a modern generator, reseeded below.
                thing.seed()
        elif issubclass(kind, np.random.BitGenerator) and kind.__module__.startswith("numpy."):
            thing.state = kind().state
        elif kind is np.random.SeedSequence:  # It keeps its own numbers, but spawns other children.
            thing.__init__(**thing.state | {"n_children_spawned": secrets.randbits(31)})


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
