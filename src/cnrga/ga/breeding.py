"""The choice of parents, uniform crossover, and (μ + μ) selection."""

import numpy as np

from cnrga.support.arrays import Floats, Integers
from cnrga.support.jit import kernel
from cnrga.support.random_stream import Stream, random_fraction, random_index, random_word


@kernel
def random_pairs(population: Integers, count: int, stream: Stream) -> Integers:
    """`count` pairs of two distinct members, each pair drawn on its own."""
    pairs = np.empty((count, 2), np.int64)
    for i in range(count):
        mother = random_index(stream, len(population))
        father = random_index(stream, len(population) - 1)
        pairs[i, 0], pairs[i, 1] = population[mother], population[father + (father >= mother)]
    return pairs


@kernel
def permuted_pairs(population: Integers, count: int, stream: Stream) -> Integers:
    """`count` pairs of neighbours in a shuffled population, so that all breed equally often."""
    shuffled = population.copy()
    for i in range(len(shuffled) - 1, 0, -1):
        k = random_index(stream, i + 1)
        shuffled[i], shuffled[k] = shuffled[k], shuffled[i]
    pairs = np.empty((count, 2), np.int64)
    for i in range(2 * count):
        pairs[i // 2, i % 2] = shuffled[i % len(shuffled)]
    return pairs


@kernel
def tournament_pairs(population: Integers, count: int, stream: Stream) -> Integers:
    """`count` pairs, in which each parent is the better of two members drawn independently."""
    pairs = np.empty((count, 2), np.int64)
    for i in range(2 * count):
        first, second = random_index(stream, len(population)), random_index(stream, len(population))
        pairs[i // 2, i % 2] = population[min(first, second)]  # The population is sorted.
    return pairs


PAIRINGS = {"random": random_pairs, "permutation": permuted_pairs, "tournament": tournament_pairs}


@kernel
def uniform_crossover(points: Floats, pairs: Integers, stream: Stream, rate: float) -> Floats:
    """Two complementary children for each pair of rows; a gene swaps with probability `rate`."""
    dimension = points.shape[1]
    children = np.empty((2 * len(pairs), dimension))
    for i in range(len(pairs)):
        mother, father, coins = pairs[i, 0], pairs[i, 1], np.uint64(0)
        for j in range(dimension):
            if rate == 0.5:  # One random word holds 64 fair coins.
                coins = random_word(stream) if j % 64 == 0 else coins >> np.uint64(1)
            else:
                coins = np.uint64(random_fraction(stream) < rate)
            swap = np.int64(coins & np.uint64(1))  # As an index: a branch would be mispredicted.
            children[2 * i + swap, j] = points[mother, j]
            children[2 * i + 1 - swap, j] = points[father, j]
    return children


@kernel
def standing(value: float, row: int) -> tuple[float, int]:
    """Smaller is better. NaN and both infinities come last, and the older point wins a tie."""
    return (value if np.isfinite(value) else np.inf), row


@kernel
def select(population: Integers, newcomers: Integers, values: Floats, size: int) -> Integers:
    """The best `size` rows, best first, of a population so ordered and the newcomers.

    The order is total, so newcomers give the same result in any order and in any batches.
    """
    count = min(len(population), size)
    best = np.empty(size + 1, np.int64)
    for place in range(count):
        best[place] = population[place]
    for row in newcomers:
        place, own = count, standing(values[row], row)
        while place and own < standing(values[best[place - 1]], best[place - 1]):
            best[place] = best[place - 1]
            place -= 1
        best[place] = row
        count = min(count + 1, size)
    return best[:count]
