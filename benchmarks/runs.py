"""The runs that are compared, all on the sphere. Each returns its number of evaluations."""

import numpy as np
from scipy.optimize import differential_evolution

from cnrga.ga.genetic import GeneticAlgorithm
from cnrga.ga.user_operator import Operator
from cnrga.partition import sample_regions
from cnrga.partition.a1 import Tree, a1
from cnrga.study.loop import spend
from cnrga.support.arrays import Floats, Integers

DIMENSION, POPULATION, BUDGET, EDGE = 40, 100, 40_000, 100.0
LOWER, UPPER = np.full(DIMENSION, -EDGE), np.full(DIMENSION, EDGE)


class ShuffledA1:
    """All of A1, step 1 included, in the shape of `Sampler`."""

    def __init__(self, lower: Floats, upper: Floats) -> None:
        self.lower, self.upper = lower, upper

    def regions(
        self,
        archive: Floats,
        points: Floats,
        rng: np.random.Generator,
        first: int = 0,
        also: Integers | None = None,
    ) -> tuple[Floats, Floats]:
        order = np.arange(first, len(archive))
        if also is not None:
            order = np.union1d(also, order)
        rng.shuffle(order)  # 1
        tree = Tree(*a1(archive, order, points, self.lower, self.upper, True))
        return tree.low, tree.high


def sphere(points: Floats) -> Floats:
    values: Floats = np.einsum("ij,ij->i", points, points)
    return values


def start(rng: np.random.Generator) -> Floats:
    return rng.uniform(LOWER, UPPER, (POPULATION, DIMENSION))


def gaussian(x: Floats, low: Floats, high: Floats, rng: np.random.Generator) -> Floats:
    return rng.normal(x, 0.3 * (high - low))


class RandomPruning:
    """As in docs/extending.md."""

    def __init__(self) -> None:
        self.kept, self.seen = np.arange(0), 0

    def __call__(
        self,
        archive: Floats,
        children: Floats,
        lower: Floats,
        upper: Floats,
        rng: np.random.Generator,
    ) -> tuple[Floats, Floats]:
        rows = np.append(self.kept, np.arange(self.seen, len(archive)))
        self.kept, self.seen = rng.permutation(rows)[: BUDGET // 10], len(archive)
        return sample_regions(archive[self.kept], children, lower, upper, rng)


def rp_ogf(
    seed: int,
    budget: int,
    memory: int | None = None,
    printed: bool = False,
    step: Operator | None = None,
    regions: Operator | None = None,
) -> int:
    """cNrGA/RP/OGF as the studies run it, or with A1 as printed in place of the sampler."""
    rng = np.random.default_rng(seed)
    ga = GeneticAlgorithm(
        LOWER, UPPER, start(rng), budget, rng, memory=memory, step=step, regions=regions
    )
    if printed:
        ga.partition.sampler = ShuffledA1(LOWER, UPPER)  # type: ignore[assignment]
    return len(spend(ga, sphere, budget))


def vectorized_de(seed: int, budget: int) -> int:
    rng = np.random.default_rng(seed)
    result = differential_evolution(
        lambda columns: sphere(columns.T),
        [(-EDGE, EDGE)] * DIMENSION,
        init=start(rng),
        maxiter=budget // POPULATION - 1,
        tol=0,
        polish=False,
        vectorized=True,
        updating="deferred",
        rng=rng,
    )
    return (result.nit + 1) * POPULATION
