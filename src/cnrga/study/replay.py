"""Test whether a user's code still gives its stored runs, by evaluating some of their points again.

Such code can depend on anything, such as an environment variable or another program.
"""

import json
import math
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

import numpy as np

from cnrga.study import store
from cnrga.study.cells import Cell, make_problem
from cnrga.study.loop import Evaluate
from cnrga.study.run import OPENING, Witness
from cnrga.study.run_sets import CHANGED, ERRATIC, SAME, RunSet
from cnrga.support.arrays import Floats
from cnrga.support.jit import cache_of_others

SECONDS = 1.0  # For a slow cell. What has been compared by then must do.
LAST_BITS = 1e-14  # By this share, values may differ between a cluster's nodes.


def replay(sets: Iterable[RunSet]) -> list[str]:
    """Gives each set the verdicts on its stored blocks. Returns the notes for an answer."""
    sets = [each for each in sets if each.samples]
    pending = [each for each in sets if not each.verdicts]
    verdicts = _in_another_process([list(map(str, each.samples)) for each in pending])
    for each in pending:
        each.verdicts = {file: verdicts.get(str(file), CHANGED) for file in each.samples}
    erratic = [each.entries[0].label for each in sets if ERRATIC in each.verdicts.values()]
    return [
        f"Every command computes the runs of {label} with your code anew, since two runs with the "
        "same seed gave different values. If the code draws all random numbers from `rng` and "
        "keeps no state between runs, they are stored."
        for label in dict.fromkeys(erratic)
    ]


def _in_another_process(samples: list[list[str]]) -> dict[str, str]:
    """If the code fails there, the verdict is missing. Then a job runs it, and shows the error."""
    if not samples:
        return {}
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "samples").write_text(json.dumps(samples))
        Path(folder, "verdicts").write_text("{}")
        command = [sys.executable, "-m", "cnrga.launch", f"{folder}/log", __name__, folder]
        subprocess.run(command, stdin=subprocess.DEVNULL, check=False)
        return dict(json.loads(Path(folder, "verdicts").read_text()))


def main(folder: str) -> None:
    """The other process. Of a set's samples, the first that the code still gives is enough."""
    verdicts, start = {}, Path.cwd()
    with cache_of_others(Path(folder)):
        for samples in json.loads(Path(folder, "samples").read_text()):
            for file in samples:
                with suppress(Exception, SystemExit):
                    verdicts[file] = _verdict_on(start / file)
                if verdicts.get(file) != CHANGED:
                    break
            Path(folder, "verdicts").write_text(json.dumps(verdicts))


def _verdict_on(block: Path) -> str:
    facts, number = store.read_facts(block), store.numbers_in(block)[0]
    for key, stored in facts["samples"].items():
        cell = Cell(**facts["cells"][key])
        if not _agree(found := _opening(cell, facts["seed"], number), stored["opening"]):
            is_repeated = _agree(_opening(cell, facts["seed"], number), found)
            return CHANGED if is_repeated else ERRATIC
        if _is_by_point(cell) and stored["point"]:  # A change may show only near the optimum.
            value = make_problem(**cell.function)(np.array([stored["point"]]))
            if not _agree(value.tolist(), [stored["value"]]):
                return CHANGED
    return SAME


def _is_by_point(cell: Cell) -> bool:
    """Whether a point's value is the same to the last bit in any batch."""
    own = cell.function.get("own")
    return bool(own and not own.get("vectorized") and "transform" not in cell.function)


def _opening(cell: Cell, seed: int, number: int) -> list[float]:
    """With the run's own budget, on which an algorithm's first steps may depend."""
    witness = _Stopper(_is_by_point(cell))
    with suppress(_Enough):
        cell.run(seed, number, witness)
    return witness.opening


def _agree(found: list[float], expected: list[float]) -> bool:
    count = min(len(found), len(expected))
    return np.allclose(found[:count], expected[:count], LAST_BITS, 0, equal_nan=True)


class _Enough(BaseException):
    """Ends a replay. It is no `Exception`, so that a solver's usual handlers let it pass."""


class _Stopper(Witness):
    """Its time counts from the first value, so that imports and compilation take none of it."""

    def __init__(self, is_by_point: bool) -> None:
        super().__init__()
        self._is_by_point, self._deadline = is_by_point, math.inf

    def evaluate(self, problem: Evaluate, points: Floats) -> Floats:
        values = []
        for batch in np.split(points, len(points)) if self._is_by_point else [points]:
            values.append(super().evaluate(problem, batch))
            self._deadline = min(self._deadline, time.monotonic() + SECONDS)
            if len(self.opening) == OPENING or time.monotonic() > self._deadline:
                raise _Enough
        return np.concatenate(values)
