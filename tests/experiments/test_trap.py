"""A tree that is never rebuilt holds its population in a box."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cnrga.experiments.observed import begin, generations
from cnrga.experiments.trap import trap_bounds, trap_of, trapped_population
from cnrga.functions import get_problem
from cnrga.ga.genetic import VARIANTS, GeneticAlgorithm
from cnrga.study.cells import Cell

FIXED = [name for name in VARIANTS if name.startswith("incremental")]


def escapes(seed, dimension, **settings):
    """How many points leave the box that held the population before their generation."""
    rng, ends = np.random.default_rng(seed), (np.zeros(dimension), np.ones(dimension))
    ga = GeneticAlgorithm(*ends, rng.random((6, dimension)), 150, rng, **settings)
    (low, high), count = ends, 0
    for _ in range(25):
        points = ga.ask()
        count += ((points < low) | (points > high)).any(axis=1).sum()
        ga.tell(points, rng.random(6) + points.sum(axis=1))  # Any values will do.
        low, high = trap_of(ga)
    return count, (high - low).prod()


@given(st.integers(0, 10**6), st.integers(2, 8), st.sampled_from(FIXED))
def test_no_point_leaves_the_box_that_holds_the_population(seed, dimension, variant):
    assert escapes(seed, dimension, variant=variant)[0] == 0


def test_those_boxes_are_small_and_reshuffling_opens_them():
    fixed, reshuffled = (
        np.array([escapes(seed, 3, variant=FIXED[-1], **settings) for seed in range(20)])
        for settings in ({}, {"reshuffle_every": 5})
    )
    assert np.median(fixed[:, 1]) < 0.1 and (reshuffled[:, 0] > 0).mean() > 0.5


def test_the_box_by_hand():
    # The cuts are x = 0.5, and then y = 0.4 on the right, and y = 0.725 above that.
    start = np.array([[0.1, 0.5], [0.9, 0.2], [0.8, 0.6], [0.7, 0.85]])
    ga = GeneticAlgorithm(np.zeros(2), np.ones(2), start, 10, np.random.default_rng(0), "cnrga")
    ga.tell(ga.ask(), np.arange(4.0))
    ga.partition.tree.catch_up(ga.archive.points)
    for members, box in [
        ([0, 3], [[0, 0], [1, 1]]),
        ([1, 3], [[0.5, 0], [1, 1]]),
        ([2, 3], [[0.5, 0.4], [1, 1]]),
        ([3], [[0.5, 0.725], [1, 1]]),
    ]:
        ga.population = np.array(members)
        assert trap_of(ga) == pytest.approx(np.array(box))


@pytest.mark.parametrize("function", ["f1", "f2", "f4", "f15"])
def test_the_bound_is_the_least_value_in_the_box_and_the_runs_are_those_of_the_cell(function):
    rows = pd.DataFrame(trap_bounds(3, function, [FIXED[-1]], 1, 6, 1200, 300))
    assert rows["evaluations"].tolist() == [300, 600, 900, 1200]
    assert rows["bound"].is_monotonic_increasing
    assert 0 < rows["bound"].iloc[-1] <= rows["error"].min()
    cell = Cell(
        {"name": function}, "cnrga.ga.genetic:GeneticAlgorithm", {"variant": FIXED[-1]}, 6, 1200
    )
    assert rows["error"].iloc[-1] == pytest.approx(cell.run(3, 0)[1], rel=1e-5)
    ga, problem = begin(3, {"name": function}, FIXED[-1], 0, 6, 1200)
    list(generations(ga, problem, 1200))
    inside = np.random.default_rng(0).uniform(*trap_of(ga), (10_000, 40))
    assert get_problem(function)(inside).min() >= rows["bound"].iloc[-1]


def test_where_the_optimum_is_not_one_known_point_nothing_is_said():
    for function in ("f20", "f33"):
        [row] = trap_bounds(3, function, ["cnrga"], 1, 6, 60, 60)
        assert row["is_trapped"] == row["bound"] == ""


def test_the_pictured_members_lie_in_their_box_which_ends_without_the_optimum():
    rows = pd.DataFrame(trapped_population(3, "f18", "cnrga", 6, 1200))
    assert rows.groupby("evaluations").size().to_dict() == {150: 6, 300: 6, 600: 6, 1200: 6}
    assert rows["x"].between(rows["left"], rows["right"]).all()
    assert rows["y"].between(rows["bottom"], rows["top"]).all()
    last = rows.iloc[-1]
    assert last["left"] * last["right"] > 0 and last["bottom"] * last["top"] > 0
