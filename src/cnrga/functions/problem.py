"""A function to minimise, with its box and its lowest value, and what a suite says about it."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from cnrga.support.arrays import Floats

Formula = Callable[[Floats], Floats]

PerGene = float | tuple[float, float]
Builder = Callable[[int, np.random.Generator], Formula]


@dataclass(frozen=True, eq=False)
class Problem:
    """Call it with a population, (n, D), for its n values.

    `key` identifies the function: problems with one key share their seeds and their runs.
    `minimiser` is a point of the box with the value `optimum` (without noise), if one is known.
    `offset` is added to the values that an algorithm gets, and to none that is stored.
    """

    key: str
    title: str
    formula: Formula
    lower: Floats
    upper: Floats
    optimum: float
    minimiser: Floats | None = None
    offset: float = 0.0

    @property
    def dimension(self) -> int:
        return len(self.lower)

    def __call__(self, points: ArrayLike) -> Floats:
        # NumPy's order of summation follows the memory layout, so fix the layout.
        population = np.asarray(points, dtype=np.float64, order="C")
        if population.ndim != 2 or population.shape[1] != self.dimension:
            raise ValueError(
                f"{self.title} takes points of shape (n, {self.dimension}), not {population.shape}"
            )
        return self.formula(population)


@dataclass(frozen=True)
class Definition:
    """`build` takes the dimension and the source of noise."""

    title: str
    build: Builder
    lower: PerGene
    upper: PerGene
    optimum: float = 0.0
    minimiser: PerGene | None = 0.0
    optimum_per_gene: float = 0.0
    least_dimension: int = 1
    only_dimension: int | None = None


def plain(formula: Formula) -> Builder:
    return lambda dimension, noise: formula


def centred(title: str, formula: Formula, reach: float, minimiser: float = 0) -> Definition:
    return Definition(title, plain(formula), -reach, reach, minimiser=minimiser)
