"""Uniform random sampling: the control that any search should beat."""

import numpy as np

from cnrga.support.arrays import Floats


class UniformSampling:
    def __init__(
        self, lower: Floats, upper: Floats, start: Floats, budget: int, rng: np.random.Generator
    ) -> None:
        self.lower, self.upper, self.rng = lower, upper, rng
        self.points = start

    def ask(self) -> Floats:
        return self.points

    def tell(self, points: Floats, values: Floats) -> None:
        self.points = self.lower + (self.upper - self.lower) * self.rng.random(points.shape)
