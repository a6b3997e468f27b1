"""Mutation regions with the distribution of A1 over a uniform shuffle."""

import numpy as np
from numpy.typing import ArrayLike

from cnrga.arrays import Floats
from cnrga.partition.a1 import ShuffledA1
from cnrga.partition.validation import checked


class Sampler(ShuffledA1):
    """Draws regions from an archive that only grows."""


def sample_regions(
    archive: ArrayLike,
    points: ArrayLike,
    lower: ArrayLike,
    upper: ArrayLike,
    rng: np.random.Generator | int | None = None,
) -> tuple[Floats, Floats]:
    """The corners (low, high) of each point's cell, as A1 gives them after a uniform shuffle."""
    archive, points, lower, upper = checked(archive, points, lower, upper)
    return Sampler(lower, upper).regions(archive, points, np.random.default_rng(rng))
