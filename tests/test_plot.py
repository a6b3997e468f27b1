import numpy as np
import pytest
from matplotlib.figure import Figure

import cnrga
from cnrga.ga.genetic import GeneticAlgorithm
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


def test_mistakes_are_named(ga):
    with pytest.raises(ValueError, match="call the GA's ask first"):
        cnrga.plot.regions(ga)
    ga.ask()
    with pytest.raises(ValueError, match="two of the numbers 0 to 2"):
        cnrga.plot.regions(ga, variables=(0, 3))
