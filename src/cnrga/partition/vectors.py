"""The sampler's two vector operations, each with a plain version that says what it does.

A compiler can get vector code wrong, and the regions would be wrong in silence. So whenever the
sampler is compiled, each operation is first held to its plain version, which takes its place if
they disagree.
"""

import warnings
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from itertools import product
from typing import Any

import numba
import numpy as np
from numba.extending import overload

from cnrga.partition import instructions
from cnrga.partition.instructions import GROUP, LANES, count_bits, has_feature
from cnrga.support.jit import LIGHT, light_kernel

Operation = Callable[..., tuple[Any, Any]]


@light_kernel
def plain_compare_bytes(array: Any, start: int, value: int) -> tuple[Any, Any]:
    """Two words, whose bit k says if the byte `start + k` is below `value`, and if it equals it."""
    below = equal = np.uint64(0)
    for k in range(LANES):
        byte = array.flat[np.int64(start) + k]
        below |= np.uint64(byte < value) << np.uint64(k)
        equal |= np.uint64(byte == value) << np.uint64(k)
    return below, equal


@light_kernel
def plain_pack(
    bits: Any, labels: Any, masks: Any, flip: Any, k: int, out: Any, named: Any, at: int
) -> tuple[int, int]:
    """Of the group of words from k on, keep `bits & (masks ^ flip)` where that is not 0.

    These go to `out[at:]`, and their labels to `named[at:]`. A whole group may be overwritten.
    Returns the number of words kept, and of the bits set in them.
    """
    kept = total = 0
    for lane in range(GROUP):
        source, target = np.uint64(k + lane), np.uint64(at + kept)
        word = bits[source] & (masks[source] ^ flip)
        out[target], named[target] = word, labels[source]
        kept, total = kept + (word != 0), total + count_bits(word)
    return kept, total


def comparisons(operation: Operation) -> Iterator[Any]:
    """Every value against every byte, in many lanes."""
    array = np.random.default_rng(0).permutation(512).astype(np.uint8).reshape(2, 256)
    for start, value in product(range(0, 512, LANES), range(256)):
        yield operation(array, np.uint64(start), np.uint8(value))


def packings(operation: Operation) -> Iterator[Any]:
    """Every choice of the words to keep."""
    rng = np.random.default_rng(0)
    for choice, flip in product(product([0, 1], repeat=GROUP), [np.uint64(0), ~np.uint64(0)]):
        bits, labels, masks, out, named = rng.integers(2**64, size=(5, 2 * GROUP), dtype=np.uint64)
        masks[GROUP:][np.equal(choice, 0)] = flip
        kept, total = operation(bits, labels, masks, flip, GROUP, out, named, 3)
        yield kept, total, out[: 3 + kept].tolist(), named[: 3 + kept].tolist()


def trusted(
    plain: Operation, tuned: Operation | None, results: Callable[[Operation], Iterable[Any]]
) -> Operation:
    """`tuned`, if the processor has one and its results are those of `plain`."""
    if tuned is None:
        return plain
    if [*results(numba.njit(lambda *arguments: tuned(*arguments)))] == [*results(plain)]:
        return tuned
    warnings.warn(
        f"numba miscompiles a vector operation here, so cnrga uses the slower {plain.__name__}",
        stacklevel=1,
    )
    return plain


def _chosen_when_compiled(choose: Callable[[], Operation]) -> Operation:
    """Kernels that come from the cache have passed the check, and need not wait for it."""
    choose = cache(choose)

    def operation(*arguments: Any) -> Any:
        raise TypeError("only a kernel can call this")

    def implementation(*arguments: Any) -> Operation:
        chosen = choose()
        return lambda *arguments: chosen(*arguments)

    overload(operation, jit_options=LIGHT, strict=False)(implementation)
    return operation


def tuned_pack() -> Operation | None:
    if has_feature("avx512f"):
        return instructions.pack_with_avx512
    return instructions.pack_with_avx2 if has_feature("avx2") else None


compare_bytes = _chosen_when_compiled(
    lambda: trusted(plain_compare_bytes, instructions.compare_bytes, comparisons)
)
pack = _chosen_when_compiled(lambda: trusted(plain_pack, tuned_pack(), packings))
