"""The exact test: a sampler's frequencies against those of A1 over every order of the archive."""

from collections import Counter
from functools import cache
from itertools import permutations
from typing import NamedTuple

import numpy as np
import pytest
from plain_sampler import plain_regions
from scipy.stats import chisquare

from cnrga.partition import codes, regions_for_order
from cnrga.partition.sampler import Sampler

DRAWS = 3000
LEVEL = 1e-4
LARGEST, ULP = np.finfo(float).max, np.finfo(float).eps


class Case(NamedTuple):
    distinct: np.ndarray
    copies: tuple[int, ...]
    points: np.ndarray
    lower: np.ndarray
    upper: np.ndarray

    @property
    def archive(self):
        return np.random.default_rng(0).permutation(np.repeat(self.distinct, self.copies, axis=0))


def make_case(distinct, points, copies=None, scale=1.0, offset=0.0):
    """All coordinates are given between −4 and 4."""
    ends = np.outer([-4, 4], np.ones(len(points[0])))
    distinct, points, ends = (offset + scale * np.array(a, float) for a in (distinct, points, ends))
    return Case(distinct, copies or (1,) * len(distinct), points, *ends)


GRID = [[-2, -2], [2, 2], [-2, 2], [0, 0], [4, -2], [0, 4]]
ON_CUTS = [[0, 0], [-1, 1], [3, -2]]
CASES = {
    "general": make_case(
        np.random.default_rng(1).uniform(-4, 4, (7, 3)), [[0.1, 0.2, 0.3], [-3, 2, 1]]
    ),
    "ties": make_case(GRID, ON_CUTS),
    "repeats": make_case(GRID[:4], ON_CUTS, copies=(3, 1, 2, 1)),
    "line": make_case([[-4], [-3], [-1], [0], [1], [4]], [[-2], [0], [0], [4]]),
    "adjacent floats": make_case(GRID, ON_CUTS, scale=ULP / 2, offset=1.0),
    "subnormal": make_case(GRID, ON_CUTS, scale=5e-324),
    "overflowing": make_case(GRID, ON_CUTS, scale=LARGEST / 4),
    # Its sets span several groups of words, which only an archive above 512 points has.
    "large": make_case(GRID, ON_CUTS, copies=(300, 150, 90, 60, 30, 20)),
}


def outcome(regions):
    return (np.array(regions) + 0.0).tobytes()


@cache
def exact_law(name):
    """The probability of each outcome of A1.

    A small archive is run in every order. Of a large one only the first copy of each point is
    kept, as later ones split nothing, and each order is weighted by its probability.
    """
    case, law = CASES[name], Counter()
    rows, copies = case.archive, np.ones(sum(case.copies))
    if len(rows) > 7:
        rows, copies = case.distinct, np.array(case.copies)
    for order in map(list, permutations(range(len(rows)))):
        probability = np.prod(copies[order] / np.cumsum(copies[order][::-1])[::-1])
        law[outcome(regions_for_order(rows[order], *case[2:]))] += probability
    assert sum(law.values()) == pytest.approx(1)
    assert len(law) > 3
    return law


def p_value(name, make, draws=DRAWS):
    """0 if an impossible outcome occurs. Rare outcomes are pooled for the chi-square test."""
    law, draw, rng = exact_law(name), make(CASES[name]), np.random.default_rng(0)
    seen = Counter(outcome(draw(rng)) for _ in range(draws))
    if seen.keys() - law.keys():
        return 0.0
    expected, observed = np.array(sorted((draws * law[key], seen[key]) for key in law)).T
    rare = max((expected < 5).sum(), np.searchsorted(np.cumsum(expected), 5) + 1)
    pools = [0, *range(rare, len(law))]
    return chisquare(np.add.reduceat(observed, pools), np.add.reduceat(expected, pools)).pvalue


def plain(case):
    archive = case.archive
    return lambda rng: plain_regions(archive, *case[2:], rng)


