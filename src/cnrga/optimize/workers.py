"""Evaluating points in parallel: in a pool of our own processes, or through the user's `map`.

loky starts the processes that are not forked. Its pool is not used, because its workers outlive a
killed caller, and because it cannot tell which points a dead worker had.
"""

import multiprocessing
import numbers
import os
import sys
import threading
import traceback
import warnings
from collections.abc import Callable, Iterable
from concurrent.futures.process import BrokenProcessPool
from contextlib import AbstractContextManager, nullcontext, suppress
from functools import partial
from multiprocessing.connection import Connection, wait
from pathlib import Path
from typing import Any

import numpy as np

from cnrga.optimize.worker_process import (
    WATCH_SECONDS,
    Failure,
    Payload,
    PortableObjective,
    UserModules,
    flush,
    serve,
    written_files,
)
from cnrga.support.arrays import Floats, Integers
from cnrga.support.objective import Objective, checked_values, describe_points

Evaluate = Callable[[Floats], Floats]
MapLike = Callable[[Callable[[Floats], float], Iterable[Floats]], Iterable[float]]
TASKS_PER_WORKER = 4  # More than one evens out evaluations of unequal length.
SECONDS_TO_END = 2

CAN_FORK = sys.platform == "linux"
# No objective waits for the threads of a notebook, a debugger or a progress bar.
HARMLESS = {"IPython", "ipykernel", "debugpy", "pydevd", "_pydevd_bundle", "tqdm"}


def evaluator(
    objective: Objective, workers: int | MapLike, population: int, largest_batch: int
) -> AbstractContextManager[Evaluate]:
    if callable(workers):
        return nullcontext(partial(_mapped, workers, PortableObjective(objective)))
    if not isinstance(workers, numbers.Integral) or not (workers >= 1 or workers == -1):
        raise ValueError(
            f"workers must be a positive integer, -1 or a map-like callable; got {workers!r}"
        )
    if workers == 1:
        return nullcontext(objective)
    count = _cores() if workers == -1 else int(workers)
    # The default population must not follow the workers, or they would change the result.
    if count > population:
        warnings.warn(
            f"only {population} of {count} workers have a point to evaluate in each generation: "
            f"set population={count} to use them all",
            stacklevel=4,  # The caller of minimize.
        )
    return WorkerPool(PortableObjective(objective), min(count, largest_batch))


def _cores() -> int:
    """The number that this process may use: on a cluster, fewer than the machine has."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _loky() -> Any:
    """loky's backend. Its import replaces start methods that joblib has under the same names."""
    methods = getattr(multiprocessing.context, "_concrete_contexts", {})
    theirs = dict(methods)
    import loky.backend.utils

    methods.update(theirs)
    return loky.backend


def _mapped(workers: MapLike, objective: PortableObjective, points: Floats) -> Floats:
    try:
        values = list(workers(objective, points.copy()))
    except Failure as failure:
        error = failure.error
    else:
        return checked_values("workers must return", values, len(points))
    raise error  # Outside `except`, or its traceback would show the wrapper too.


