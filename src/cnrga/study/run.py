"""What is kept of a run: each improvement, and its result."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from cnrga.support.arrays import Floats, Integers

RESULTS = ("best", "evaluations", "reported")


@dataclass(frozen=True)
class Run:
    steps: Integers  # The evaluations made at its start, at each improvement, and at its end.
    bests: Floats  # The best value up to each step.
    reported: float  # Its best value, unless the algorithm names another result.

    @classmethod
    def of(cls, values: Floats, reported: float) -> Self:
        """From every value that it evaluated, in order."""
        best = np.fmin.accumulate(values)
        is_step = np.ones(len(best), np.bool_)
        is_step[1:-1] = (best[1:-1] != best[:-2]) & ~np.isnan(best[1:-1])
        return cls(np.flatnonzero(is_step) + 1, best[is_step], reported)

    @property
    def results(self) -> tuple[float, int, float]:
        """The `RESULTS`."""
        return float(self.bests[-1]), int(self.steps[-1]), self.reported

    def best_after(self, evaluations: ArrayLike) -> Floats:
        """It stays level after a run that ends early."""
        return np.asarray(self.bests[np.searchsorted(self.steps, evaluations, "right") - 1])
