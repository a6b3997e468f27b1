"""What `get_problem` promises about every function."""

import numpy as np
import pytest
from scipy.optimize import minimize

from cnrga.functions import FUNCTIONS, get_problem

PLANAR = ("f11", "f12", "f13", "f14")
both_suites = pytest.mark.parametrize("suite", ["listed", "authors"])
noiseless = pytest.mark.parametrize("name", [name for name in FUNCTIONS if name != "f6"])


def uniform(problem, count):
    return np.random.default_rng(0).uniform(
        problem.lower, problem.upper, (count, problem.dimension)
    )


@both_suites
@noiseless
def test_optimum_is_reached_in_the_box_and_nothing_found_is_lower(name, suite):
    problem = get_problem(name, suite)
    best, far = problem.minimiser, uniform(problem, 50)
    assert np.all((problem.lower <= best) & (best <= problem.upper))
    assert problem([best])[0] == pytest.approx(problem.optimum, rel=1e-9, abs=1e-9)
    points = np.vstack([best + share * (far - best) for share in (1, 1e-2, 1e-5, 1e-8)])
    assert problem(points).min() >= problem.optimum - 1e-9


@both_suites
@pytest.mark.parametrize("name", PLANAR)
def test_planar_optima_are_those_that_scipy_finds(name, suite):
    problem = get_problem(name, suite)
    points = uniform(problem, 20_000)
    start, options = points[problem(points).argmin()], {"xatol": 1e-9, "fatol": 1e-14}
    found = minimize(lambda x: problem([x])[0], start, method="Nelder-Mead", options=options)
    assert found.fun == pytest.approx(problem.optimum, abs=1e-8)


def test_printed_mean_on_f9_is_possible_in_the_authors_suite_only():
    assert get_problem("f9", "authors").optimum < -18324.08 < get_problem("f9", "listed").optimum


@both_suites
@noiseless
def test_a_value_does_not_depend_on_its_batch(name, suite):
    problem = get_problem(name, suite)
    points = uniform(problem, 17)
    values = problem(points).tolist()
    assert [problem([point])[0] for point in points] == values
    assert problem(np.asfortranarray(points)).tolist() == values
    assert problem(points[:0]).shape == (0,)
    np.testing.assert_array_equal(points, uniform(problem, 17))


@both_suites
@pytest.mark.parametrize("name", FUNCTIONS)
def test_dimensions(name, suite):
    assert get_problem(name, suite).dimension == (2 if name in PLANAR else 40)
    for dimension in () if name in PLANAR else (2, 3, 101):
        problem = get_problem(name, suite, dimension)
        values = problem(np.vstack([uniform(problem, 3), problem.lower, problem.upper]))
        assert values.shape == (5,)
        assert np.all(np.isfinite(values) & (values >= problem.optimum))


def test_suites_share_a_key_exactly_where_they_share_the_function():
    shared = [f for f in FUNCTIONS if get_problem(f, "listed").key == get_problem(f, "authors").key]
    assert shared == ["f2", "f3", "f4", "f7", "f8", "f14"]


@pytest.mark.parametrize(("name", "condition"), [("f15", 1), ("f17", 2), ("f18", 5)])
def test_our_instances_follow_the_recipe_whatever_the_noise(name, condition):
    problem, again = (get_problem(name, "listed", rng=seed) for seed in (1, 2))
    assert np.linalg.cond(problem.formula.matrix) == pytest.approx(condition)
    assert np.all(np.abs(problem.minimiser) <= 0.8 * problem.upper)
    np.testing.assert_array_equal(problem(uniform(problem, 3)), again(uniform(problem, 3)))


def test_noise_follows_its_seed():
    first, same, other = (get_problem("f6", rng=seed)(np.zeros((3, 40))) for seed in (1, 1, 2))
    assert first.tolist() == same.tolist() != other.tolist()


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        (["f20"], ValueError, "unknown function 'f20'"),
        (["f1", "paper"], ValueError, "choose from authors, listed"),
        (["f11", "listed", 3], ValueError, "dimension 2 only"),
        (["f5", "listed", 1], ValueError, "dimension 2 or more"),
        (["f1", "listed", 0], ValueError, "dimension 1 or more"),
        (["f1", "listed", 2.5], TypeError, "whole number"),
        (["f1", "listed", True], TypeError, "whole number"),
    ],
)
def test_bad_requests_are_refused(arguments, error, message):
    with pytest.raises(error, match=message):
        get_problem(*arguments)


@pytest.mark.parametrize("shape", [(40,), (40, 3), (1, 1, 40)])
def test_points_of_the_wrong_shape_are_refused(shape):
    with pytest.raises(ValueError, match=r"shape \(n, 40\)"):
        get_problem("f1")(np.zeros(shape))
