"""One writer for each checkpoint. The system frees the lock of a run that is killed."""

import errno
import os
import sys
import threading
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

_held: set[tuple[int, Path]] = set()  # Process and path: file locks do not separate threads.
_held_mutex = threading.Lock()


class CheckpointLock:
    """Locks a hidden file beside `path`, since saving replaces the checkpoint itself."""

    def __init__(self, path: Path) -> None:
        self.path, self.lock_path = path, path.with_name(f".{path.name}.lock")
        self.key = os.getpid(), path

    def __enter__(self) -> None:
        self.path.parent.mkdir(parents=True, exist_ok=True)
        with _held_mutex:
            if self.key in _held or not (file := self._open_locked()):
                raise RuntimeError(
                    f"the checkpoint {self.path} is in use by another run: give each its own file"
                )
            self.file = file
            _held.add(self.key)

    def __exit__(self, *_: object) -> None:
        with _held_mutex:
            with suppress(OSError):
                self.lock_path.unlink()
            self.file.close()
            _held.remove(self.key)

    def _open_locked(self) -> BinaryIO | None:
        while _lock(file := self.lock_path.open("ab")):
            with suppress(FileNotFoundError):  # Its last holder may have removed it meanwhile.
                if os.path.samestat(os.fstat(file.fileno()), self.lock_path.stat()):
                    return file
            file.close()
        file.close()
        return None


def _lock(file: BinaryIO) -> bool:
    """False if another process has the lock. Where the file system has no locks, runs go on."""
    if sys.platform != "win32":
        import fcntl

        try:
            fcntl.lockf(file, fcntl.LOCK_EX | fcntl.LOCK_NB)  # Unlike `flock`, no fork inherits it.
        except OSError as error:
            return error.errno not in (errno.EACCES, errno.EAGAIN)
    return True
