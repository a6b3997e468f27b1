"""The tuned sampler on archives too large to permute: each single draw against A1 as printed."""

import os
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from cnrga.ga.genetic import GeneticAlgorithm
from cnrga.partition import codes, sample_regions
from cnrga.partition.a1 import midpoint, tree_for_order, widest_gene
from cnrga.partition.sampler import NO_ROWS, Sampler
from cnrga.support.random_stream import new_stream, random_index

LARGEST = np.finfo(float).max
FINITE = st.floats(allow_nan=False, allow_infinity=False)


def order_drawn(archive, rows, points, seed):
    """The shuffle that the sampler's random numbers stand for, found with plain lists of rows."""
    stream, order = new_stream(np.random.default_rng(seed)), []

    def drawn(rest):
        k = random_index(stream, len(rest))
        order.append(rest[k])
        return rest[k], np.delete(rest, k)

    root, rest = drawn(rows)
    level = [(root, *drawn(rest), points)]
    while level:
        halves = []
        for y, s, rest, individuals in level:
            while len(rest) and np.array_equal(archive[y], archive[s]):
                s, rest = drawn(rest)
            if (j := widest_gene(archive[y], archive[s])) >= 0:
                cut = midpoint(archive[y, j], archive[s, j])
                for below, row in zip(
                    [True, False], sorted([y, s], key=lambda r: archive[r, j]), strict=True
                ):
                    inside = rest[(archive[rest, j] < cut) == below]
                    halves.append((row, inside, individuals[(individuals[:, j] < cut) == below]))
        level = [(y, *drawn(rest), few) for y, rest, few in halves if len(rest) and len(few)]
    return [*order, *np.setdiff1d(rows, order)]


def assert_draw_is_a1(sampler, archive, points, seed, first=0, also=NO_ROWS):
    regions = sampler.regions(archive, points, np.random.default_rng(seed), first, also)
    order = order_drawn(archive, np.r_[also, first : len(archive)], points, seed)
    tree = tree_for_order(archive[order], points, *sampler.box)
    assert np.array_equal(regions, [tree.low, tree.high])
    assert 2 * sampler.work.splits + 1 == len(tree.gene)


@pytest.mark.parametrize(
    ("dimension", "budget", "memory"), [(40, 40_000, None), (2, 8000, None), (70, 6000, 1000)]
)
def test_draws_in_the_course_of_a_run_are_a1(dimension, budget, memory):
    rng, lower, upper = np.random.default_rng(0), np.full(dimension, -5.0), np.full(dimension, 5.0)
    ga = GeneticAlgorithm(
        lower, upper, rng.uniform(-5, 5, (100, dimension)), budget, rng, memory=memory
    )
    ties = 0
    for generation in range(1, budget // 100 + 1):
        points = ga.ask()
        ga.tell(points, ((points - 1) ** 2).sum(axis=1))
        if generation % (budget // 500) == 0:  # With the run's own sampler, and so its codes.
            window = ga.partition.window(memory, ga.population)
            arguments = ga.archive.points, ga.brood.children, generation, *window
            assert_draw_is_a1(ga.partition.sampler, *arguments)
            ties += ga.partition.sampler.work.ties
    assert ties > 0


@given(st.integers(2, 1500), st.integers(1, 9), st.sampled_from([2, 9, 10**6]), st.data())
def test_a_draw_from_any_window_is_a1(size, dimension, values, data):
    rng, first = np.random.default_rng(size), data.draw(st.integers(0, size))
    archive = rng.integers(values, size=(size, dimension)).astype(float)
    also = rng.permutation(first)[: data.draw(st.integers(2, 30))]
    if size - first + len(also) >= 2:
        sampler = Sampler(np.zeros(dimension), np.full(dimension, float(values)))
        assert_draw_is_a1(sampler, archive, archive[rng.integers(size, size=9)], size, first, also)


@given(arrays(float, (30, 2), elements=FINITE, fill=st.nothing()))
def test_a_draw_among_any_floats_is_a1(archive):
    assert_draw_is_a1(Sampler(np.full(2, -LARGEST), np.full(2, LARGEST)), archive, archive[:5], 0)


@given(arrays(float, (40, 1), elements=FINITE, fill=st.nothing()), st.integers(1, 40))
def test_codes_keep_the_order_of_the_values(archive, fitted):
    coded = codes.Codes(1)
    coded.catch_up(archive[:fitted], 0, NO_ROWS)
    coded.catch_up(archive, 0, NO_ROWS)
    assert (np.diff(coded.table[0, archive[:, 0].argsort()].astype(int)) >= 0).all()


def test_a_worn_scale_is_replaced_and_no_draw_changes():
    rng = np.random.default_rng(0)
    archive = np.concatenate([rng.random((100, 3)), 0.3 + 1e-9 * rng.random((20_000, 3))])
    points, box = archive[-20:], (np.zeros(3), np.ones(3))
    sampler, ties = Sampler(*box), []
    sampler.regions(archive[:100], points, rng)
    for _ in range(2):
        regions = sampler.regions(archive, points, np.random.default_rng(1))
        assert np.array_equal(regions, sample_regions(archive, points, *box, 1))
        ties.append(sampler.work.ties)
    assert ties[1] < ties[0] / 5


def test_a_processor_without_wide_vectors_draws_the_same(tmp_path):
    """Indices are checked there too."""
    archive = np.random.default_rng(0).integers(99, size=(5000, 5)).astype(float)
    np.save(tmp_path / "archive.npy", archive)
    script = (
        "import numpy as np; from cnrga.partition import sample_regions;"
        "a = np.load('archive.npy');"
        "np.save('regions.npy', sample_regions(a, a[:50], [0] * 5, [99] * 5, 1))"
    )
    settings = {"CPU_NAME": "generic", "BOUNDSCHECK": "1", "CACHE_DIR": str(tmp_path)}
    environment = os.environ | {f"NUMBA_{name}": value for name, value in settings.items()}
    subprocess.run([sys.executable, "-c", script], cwd=tmp_path, env=environment, check=True)
    expected = sample_regions(archive, archive[:50], [0] * 5, [99] * 5, 1)
    assert np.array_equal(np.load(tmp_path / "regions.npy"), expected)
