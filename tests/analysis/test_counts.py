"""The count by chance on planted runs, where every algorithm hits chosen printed means."""

import math
from itertools import permutations

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cnrga.analysis.counts import by_chance, crossed, deviations, groups
from cnrga.analysis.verdicts import verdicts
from cnrga.published.results import GAS, NAMES, printed
from cnrga.study.config import load

SEVEN, FUNCTIONS = list(NAMES), ["f8", "f9", "f10"]
OPTIMA = dict.fromkeys(FUNCTIONS, 0.0)
# The means lie a factor of ten apart, so that runs reproduce one of them at most.
PAPER = pd.DataFrame(
    {"function": function, "algorithm": name, "mean": 10.0**place, "sd": 1.0, "unit": 1e-3}
    for function in FUNCTIONS
    for place, name in enumerate(SEVEN)
).assign(confidence="", bold=False, source="")


def planted(hits):
    """`hits` gives, for each function, the printed algorithm at whose mean ours ends."""
    runs = pd.DataFrame(
        {"function": function, "algorithm": name, "best": 10.0 ** SEVEN.index(target)}
        for name, targets in hits.items()
        for function, target in zip(FUNCTIONS, targets, strict=True)
    )
    return crossed(runs, OPTIMA, PAPER)


def test_a_perfect_replication_owes_nothing_to_chance():
    hits = {name: [name] * 3 for name in SEVEN} | {"random": ["de"] * 3}
    assert by_chance(planted(hits), PAPER) == (0, 0, 3, 1 / 5040)


def test_two_swapped_algorithms_by_hand():
    hits = {name: [name] * 3 for name in SEVEN} | {"de": ["ode"] * 3, "ode": ["de", "de", "ode"]}
    mean, best, random, _ = by_chance(planted(hits), PAPER)
    assert (mean, best) == (pytest.approx(5 / 6), 5)
    assert math.isnan(random)
    assert by_chance(planted(hits), PAPER.query("algorithm == 'de'"))[:2] == pytest.approx(
        (2 / 6, 2)
    )


@given(st.lists(st.lists(st.sampled_from(SEVEN), min_size=3, max_size=3), min_size=7, max_size=7))
def test_mean_and_best_are_those_over_all_wrong_labellings(targets):
    hits = dict(zip(SEVEN, targets, strict=True))
    scores = [
        sum(hits[ours].count(name) for name, ours in zip(SEVEN, labels, strict=True))
        for labels in permutations(SEVEN)
        if all(map(str.__ne__, SEVEN, labels))
    ]
    expected = sum(scores) / len(scores), max(scores)
    assert by_chance(planted(hits), PAPER)[:2] == pytest.approx(expected)


def test_one_algorithm_alone_has_no_count_by_chance():
    found = by_chance(planted({"de": ["de"] * 3}), PAPER.query("algorithm == 'de'"))
    assert all(map(math.isnan, found))


def test_the_groups_split_the_86_means():
    paper = printed()
    cells = verdicts(paper.assign(best=paper["mean"]), dict.fromkeys(paper["function"], -1e5))
    sizes = {name: len(group) for name, group in groups(cells, load()).items()}
    # In view were 7 × 4 means in the plane, cNrGA's other 9, CMA-ES's 8, and 4 of cNrGA/RP/OGF.
    expected = {"rp-ogf": 13, "cnrga": 13, "baselines": 60, "fitted": 49, "held_out": 37}
    assert sizes == expected | {"all": 86, "later": 35}


def test_the_permutation_test_by_hand():
    """Only the two GAs pass, and also for each other: 2 · 5! of the 7! relabellings reach that."""
    pairs = pd.DataFrame(
        {"function": "f8", "algorithm": name, "ours": ours, "reproduced": {name, ours} <= set(GAS)}
        for name in NAMES
        for ours in NAMES
    )
    cells = pairs[["function", "algorithm"]].drop_duplicates()
    assert by_chance(pairs, cells).p == pytest.approx(2 * 120 / 5040)


@pytest.mark.parametrize(
    ("mean", "sd", "squared", "expected"),
    [
        (10, 4, False, [1, 1]),
        (100, 40, False, [0, 1]),
        (1, 4, False, [1, 0]),
        (10, 16, True, [1, 1]),
    ],
)
def test_a_printed_deviation_is_scored_alone_and_over_its_mean(mean, sd, squared, expected):
    paper = PAPER.iloc[:1].assign(mean=10.0, sd=4.0, sd_unit=1e-3)
    runs = pd.DataFrame(
        {"function": "f8", "algorithm": "rp-ogf", "best": [mean - sd, mean, mean + sd]}
    )
    assert deviations(runs, OPTIMA, paper, squared)[["sd", "ratio"]].iloc[0].tolist() == expected
