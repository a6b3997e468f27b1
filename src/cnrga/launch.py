"""Start a job of the workflow, and see to it that its log tells how it ended.

python -m cnrga.launch LOG MODULE [ARGUMENT ...]

It calls the module's `main` with the arguments, in a process of its own.
"""

import atexit
import faulthandler
import gc
import mmap
import os
import signal
import sys
from importlib import import_module

DONE = "Done."  # The last line of the log of a job that succeeded.
THREADS = "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"


def launch(log: str, module: str, *arguments: str) -> None:
    descriptor = os.open(log, os.O_WRONLY | os.O_CREAT | os.O_TRUNC | os.O_APPEND, 0o666)
    has_returned = mmap.mmap(-1, 1)  # Shared with the child, which may end without a word.
    if not (child := os.fork()):
        for stream in (1, 2):
            os.dup2(descriptor, stream)
        try:
            return _work(module, arguments)
        finally:
            has_returned[0] = True
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The child gets it too.
    status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    if status < 0:
        ending = f"The process was killed by {signal.Signals(-status).name}."
    elif not has_returned[0]:
        ending = f"The code ended the process, with the status {status}."
    else:
        ending = "Failed." if status else DONE
    os.write(descriptor, f"{ending}\n".encode())
    sys.exit(ending != DONE)


def _work(module: str, arguments: tuple[str, ...]) -> None:
    os.environ |= dict.fromkeys(THREADS, "1")
    faulthandler.enable()
    # Imports make many objects and no garbage. Looking for it takes a third of a short job.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)  # Spares the last search, just before the process ends.
    try:
        import_module(module).main(*arguments)
    except (ValueError, OSError) as error:
        sys.exit(f"cnrga: {error}")


if __name__ == "__main__":
    try:
        launch(*sys.argv[1:])
    except OSError as error:
        sys.exit(f"cnrga: cannot write {sys.argv[1]}: {error.strerror}")
