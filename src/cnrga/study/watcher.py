"""The files that a user's code opens during a job. A change to one outdates its runs.

That catches the rare change which shows only later in a run than `replay` looks.
"""

import os
import sys
import time
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, Self

from cnrga.study.code_digest import SITES, digest, file_digest, libraries
from cnrga.support.files import PACKAGE, matching

_CACHES = {"__pycache__", ".snakemake", ".nbi", ".nbc"}
_READS = {"open", "sqlite3.connect", "ctypes.dlopen", "os.listdir", "os.scandir"}


class Inputs:
    """Watches the process through Python's audit events, for as long as it is entered."""

    def __init__(self, packages: Iterable[str]) -> None:
        """`packages` are those of the config's callables."""
        self.packages, self.folder, self.began = set(packages), Path.cwd(), time.time()
        self.loaded, self.watching = set(sys.modules), False
        self.read: dict[Path, str | None] = {}  # None for what the job itself has made.
        self.writable: set[Path] = set()  # These are inputs unless the job changes them.
        sys.addaudithook(self._hear)

    def __enter__(self) -> Self:
        self.watching = True
        return self

    def __exit__(self, *_: object) -> None:
        self.watching = False

    def states(self) -> dict[str, str]:
        """Each one's `input_state` when it was read."""
        for source in self._users_modules():
            self.read.setdefault(source, input_state(source))
        return {
            # The working folder may be renamed.
            str(path.relative_to(self.folder) if path.is_relative_to(self.folder) else path): then
            for path, then in self.read.items()
            if then is not None and (path not in self.writable or input_state(path) == then)
        }

    def _hear(self, event: str, arguments: tuple[Any, ...]) -> None:
        if not self.watching or event not in _READS:
            return
        caller = sys._getframe(1).f_globals.get("__name__", "")
        if caller.startswith(("importlib", "_frozen_importlib", "zipimport")):
            return
        if isinstance(arguments[0], str | bytes | os.PathLike):
            path = Path(os.fsdecode(arguments[0])).absolute()
            flags = arguments[2] if event == "open" else os.O_RDWR
            if flags & (os.O_WRONLY | os.O_TRUNC | os.O_EXCL):
                self.read[path] = None
            elif flags & os.O_RDWR:
                self.writable.add(path)
            self._note(path)

    def _note(self, path: Path) -> None:
        if path in self.read:
            return
        self.read[path] = None  # Reading it for its state raises an event too.
        if self._is_users(path):
            with suppress(OSError, ValueError):
                if self.began <= path.stat().st_mtime <= time.time():
                    return
            self.read[path] = input_state(path)

    def _is_users(self, path: Path) -> bool:
        """Neither the system's, nor a library's, nor a cache."""
        is_installed = not SITES.isdisjoint(path.parts) and self.packages.isdisjoint(path.parts)
        is_cache = not _CACHES.isdisjoint([*path.parts, path.suffix])
        is_systems = path.parts[1:2] in [("proc",), ("sys",), ("dev",)]
        return not (is_installed or is_cache or is_systems or path.is_relative_to(PACKAGE))

    def _users_modules(self) -> Iterator[Path]:
        for name in sys.modules.keys() - self.loaded:
            file = Path(getattr(sys.modules[name], "__file__", None) or "").absolute()
            is_source = file.is_file() and not file.is_relative_to(PACKAGE)
            if is_source and libraries(name.partition(".")[0], self.packages) is None:
                yield file


def are_unchanged(states: Mapping[str, str]) -> bool:
    """Whether the `Inputs.states` of a job still hold."""
    return all(input_state(name) == then for name, then in states.items())


def input_state(name: str | Path) -> str:
    """A digest of a file's content or of a folder's names; empty if there is neither."""
    with suppress(OSError, ValueError):
        if (path := Path(name)).is_dir():
            return digest([file.name for file in matching(path, "*")])
        if path.is_file():
            return file_digest(path)
    return ""
