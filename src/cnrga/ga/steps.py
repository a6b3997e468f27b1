"""The steps of `mutation.one_gene_flip`. Each moves a gene x within [low, high], its region.

A new one is a function here and its name in `STEPS`. Its variants then exist under that name.
Only `uniform` is the paper's. `spread` is the population's spread in that gene, as a length.
"""

import math
from collections.abc import Callable

import numpy as np

from cnrga.support.arrays import Floats
from cnrga.support.jit import light_kernel, switch
from cnrga.support.random_stream import Stream, interpolate, random_fraction

OCTAVES = 12
POLYNOMIAL_INDEX = 20
BREEDER_REACH, BREEDER_TERMS = 0.1, 16
LEAST_SHARE = 0.1  # Of the mean spread. A gene in which all members agree could not move otherwise.


@light_kernel
def uniform(x: float, low: float, high: float, spread: float, stream: Stream) -> float:
    """Step 3 of Algorithm A2."""
    return interpolate(low, high, random_fraction(stream))


@light_kernel
def sided(x: float, low: float, high: float, spread: float, stream: Stream) -> float:
    """A uniform point between x and one end, which a fair coin chooses."""
    end = low if random_fraction(stream) < 0.5 else high
    return _towards(x, end, random_fraction(stream))


@light_kernel
def scaled(x: float, low: float, high: float, spread: float, stream: Stream) -> float:
    """The step of A2, shortened by a factor that is uniform in its logarithm."""
    target = uniform(x, low, high, spread, stream)
    return _towards(x, target, 2.0 ** (-OCTAVES * random_fraction(stream)))


@light_kernel
def polynomial(x: float, low: float, high: float, spread: float, stream: Stream) -> float:
    """Deb's polynomial mutation, in units of the side and clipped to it."""
    u = random_fraction(stream)
    size = 1 - (2 * min(u, 1 - u)) ** (1 / (POLYNOMIAL_INDEX + 1))
    length: float = size * high - size * low
    return max(x - length, low) if u < 0.5 else min(x + length, high)


@light_kernel
def cauchy(x: float, low: float, high: float, spread: float, stream: Stream) -> float:
    """Cauchy's distribution around x with the scale `spread`, cut off at the ends."""
    if not 0 < spread < math.inf:
        return uniform(x, low, high, spread, stream)
    first, last = math.atan((low - x) / spread), math.atan((high - x) / spread)
    angle = interpolate(first, last, random_fraction(stream))
    return min(max(x + spread * math.tan(angle), low), high)


@light_kernel
def breeder(x: float, low: float, high: float, spread: float, stream: Stream) -> float:
    """The Breeder GA's (Mühlenbein and Schlierkamp-Voosen 1993): a sum of a few powers of two."""
    size = 0.0
    while size == 0:
        for k in range(BREEDER_TERMS):
            if random_fraction(stream) < 1 / BREEDER_TERMS:
                size += BREEDER_REACH / 2**k
    length = size * high - size * low
    return max(x - length, low) if random_fraction(stream) < 0.5 else min(x + length, high)


def spread_of(members: Floats, box: Floats) -> Floats:
    """The standard deviation in each gene, raised to a share of the mean over the free genes.

    Genes are compared in units of their ranges.
    """
    halves = box[1] / 2 - box[0] / 2  # A whole range may overflow.
    free = halves > 0
    shares = ((members / 2 - members[0] / 2) / np.where(free, halves, 1)).std(axis=0)
    least = LEAST_SHARE * shares.sum() / max(free.sum(), 1)
    spreads: Floats = np.maximum(shares, least) * 2 * halves
    return spreads


STEPS: dict[str, Callable[[float, float, float, float, Stream], float]] = {
    "gene": uniform,
    "sided": sided,
    "scaled": scaled,
    "polynomial": polynomial,
    "spread": cauchy,
    "breeder": breeder,
}


@light_kernel
def _towards(x: float, end: float, fraction: float) -> float:
    return interpolate(x, end, fraction) if x <= end else -interpolate(-x, -end, fraction)


# It takes the number of a step in STEPS, and then that step's arguments.
take_step = switch(*STEPS.values())