def tuned(case):
    sampler, archive = Sampler(case.lower, case.upper), case.archive
    return lambda rng: sampler.regions(archive, case.points, rng)


def grown(case):
    """The archive arrives in pieces, so its codes are moved, on a scale fitted to two rows."""
    sampler, archive = Sampler(case.lower, case.upper), case.archive
    for size in range(2, len(archive), 1 + len(archive) // 10):
        sampler.regions(archive[:size], case.points, np.random.default_rng(0))
    return lambda rng: sampler.regions(archive, case.points, rng)


def windowed(case):
    """Four rows lie scattered among decoys, and the rest in a window across a word's end."""
    also, first = np.array([700, 0, 63, 65]), 1023
    shares = np.random.default_rng(2).random((first, 1))
    decoys = shares * case.lower + (1 - shares) * case.upper
    archive = np.concatenate([decoys, case.archive[4:]])
    archive[also] = case.archive[:4]
    sampler = Sampler(case.lower, case.upper)
    return lambda rng: sampler.regions(archive, case.points, rng, first, also)


@pytest.mark.parametrize("name", CASES)
def test_the_plain_sampler_has_the_law_of_a1(name):
    assert p_value(name, plain, draws=DRAWS // 3) > LEVEL


@pytest.mark.parametrize("make", [tuned, grown, windowed])
@pytest.mark.parametrize("name", CASES)
def test_the_tuned_sampler_has_the_law_of_a1(name, make):
    assert p_value(name, make) > LEVEL


@pytest.mark.parametrize("name", CASES)
def test_it_has_that_law_when_every_code_ties(name, monkeypatch):
    monkeypatch.setattr(codes, "fitted_scale", lambda rows: (CASES[name].lower, 0, 0.0))
    assert p_value(name, tuned) > LEVEL


@pytest.mark.parametrize("name", ["ties", "overflowing", "large"])
def test_it_has_that_law_when_every_draw_fits_a_new_scale(name, monkeypatch):
    monkeypatch.setattr(codes, "FIT_IN_TIES", -(10**9))
    assert p_value(name, tuned) > LEVEL


def rotates_instead_of_shuffling(case):
    archive = case.archive
    return lambda rng: regions_for_order(np.roll(archive, rng.integers(7), axis=0), *case[2:])


def favours_one_point(case):
    return tuned(case._replace(copies=(2, *case.copies[1:])))


def ignores_repeats(case):
    return tuned(case._replace(copies=(1,) * len(case.copies)))


def loses_a_point(case):
    return tuned(case._replace(copies=(*case.copies[:-1], 0)))


def takes_the_last_gene_on_a_tie(case):
    flipped = {name: getattr(case, name)[:, ::-1].copy() for name in ("distinct", "points")}
    draw = tuned(case._replace(**flipped))
    return lambda rng: np.flip(draw(rng), axis=2)


def sends_a_point_on_the_cut_left(case):
    draw = tuned(case._replace(distinct=-case.distinct, points=-case.points))
    return lambda rng: -np.flip(draw(rng), axis=0)


@pytest.mark.parametrize(
    ("name", "wrong"),
    [
        ("general", rotates_instead_of_shuffling),
        ("general", favours_one_point),
        ("repeats", ignores_repeats),
        ("large", ignores_repeats),
        ("large", loses_a_point),
        ("ties", takes_the_last_gene_on_a_tie),
        ("ties", sends_a_point_on_the_cut_left),
    ],
)
def test_a_sampler_that_is_wrong_on_purpose_fails(name, wrong):
    assert p_value(name, wrong) < LEVEL**2


def test_a_code_that_does_not_keep_the_order_fails(monkeypatch):
    monkeypatch.setattr(codes, "fitted_scale", lambda rows: (np.zeros(2), 0, -1e-17))
    assert p_value("ties", tuned) < LEVEL**2
