import numpy as np
import pytest

from cnrga.experiments import archive
from cnrga.experiments.observed import begin
from cnrga.partition.a1 import tree_for_order
from cnrga.study.cells import Cell

SPHERE = {"name": "f1", "dimension": 4}


def fresh(variant, seed=0):
    return begin(seed, SPHERE, variant, run=0, population=10, budget=60)


def test_a_replay_takes_each_generations_lengths_on_one_gene():
    planted = np.random.default_rng(0).uniform(0.001, 0.1, (5, 10))
    ga, problem = fresh(archive.TREELESS)
    moves = []

    def watched(points):
        moves.append(np.abs(points - ga.brood.children) / 20)  # The range is ±10.
        return problem(points)

    archive.run_replay(ga, watched, planted)
    assert (np.count_nonzero(moves[1:], axis=2) == 1).all()
    assert np.sort(np.max(moves[1:], axis=2)) == pytest.approx(np.sort(planted))


def test_the_recorded_lengths_are_those_that_were_taken():
    ga, problem = fresh(archive.TREELESS)
    step = archive.UserOperator("step", lambda x, *_: x - np.copysign(0.3, x), ga.rng, {})
    ga.partition.user_step = archive.UserStep(step)
    assert archive.step_lengths(ga, problem, 60) == pytest.approx(np.full((5, 10), 0.3 / 20))


def test_a_step_that_would_leave_the_box_goes_the_other_way():
    step = archive.Replay()
    step.lengths = np.full(300, 0.25)
    x = np.tile([0.5, 2, 3.5], 100)
    moved = step(x, np.zeros(300), np.full(300, 4.0), np.random.default_rng(0)).reshape(100, 3)
    assert [set(column) for column in moved.T] == [{1.5}, {1, 3}, {2.5}]


def test_the_reference_is_the_cells_own_run_and_the_counts_cover_its_second_half():
    [row] = archive.replay(7, "f1", [4], runs=1, population=10, budget=200)
    cell = Cell(SPHERE, "cnrga.ga.genetic:GeneticAlgorithm", {}, 10, 200)
    assert row["own"] == pytest.approx(cell.compute(7, [0])[0].reported, rel=1e-3)
    assert row["twin"] == pytest.approx(cell.compute(8, [0])[0].reported, rel=1e-3)
    assert sum(row[f"mutants_{n}"] for n in range(3)) == 100 and row["donor"] != "f1"


def test_cut_faces_and_depths_by_hand():
    ga, _ = fresh(archive.TREELESS)
    low, high = np.full((3, 4), -10.0), np.full((3, 4), 10.0)
    low[0, 1], high[1, 1], low[2, 2], high[2, 2] = -1, 1, -1, 1
    ga.ask()
    ga.brood = ga.brood._replace(children=np.zeros((3, 4)), low=low, high=high)
    assert archive.cut_faces(ga, np.eye(3, 4) / 2).tolist() == [0, 1, 2]
    points = np.array([[0.5], [3.5], [8]])  # The cuts are at 5, and then at 2.
    tree = tree_for_order([[1], [9], [3]], points, [0], [10])
    assert archive.leaf_depths(tree, points).tolist() == [2, 2, 1]


def test_the_shares_by_chance_are_those_of_throwing_cuts():
    hits = np.random.default_rng(0).integers(2 * 5, size=(20_000, 7))
    cut = (hits == 0).any(axis=1).astype(int) + (hits == 1).any(axis=1)
    assert archive.by_chance(np.array([7]), 5) == pytest.approx(
        np.bincount(cut) / len(cut), abs=0.01
    )
