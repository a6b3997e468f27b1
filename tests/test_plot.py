import numpy as np
import pytest
from matplotlib.figure import Figure

import cnrga
from cnrga.ga.genetic import GeneticAlgorithm
from cnrga.partition import regions_for_order
from cnrga.study.loop import spend


@pytest.fixture
def ga():
    rng = np.random.default_rng(0)
    return GeneticAlgorithm(np.zeros(3), np.arange(1.0, 4), rng.random((6, 3)), 100, rng)


def test_it_draws_the_last_generation_on_the_chosen_variables(ga):
    spend(ga, lambda points: points.sum(axis=1), 18)
    ax = cnrga.plot.regions(ga, Figure().subplots(), variables=(2, 0))
    drawn = {line.get_label(): line.get_xydata() for line in ax.lines}
    assert np.array_equal(drawn["archive"], ga.archive.points[:12, [2, 0]])
    assert np.array_equal(drawn["mutants"], ga.archive.points[12:, [2, 0]])
    for child, mutant in zip(drawn["children"], drawn["mutants"], strict=True):
        boxes = (patch.get_bbox().padded(1e-12) for patch in ax.patches)
        assert any(box.contains(*child) and box.contains(*mutant) for box in boxes)
    assert (ax.get_xlim(), ax.get_xlabel()) == ((0, 3), "$x_{3}$")


def run(variant, generations, after=lambda ga: None, **settings):
    rng = np.random.default_rng(0)
    ga = GeneticAlgorithm([0, 0], [1, 2], rng.random((10, 2)), 200, rng, variant, **settings)
    for _ in range(generations):
        points = ga.ask()
        after(ga)
        ga.tell(points, points.sum(axis=1))
    return ga


def drawn_cells(ga):
    [cells] = cnrga.plot.partition(ga, Figure().subplots()).collections
    return np.array([path.get_extents().extents for path in cells.get_paths()])


def test_a_child_that_did_not_mutate_is_no_mutant():
    ga = run("cnrga", 3)
    ax = cnrga.plot.regions(ga, Figure().subplots())
    drawn = {line.get_label(): line.get_xydata() for line in ax.lines}
    assert 0 < ga.brood.mutated.sum() < len(drawn["children"]) == 10
    assert np.array_equal(drawn["mutants"], ga.archive.points[20:][ga.brood.mutated])


def test_cnrgas_partition_is_that_of_a1_in_the_order_of_arrival():
    ga = run("cnrga", 5)
    points = ga.archive.points
    assert np.array_equal(drawn_cells(ga), np.hstack(regions_for_order(points, points, *ga.box)))


@pytest.mark.parametrize("memory", [None, 20])
@pytest.mark.parametrize("variant", ["cnrga", "rp-ogf", "whole-gene-always"])
def test_the_cells_fill_the_box_and_drawing_them_changes_no_run(variant, memory):
    watched, plain = run(variant, 5, drawn_cells, memory=memory), run(variant, 5, memory=memory)
    assert np.array_equal(watched.archive.points, plain.archive.points)
    left, bottom, right, top = drawn_cells(watched).T
    assert ((right - left) * (top - bottom)).sum() == pytest.approx(2)


def test_only_cnrgas_old_cuts_stay():
    def cuts_stay(variant):
        cuts = []
        run(variant, 4, lambda ga: cuts.append(set(drawn_cells(ga).flat)))
        return cuts[0] <= cuts[-1]

    assert cuts_stay("cnrga") and not cuts_stay("rp-ogf")


def test_mistakes_are_named(ga):
    with pytest.raises(ValueError, match="call the GA's ask first"):
        cnrga.plot.regions(ga)
    with pytest.raises(ValueError, match="call the GA's ask first"):
        cnrga.plot.partition(ga)
    ga.ask()
    with pytest.raises(ValueError, match="two of the numbers 0 to 2"):
        cnrga.plot.regions(ga, variables=(0, 3))
