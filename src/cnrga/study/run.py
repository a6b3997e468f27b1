"""What is kept of a run: each improvement, and its result."""

import math
import zlib
from dataclasses import dataclass, field
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from cnrga.study.loop import Evaluate
from cnrga.support.arrays import Floats, Integers

RESULTS = ("best", "evaluations", "reported")
OPENING = 300  # So many first values of a run tell whether a user's code has changed.


class Witness:
    """Sees every evaluation of a run with a user's code."""

    def __init__(self) -> None:
        self.opening: list[float] = []
        self.checksum = 0  # Of all points and values.
        self.lowest, self.best_point = math.inf, list[float]()

    def evaluate(self, problem: Evaluate, points: Floats) -> Floats:
        values = problem(points)
        self.opening += values[: OPENING - len(self.opening)].tolist()
        self.checksum = zlib.crc32(points.tobytes() + values.tobytes(), self.checksum)
        if values[best := values.argmin()] < self.lowest:
            self.lowest, self.best_point = float(values[best]), points[best].tolist()
        return values

    def note_the_end(self) -> None:
        """So that a short run differs from one that begins alike and goes on."""
        self.opening = [*self.opening, math.nan][:OPENING]


@dataclass(frozen=True)
class Run:
    steps: Integers  # The evaluations made at its start, at each improvement, and at its end.
    bests: Floats  # The best value up to each step.
    reported: float  # Its best value, unless the algorithm names another result.
    fingerprint: str = ""  # Equal for runs that are one and the same. Only a user's code has one.
    sample: dict[str, Any] = field(default_factory=dict)  # What a replay compares.

    @classmethod
    def of(cls, values: Floats, reported: float, witness: Witness | None = None) -> Self:
        """From every value that it evaluated, in order."""
        best = np.fmin.accumulate(values)
        is_step = np.ones(len(best), np.bool_)
        is_step[1:-1] = (best[1:-1] != best[:-2]) & ~np.isnan(best[1:-1])
        trace = np.flatnonzero(is_step) + 1, best[is_step]
        if witness is None:
            return cls(*trace, reported)
        fingerprint = f"{witness.checksum:08x}{zlib.crc32(values.tobytes()):08x}"
        sample = {"opening": witness.opening, "point": witness.best_point, "value": witness.lowest}
        return cls(*trace, reported, fingerprint, sample)

    @property
    def results(self) -> tuple[float, int, float]:
        """The `RESULTS`."""
        return float(self.bests[-1]), int(self.steps[-1]), self.reported

    def best_after(self, evaluations: ArrayLike) -> Floats:
        """It stays level after a run that ends early."""
        return np.asarray(self.bests[np.searchsorted(self.steps, evaluations, "right") - 1])