class WorkerPool:
    def __init__(self, objective: PortableObjective, count: int) -> None:
        self.objective, self.count = objective, count
        self.processes: dict[Connection, Any] = {}

    def __enter__(self) -> Evaluate:
        try:
            self._start()
        except BaseException:
            self._kill()
            raise
        return self.evaluate

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> None:
        try:
            if kind is None:  # Let them flush what func has written.
                for pipe in self.processes:
                    with suppress(OSError):
                        pipe.send(None)
                for process in self.processes.values():
                    process.join(SECONDS_TO_END)
        finally:
            self._kill()

    def evaluate(self, points: Floats) -> Floats:
        tasks = min(self.count * TASKS_PER_WORKER, len(points))
        waiting = np.array_split(np.arange(len(points)), tasks)[::-1]
        values = np.empty(len(points))
        busy: dict[Connection, Integers] = {}
        while waiting or busy:
            for pipe in self.processes:
                if waiting and pipe not in busy:
                    busy[pipe] = waiting.pop()
                    with suppress(OSError):  # A dead worker is reported when its answer is due.
                        pipe.send(points[busy[pipe]])
            pipe = self._first_to_answer(list(busy))
            rows = busy.pop(pipe)
            values[rows] = self._answer(pipe, points[rows])
        return values

    def _start(self) -> None:
        if multiprocessing.current_process().daemon:
            raise ValueError(
                "workers must be 1 here, or the map of a thread pool: a worker of "
                "multiprocessing.Pool may start no process"
            )
        if should_fork():  # A fork needs no pickle, and starts at once.
            return self._launch(multiprocessing.get_context("fork"), self.objective)
        try:
            context = _loky().context.LokyContext()
            return self._launch(context, (self.objective.pickled, UserModules()))
        except ValueError:  # func cannot be sent, so a fork is the only way left.
            if not CAN_FORK:
                raise
        self._kill()
        return self._launch(multiprocessing.get_context("fork"), self.objective)

    def _launch(self, context: Any, payload: Payload) -> None:
        flush(written_files())  # Or each fork would write what they hold once more.
        for _ in range(self.count):
            try:
                ours, theirs = multiprocessing.Pipe()
                with theirs:
                    process = context.Process(target=serve, args=(theirs, payload, os.getpid()))
                    process.start()
            except OSError as error:
                raise OSError(f"{self.count} workers cannot be started: {error}") from error
            self.processes[ours] = process
        for pipe in self.processes:
            self._answer(self._first_to_answer([pipe]), None)

    def _first_to_answer(self, pipes: list[Connection]) -> Connection:
        while True:
            ready = wait(pipes, WATCH_SECONDS)
            for pipe in pipes:  # A child of a dead worker may still hold its pipe open.
                if pipe in ready or not self.processes[pipe].is_alive():
                    return pipe

    def _answer(self, pipe: Connection, points: Floats | None) -> Any:
        try:
            if not pipe.poll():
                raise EOFError
            answer = pipe.recv()
        except (EOFError, OSError):
            self.processes[pipe].join(SECONDS_TO_END)
            place = "its start" if points is None else describe_points(points)
            code = self.processes[pipe].exitcode
            raise BrokenProcessPool(
                f"one of the workers died, with the exit code {code}, at {place}"
            ) from None
        if isinstance(answer, Failure):
            raise answer.error
        return answer

    def _kill(self) -> None:
        """Kill the workers, which cannot refuse, and any processes that func has started."""
        while self.processes:
            pipe, process = self.processes.popitem()
            if process.is_alive():
                _loky().utils.kill_process_tree(process)
            pipe.close()


def should_fork() -> bool:
    """A fork lacks the caller's other threads, and hangs if it needs one."""
    if not CAN_FORK or multiprocessing.get_start_method(allow_none=True) not in (None, "fork"):
        return False
    others = set(threading.enumerate()) - {threading.current_thread()}
    if not all(map(_is_harmless, others)):
        return False
    # Some libraries stop their threads for a fork, as NumPy's BLAS does. A trial shows which stay.
    with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
        if not (child := os.fork()):
            os._exit(0)
    with suppress(ChildProcessError):  # The caller ignores SIGCHLD.
        os.waitpid(child, 0)
    known = {str(thread.native_id) for thread in threading.enumerate()}
    with suppress(OSError):
        native = [task for task in Path("/proc/self/task").iterdir() if task.name not in known]
        # ZMQbg threads carry a notebook's messages, so they are harmless too.
        return all((task / "comm").read_text().startswith("ZMQbg") for task in native)
    return False


def _is_harmless(thread: threading.Thread) -> bool:
    frame = sys._current_frames().get(thread.ident or 0)
    stack = traceback.walk_stack(frame) if frame else ()
    return any(f.f_globals.get("__name__", "").partition(".")[0] in HARMLESS for f, _ in stack)
