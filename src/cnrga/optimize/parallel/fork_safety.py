"""Whether forking is safe. A fork lacks the caller's other threads, and hangs if it needs one."""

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
HARMLESS = {"IPython", "ipykernel", "debugpy", "pydevd", "_pydevd_bundle", "tqdm"}


def should_fork() -> bool:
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
