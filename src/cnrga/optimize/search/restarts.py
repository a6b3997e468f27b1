"""The restart rule: a population that makes no progress for too long gives way to a new one.

Its numbers were chosen on BBOB instances from 101 up, which no reported result uses.
"""

import math

from cnrga.optimize.search.state import Progress

ROUNDING = 1e-12  # A gain below this share of the value is no progress.
CATCHING_UP = 0.01  # Nor is one below this share of the gap to an earlier population's best.


class RestartRule:
    """`patience` is the number of evaluations without progress that a population is allowed."""

    def __init__(self, population: int, continuous: int, integers: int, polish: bool) -> None:
        # A polished point improves only by a rare leap to another basin, so it gets longer.
        # An integer gets less: it has few values to try, and the polish tries them too.
        per_continuous = 45 * continuous / (continuous + integers) if polish else 15
        self.patience = (per_continuous * continuous + 3 * integers) * max(population, 4)
        self.grows_with_age = polish and not integers

    def stalled(
        self, progress: Progress, leader: float, target: float, evaluated: int, origin: int
    ) -> bool:
        """Note any progress of the value `leader` towards `target`, and say whether to restart.

        The run has told `evaluated` rows, and this population began at the row `origin`.
        """
        if -math.inf < leader < progress.progress_threshold:
            gap = leader - target
            catching_up = CATCHING_UP * gap if 0 < gap < math.inf else 0.0
            progress.progress_threshold = leader - max(ROUNDING * abs(leader), catching_up)
            progress.last_progress = evaluated
        idle = evaluated - progress.last_progress
        if self.grows_with_age:  # The longer it has gained, the more a restart throws away.
            return idle > max(self.patience, progress.last_progress - origin)
        return idle > self.patience
