"""Saving a checkpoint during a run, as often as is possible without slowing the run."""

from pathlib import Path
from time import monotonic

from cnrga.optimize.checkpoint.file_format import save
from cnrga.optimize.search.core import Search
from cnrga.optimize.search.state import State

WORK_PER_SAVE = 20  # A save waits until the run has worked this many times as long as one takes.


class Autosave:
    def __init__(self, path: Path) -> None:
        self.path, self.due = path, 0.0
        self.unsaved: State | None = None  # The latest state, for `flush` when the run ends.

    def update(self, search: Search) -> None:
        self.unsaved = search.state()
        if monotonic() >= self.due:
            self.flush()

    def flush(self) -> None:
        if self.unsaved is not None:
            began = monotonic()
            save(self.unsaved, self.path)
            self.unsaved, ended = None, monotonic()
            self.due = ended + WORK_PER_SAVE * (ended - began)
