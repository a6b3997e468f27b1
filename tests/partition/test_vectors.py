"""The vector operations against their plain versions, and those against plain Python."""

import numba
import numpy as np
import pytest

from cnrga.partition import vectors
from cnrga.partition.vectors import comparisons, packings, plain_compare_bytes, plain_pack, trusted


def compare_in_python(array, start, value):
    lanes = array.ravel()[start : start + 64]
    return tuple(
        sum(1 << int(k) for k in np.flatnonzero(m)) for m in (lanes < value, lanes == value)
    )


def pack_in_python(bits, labels, masks, flip, k, out, named, at):
    words = (bits & (masks ^ flip))[k : k + 8]
    (kept,) = np.nonzero(words)
    out[at : at + len(kept)], named[at : at + len(kept)] = words[kept], labels[k + kept]
    return len(kept), np.bitwise_count(words).sum()


def test_the_plain_versions():
    assert [*comparisons(plain_compare_bytes)] == [*comparisons(compare_in_python)]
    assert [*packings(plain_pack)] == [*packings(pack_in_python)]
    assert {kept for kept, *_ in packings(plain_pack)} == set(range(9))


def test_this_processor_gets_its_tuned_versions():
    tuned = vectors.vector_compare_bytes
    assert trusted(plain_compare_bytes, tuned, comparisons) is tuned
    assert trusted(plain_pack, vectors.tuned_pack(), packings) is (
        vectors.tuned_pack() or plain_pack
    )


@pytest.mark.skipif(not vectors.has_feature("avx2"), reason="not an x86 with AVX2")
@pytest.mark.parametrize("tuned", [vectors.pack_with_avx2, vectors.pack_with_avx512])
def test_both_versions_for_x86_are_right(tuned):
    """Without AVX-512, LLVM spells that one out in other instructions."""
    assert trusted(plain_pack, tuned, packings) is tuned


def test_a_version_that_is_wrong_for_one_choice_of_words_is_replaced():
    @numba.njit
    def wrong(bits, labels, masks, flip, k, out, named, at):
        kept, total = plain_pack(bits, labels, masks, flip, k, out, named, at)
        if kept == 8:
            named[at + 7] = named[at]
        return kept, total

    with pytest.warns(UserWarning, match="miscompiles .* plain_pack"):
        assert trusted(plain_pack, wrong, packings) is plain_pack
