"""A worker process: it evaluates the points that arrive, for as long as its caller lives."""

import ctypes
import gc
import io
import os
import random
import secrets
import signal
import sys
import threading
import time
from contextlib import suppress
from multiprocessing.connection import Connection
from typing import Any

import numpy as np

from cnrga.optimize.failures import Failure
from cnrga.optimize.objective import PortableObjective, unpickled
from cnrga.optimize.parallel.user_modules import UserModules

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
