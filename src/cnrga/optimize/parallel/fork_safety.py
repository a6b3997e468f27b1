"""Whether a fork is safe. It lacks the caller's other threads, and hangs if it waits for one."""

import multiprocessing
import os
import sys
import threading
import traceback
import warnings
from contextlib import suppress
from pathlib import Path

CAN_FORK = sys.platform == "linux"
# No objective waits for the threads of a notebook, a debugger or a progress bar.
BYSTANDERS = {"IPython", "ipykernel", "debugpy", "pydevd", "_pydevd_bundle", "tqdm"}


def should_fork() -> bool:
    if not CAN_FORK or multiprocessing.get_start_method(allow_none=True) not in (None, "fork"):
        return False
    others = [
        thread for thread in threading.enumerate() if thread is not threading.current_thread()
    ]
    if not all(map(_is_bystander, others)):
        return False
    # Some libraries stop their threads for a fork, as NumPy's BLAS does. A trial shows which stay.
    with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
        if not (child := os.fork()):
            os._exit(0)
    with suppress(ChildProcessError):  # The caller ignores SIGCHLD.
        os.waitpid(child, 0)
    known = {str(thread.native_id) for thread in threading.enumerate()}
    with suppress(OSError):
        tasks = [task for task in Path("/proc/self/task").iterdir() if task.name not in known]
        return all(
            (task / "comm").read_text().startswith("ZMQbg") for task in tasks
        )  # A notebook's.
    return False


def _is_bystander(thread: threading.Thread) -> bool:
    frame = sys._current_frames().get(thread.ident or 0)
    stack = traceback.walk_stack(frame) if frame else ()
    return any(f.f_globals.get("__name__", "").partition(".")[0] in BYSTANDERS for f, _ in stack)
