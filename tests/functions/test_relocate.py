from dataclasses import replace

import numpy as np
import pytest

from cnrga.functions import FUNCTIONS, get_problem, relocate
from cnrga.study.cells import Cell


def seeded(transform):
    return lambda problem: transform(problem, np.random.default_rng(2010))


TRANSFORMS = shifted, rotated, shifted_rotated = [
    seeded(each)
    for each in (relocate.shifted_anew, relocate.rotated_anew, relocate.shifted_rotated_anew)
]


def uniform(problem, count):
    return np.random.default_rng(1).uniform(
        problem.lower, problem.upper, (count, problem.dimension)
    )


@pytest.mark.parametrize("transform", TRANSFORMS)
@pytest.mark.parametrize("suite", ["authors", "listed"])
@pytest.mark.parametrize("name", FUNCTIONS)
def test_the_optimum_is_attained_in_the_box_and_never_undercut(name, suite, transform):
    problem = transform(get_problem(name, suite, rng=0))
    best = problem.minimiser
    assert np.all((problem.lower <= best) & (best <= problem.upper))
    noise = problem.dimension if name == "f6" else 0
    assert -1e-6 <= problem([best])[0] - problem.optimum <= noise + 1e-4
    far = uniform(problem, 100)
    points = np.vstack([far, best + 1e-3 * (far - best)])
    assert problem(points).min() >= problem.optimum - 1e-6


def test_the_deeper_wells_beyond_the_box_of_schwefel_stay_out_of_reach():
    original = get_problem("f9", dimension=2)
    problem = shifted(original)
    deeper = np.full(2, 713.0)
    assert original([deeper])[0] < original.optimum
    assert problem([deeper - original.minimiser + problem.minimiser])[0] > original.optimum


def test_a_sphere_moves_but_does_not_notice_a_rotation():
    sphere = get_problem("f1")
    points, place = uniform(sphere, 50), shifted(sphere).minimiser
    assert 1 < np.abs(place).max() <= 8
    assert rotated(sphere)(points) == pytest.approx((points**2).sum(axis=1))
    for transform in (shifted, shifted_rotated):
        assert transform(sphere)(points) == pytest.approx(((points - place) ** 2).sum(axis=1))


@pytest.mark.parametrize(
    ("transform", "separable"), [(shifted, True), (rotated, False), (shifted_rotated, False)]
)
def test_only_a_rotation_couples_the_genes(transform, separable):
    problem = transform(get_problem("f7"))
    steps = np.zeros((4, problem.dimension))
    steps[:, :2] = [[0, 0], [0.5, 0], [0, 0.5], [0.5, 0.5]]
    coupling = problem(problem.minimiser + steps) @ [1, -1, -1, 1]
    assert (abs(coupling) < 1e-9) == separable


def test_each_transform_has_a_key_of_its_own():
    problem = get_problem("f7")
    assert len({problem.key, *(each(problem).key for each in TRANSFORMS)}) == 4


def test_a_problem_without_a_known_minimiser_is_refused():
    with pytest.raises(ValueError, match="cannot be shifted or rotated"):
        rotated(replace(get_problem("f1"), minimiser=None))


@pytest.mark.parametrize("how", ["shifted", "rotated", "shifted_rotated"])
def test_each_run_has_its_own_instance_which_all_algorithms_share(how):
    function = {"name": "f15", "dimension": 4, "transform": f"cnrga.functions.relocate:{how}_anew"}

    def value(algorithm, run):
        problem = Cell(function, f"cnrga.baselines.{algorithm}", {}, 5, 10).begin(1, run)[1]
        assert problem([problem.minimiser]) == pytest.approx(0, abs=1e-12)
        return problem(np.ones((1, 4)))[0]

    assert value("de:DE", 0) == value("pso:DPSO", 0) != value("de:DE", 1)
