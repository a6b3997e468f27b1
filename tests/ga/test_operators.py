import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from cnrga.ga.archive import EMPTY, Archive, floats_in_box
from cnrga.ga.breeding import permuted_pairs, random_pairs, select, uniform_crossover
from cnrga.ga.mutation import MUTATIONS, Mutation, box_mutation, one_gene_flip, widen
from cnrga.support.random_stream import interpolate, random_word

FINITE = st.floats(allow_nan=False, allow_infinity=False)


@pytest.fixture
def stream():
    return np.array([1234567], np.uint64)


def test_the_stream_gives_the_published_outputs_of_splitmix64(stream):
    published = [6457827717110365317, 3203168211198807973, 9817491932198370423]
    assert [random_word(stream) for _ in published] == published


@given(FINITE, FINITE, st.floats(0, 1, exclude_max=True))
def test_interpolation_stays_between_any_finite_ends(a, b, fraction):
    low, high = sorted([a, b])
    assert low <= interpolate(low, high, fraction) <= high


def test_interpolation_spans_a_range_whose_width_overflows():
    assert interpolate(-1.6e308, 1.6e308, 0.75) == pytest.approx(0.8e308)


def test_random_pairs_are_uniform_over_distinct_parents(stream):
    pairs = random_pairs(np.array([3, 5, 7, 9]), 6000, stream)
    kinds, counts = np.unique(pairs, axis=0, return_counts=True)
    assert len(kinds) == 12 and (kinds[:, 0] != kinds[:, 1]).all()
    assert stats.chisquare(counts).pvalue > 0.001


def test_permuted_pairs_use_each_parent_once_in_a_uniform_order(stream):
    orders = [permuted_pairs(np.array([3, 5, 7, 9]), 2, stream).ravel() for _ in range(2400)]
    kinds, counts = np.unique(orders, axis=0, return_counts=True)
    assert len(kinds) == 24 and (np.sort(kinds) == [3, 5, 7, 9]).all()
    assert stats.chisquare(counts).pvalue > 0.001


def test_crossover_makes_complementary_children_with_a_fair_coin_for_each_gene(stream):
    parents = np.array([np.zeros(130), np.ones(130)])
    children = uniform_crossover(parents, np.tile([0, 1], (4000, 1)), stream, 0.5)
    first, second = children[::2], children[1::2]
    assert (first + second == 1).all()
    assert np.abs(first.mean(axis=0) - 0.5).max() < 0.04
    assert np.abs(np.corrcoef(first.T) - np.eye(130)).max() < 0.09


def test_a2_redraws_one_free_gene_uniformly_in_its_region(stream):
    low, high, free = np.array([0.0, 2.0, 10.0]), np.array([1.0, 2.0, 30.0]), np.array([0, 2])
    child = np.array([0.5, 2.0, 11.0])
    how = Mutation(MUTATIONS["gene"], np.array([low, high]), free, np.zeros(3), stream)
    mutants = np.tile(child, (2000, 1))
    for mutant in mutants:
        one_gene_flip(mutant, low, high, how)
    changed = mutants != child
    assert (changed.sum(axis=1) == 1).all()
    assert stats.binomtest(changed[:, 0].sum(), 2000).pvalue > 0.001
    assert stats.kstest(mutants[changed[:, 2], 2], stats.uniform(10, 20).cdf).pvalue > 0.001


def test_box_mutation_redraws_every_gene_uniformly(stream):
    low, high, mutants = np.array([0.0, -4.0]), np.array([1.0, 4.0]), np.zeros((2000, 2))
    for mutant in mutants:
        box_mutation(mutant, low, high, stream)
    assert (stats.kstest((mutants - low) / (high - low), "uniform").pvalue > 0.001).all()


def test_widening_triples_a_region_until_it_is_the_box():
    low, high, lower, upper = np.array([4.0]), np.array([5.0]), np.zeros(1), np.full(1, 8.0)
    assert widen(low, high, lower, upper)
    assert (low[0], high[0]) == pytest.approx((3, 6))
    assert widen(low, high, lower, upper)
    assert (low[0], high[0]) == (0, 8)
    assert not widen(low, high, lower, upper)


def test_selection_by_hand():
    values = np.array([1.0, 3.0, 5.0, np.nan, 3.0, -np.inf, 0.0, np.inf])
    parents, children = np.arange(3), np.arange(3, 8)
    assert select(parents, children, values, 3).tolist() == [6, 0, 1]
    assert select(parents, children, values, 9).tolist() == [6, 0, 1, 4, 2, 3, 5, 7]


@given(st.lists(st.lists(st.sampled_from([0.0, -0.0, 1.0, 5e-324, -1.0]), min_size=2, max_size=2)))
def test_the_archive_agrees_with_a_dictionary(points):
    archive, rows = Archive(2), {}
    for point in points:
        assert archive.find(np.array([point]))[0] == rows.get(tuple(point), EMPTY)
        assert archive.enter(np.array([point]))[0] == rows.setdefault(tuple(point), len(rows))
    assert [tuple(point) for point in archive.points] == list(rows)


def test_the_floats_in_a_box_are_counted_exactly():
    assert floats_in_box(np.array([1.0, 7.0]), np.array([2.0, 7.0])) == 2**52 + 1
    assert floats_in_box(np.array([-1e-323, -0.0]), np.array([5e-324, 5e-324])) == 4 * 2
