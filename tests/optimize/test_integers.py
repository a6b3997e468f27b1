from itertools import product

import numpy as np
import pytest
from scipy.stats import chisquare

from cnrga import Optimizer, minimize
from cnrga.ga.genetic import CANDIDATES, VARIANTS


@pytest.mark.parametrize("variant", [*VARIANTS, *CANDIDATES])
def test_a_finite_box_is_exhausted_after_each_of_its_points(variant):
    bounds = [(-1.5, 1.5), (0, 1), (3.2, 9), (0.5, 0.5)]
    result = minimize(sum, bounds, integrality=[1, 1, 1, 0], variant=variant, rng=0)
    expected = product([-1, 0, 1], [0, 1], range(4, 10), [0.5])
    assert sorted(map(tuple, result.history.x)) == list(expected)
    assert (result.reason, result.success, result.fun) == ("exhausted", True, 3.5)
    assert not np.signbit(result.history.x[result.history.x == 0]).any()


def test_a_filling_box_gives_whole_generations_to_the_end():
    result = minimize(sum, [(0, 1)] * 14, integrality=True, budget=10**6, population=64, rng=0)
    assert (result.reason, result.nfev, result.nit) == ("exhausted", 2**14, 2**14 // 64)


def test_the_ends_of_a_range_are_drawn_as_often_as_its_middle():
    start = Optimizer([(-1, 2), (0, 1)], integrality=[1, 0], population=4000, rng=0).ask()
    values, counts = np.unique(start[:, 0], return_counts=True)
    assert values.tolist() == [-1, 0, 1, 2] and chisquare(counts).pvalue > 0.001


@pytest.mark.parametrize("polish", [False, True])
def test_a_mixed_problem_is_solved(polish):
    aim = np.array([3.4, -71.6, 123_456.7, 0.3, -2.2])
    bounds = [(0, 10), (-100, 100), (0, 10**6), (-5, 5), (-5, 5)]
    options = {"integrality": [1, 1, 1, 0, 0], "polish": polish, "rng": 0}
    result = minimize(lambda x: ((x - aim) ** 2).sum(), bounds, **options)
    assert result.x == pytest.approx([3, -72, 123_457, 0.3, -2.2], abs=1e-4)


def test_the_polish_moves_an_integer_that_pays_only_once_the_others_follow():
    def ridge(x):
        return 1e6 * (x[1] - 0.37 * x[0]) ** 2 + abs(x[0] - 12)

    options = {"bounds": [(0, 20), (0, 10)], "integrality": [1, 0], "budget": 600, "polish": True}
    assert {minimize(ridge, **options, rng=seed).x[0] for seed in range(8)} == {12}


def test_x0_is_rounded_and_a_told_point_is_not():
    optimizer = Optimizer([(0, 5)] * 2, integrality=[True, False], x0=[1.6, 1.6])
    assert optimizer.ask()[0].tolist() == [2, 1.6]
    assert Optimizer([(0, 2.7)], integrality=True, x0=[2.6]).ask()[0] == 2
    with pytest.raises(ValueError, match=r"points\[0\] is not whole in the integer variable 0"):
        optimizer.tell([1.6, 1.6], 0)


@pytest.mark.parametrize(
    ("bounds", "integrality", "message"),
    [
        ([(0, 1), (0.2, 0.8)], True, "bounds of variable 1 hold no integer"),
        ([(0, 1e17)], True, "integer variable 0 must lie within"),
        ([(0, 1)] * 3, [True, False], "integrality must hold .* 3 variables"),
        ([(0, 1)] * 2, [0, 2], "integrality must hold True or False"),
        ([(0, 1)], "yes", "integrality must"),
    ],
)
def test_bad_integers_are_named(bounds, integrality, message):
    with pytest.raises(ValueError, match=message):
        minimize(pytest.fail, bounds, integrality=integrality)
