"""CMA-ES (Hansen 2007) through the `cma` package, in a box scaled to the unit cube."""

import numpy as np

from cnrga.baselines.pycma import Strategy
from cnrga.support.arrays import Floats
from cnrga.support.jit import kernel
from cnrga.support.settings import choice, number

# The package's own limit in a box. Mirroring makes a function periodic, and a wider distribution
# would see no slope to come back by.
WIDEST_IN_BOX = 1 / 3


@kernel
def into_box(samples: Floats, lower: Floats, upper: Floats, mirror: bool) -> Floats:
    """From the unit cube to the box. What lies outside is reflected at the faces, or clipped."""
    points = np.empty(samples.shape)
    for i, j in np.ndindex(samples.shape):
        x = float(samples[i, j])
        share = abs(x - 2 * np.rint(x / 2)) if mirror else min(max(x, 0), 1)
        points[i, j] = min(lower[j] + (upper[j] - lower[j]) * share, upper[j])  # It may round up.
    return points


class CMAES:
    """One run from the first starting point, with λ = 4 + ⌊3 ln D⌋, until the package stops it.

    A sample is evaluated at its image in the box, and enters the update as it was drawn. With the
    repair "none", a reading of the paper, it is evaluated where it fell, even outside the box.
    With the report "last", another reading, the run's result is its last generation's best value.
    """

    def __init__(
        self,
        lower: Floats,
        upper: Floats,
        start: Floats,
        budget: int,
        rng: np.random.Generator,
        *,
        step: float = 0.3,
        repair: str = "mirror",
        learning: float = 1.0,
        rates: str = "package",
        report: str = "best",
    ) -> None:
        self.lower, self.upper, self.width = lower, upper, upper - lower
        self.repair = choice("repair", repair, "mirror", "clip", "none")
        self.report = choice("report", report, "best", "last")
        self.reported: float | None = None
        mean = (start[0] - lower) / self.width
        widest = WIDEST_IN_BOX if repair == "mirror" else np.inf
        step, learning = number("step", step, positive=True), number("learning", learning, most=1)
        as_in_2007 = choice("rates", rates, "package", "hansen-2007") != "package"
        self.strategy = Strategy(mean, step, rng, widest, learning, as_in_2007)

    def ask(self) -> Floats:
        if self.strategy.stopped():
            return np.empty((0, len(self.lower)))
        samples = self.strategy.ask()
        if self.repair == "none":
            return self.lower + self.width * samples
        return into_box(samples, self.lower, self.upper, self.repair == "mirror")

    def tell(self, points: Floats, values: Floats) -> None:
        self.strategy.tell(values)
        if self.report == "last":
            self.reported = float(np.fmin.reduce(values))
