"""CMA-ES (Hansen 2007) through the `cma` package, in a box scaled to the unit cube."""

import numpy as np

from cnrga.arrays import Floats
from cnrga.baselines.pycma import strategy
from cnrga.baselines.settings import choice, number

GENERATIONS_PER_STOP_TEST = 10


def mirrored(samples: Floats) -> Floats:
    """Reflected at the faces of the unit cube, as often as it takes."""
    folded: Floats = np.abs(samples - 2 * np.rint(samples / 2))
    return folded


class CMAES:
    """One run from the first starting point, with λ = 4 + ⌊3 ln D⌋, until the package stops it.

    A sample is evaluated at its image in the box, and enters the update as it was drawn.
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
    ) -> None:
        self.lower, self.upper, self.width = lower, upper, upper - lower
        self.repair = choice("repair", repair, "mirror", "clip")
        mean = (start[0] - lower) / self.width
        self.strategy = strategy(mean, number("step", step, positive=True), rng)
        self.samples: Floats = np.empty((0, len(lower)))

    def ask(self) -> Floats:
        if self.strategy.countiter % GENERATIONS_PER_STOP_TEST == 0 and self.strategy.stop():
            return self.samples[:0]
        self.samples = self.strategy.ask_geno()
        unit = mirrored(self.samples) if self.repair == "mirror" else self.samples.clip(0, 1)
        return np.minimum(self.lower + self.width * unit, self.upper)  # Rounding may overshoot.

    def tell(self, points: Floats, values: Floats) -> None:
        self.strategy.tell(self.samples, values.tolist(), check_points=False)
