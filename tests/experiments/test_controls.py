import numpy as np
import pytest

from cnrga.experiments import archive
from cnrga.ga.genetic import GeneticAlgorithm
from cnrga.study.cells import Cell

GA = "cnrga.ga.genetic:GeneticAlgorithm"


@pytest.mark.parametrize("variant", ["rp-ogf", "whole-spread-always"])
def test_a_long_run_gives_the_errors_of_a_shorter_one(variant):
    cells = (
        Cell({"name": "f7", "dimension": 5}, GA, {"variant": variant}, 10, n) for n in (105, 300)
    )
    [short], [long] = (cell.compute(7, [0]) for cell in cells)
    assert long.best_after(105) == short.bests[-1] > long.bests[-1]


def test_a_uniform_step_never_repeats_in_a_wide_box():
    [row] = archive.repeats(7, "f1", ["listed"], ["whole-gene-always"], 1, 10, 300)
    assert (row["mutants"], row["repeats"]) == (290, 0)


def test_repeats_are_counted_in_a_box_of_three_floats():
    lower, upper = np.ones(1), np.ones(1) + 2 * np.finfo(float).eps
    start, counts = np.array([lower, upper]), []
    for seed in range(400):
        rng = np.random.default_rng(seed)
        ga = GeneticAlgorithm(lower, upper, start, 3, rng, "whole-gene-always")
        ga.tell(ga.ask(), np.zeros(2))
        ga.ask()
        counts.append(ga.partition.repeats)
    # The one float that is left lies in the middle, and half of the draws round to it.
    assert set(counts) == {0, 1}
    assert np.mean(counts) == pytest.approx(0.5, abs=0.08)
