"""Cumulative step-size adaptation (Hansen and Ostermeier 2001), the rule of CMA-ES for σ."""

import math

import numpy as np

from cnrga.support.arrays import Floats
from cnrga.support.jit import kernel


class StepSizePath:
    """The fading sum of the mean's moves. σ grows if it is longer than that of random moves."""

    def __init__(self, dimension: int, rate: float, damping: float, random_length: float) -> None:
        """The last three are c_σ, d_σ and the expected length of a standard normal vector."""
        self.rate, self.damping, self.random_length = rate, damping, random_length
        self.path, self.moves, self.squared_length = np.zeros(dimension), 0, 0.0

    def advance(self, move: Floats, scale: float) -> None:
        """Without selection, `scale` times the move is a standard normal vector."""
        self.squared_length = float(np.add.reduce(_advance(self.path, move, scale, self.rate)))
        self.moves += 1

    @property
    def is_long(self) -> bool:
        """Whether σ is far too small. The path is measured against its length at this age."""
        dimension, grown = len(self.path), 1 - (1 - self.rate) ** (2 * self.moves)
        return self.squared_length / grown / dimension - 1 >= 1 + 4 / (dimension + 1)

    @property
    def factor(self) -> float:
        """What σ is multiplied by, between 1/e and e."""
        excess = math.sqrt(self.squared_length) / self.random_length - 1
        return float(np.exp(min(max(excess * (self.rate / self.damping), -1.0), 1.0)))


@kernel
def _advance(path: Floats, move: Floats, scale: float, rate: float) -> Floats:
    """Changes the path in place, and returns its squares."""
    squares = np.empty(len(path))
    for j in range(len(path)):
        path[j] = path[j] * (1 - rate) + math.sqrt(rate * (2 - rate)) * (move[j] * scale)
        squares[j] = path[j] * path[j]
    return squares
