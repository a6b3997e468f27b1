"""Random numbers inside kernels: SplitMix64 (Steele, Lea and Flood 2014).

Handing a Generator to a kernel costs as much as breeding a small population. So each generation
draws one seed from the Generator, which remains the only random state between generations.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from cnrga.support.jit import kernel, light_kernel

Stream = NDArray[np.uint64]
GOLDEN = np.uint64(0x9E3779B97F4A7C15)


def new_stream(rng: np.random.Generator) -> Stream:
    return reseeded(np.empty(1, np.uint64), rng)


def reseeded(stream: Stream, rng: np.random.Generator) -> Stream:
    stream[0] = int(rng.random() * 2**53)
    return stream


@kernel
def scramble(word: Any) -> Any:
    word = (word ^ (word >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    word = (word ^ (word >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return word ^ (word >> np.uint64(31))


@light_kernel
def random_word(stream: Stream) -> Any:
    stream[0] += GOLDEN
    return scramble(stream[0])


@light_kernel
def random_fraction(stream: Stream) -> float:
    return float(np.int64(random_word(stream) >> np.uint64(11))) * 2.0**-53


@light_kernel
def random_index(stream: Stream, count: int) -> int:
    return int(random_fraction(stream) * count)


@kernel
def interpolate(low: float, high: float, fraction: float) -> float:
    """The value `fraction` of the way from low to high: finite and inside, however wide."""
    width = high - low
    value = low + fraction * width if width < np.inf else low * (1 - fraction) + high * fraction
    return min(max(value, low), high)
