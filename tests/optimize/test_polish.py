import numpy as np
import pytest
from scipy.optimize import LinearConstraint, rosen, rosen_der

from cnrga import Optimizer, minimize
from cnrga.optimize import descent, polish


def test_it_follows_a_curved_valley_in_which_the_ga_creeps():
    def median(polish):  # About one run in thirty is held up by the local minimum.
        runs = (minimize(rosen, [(-2, 3)] * 6, polish=polish, rng=seed) for seed in range(3))
        return np.median([run.fun for run in runs])

    assert median(polish=True) < 1e-12 and median(polish=False) > 1e-4


def test_a_linear_least_squares_fit_of_many_variables_gets_numpys_answer():
    rng = np.random.default_rng(0)
    matrix, data = rng.normal(size=(300, 120)), rng.normal(size=300)
    options = {"budget": 25_000, "vectorized": True, "polish": True, "rng": 0}
    result = minimize(
        lambda x: ((x @ matrix.T - data) ** 2).sum(axis=1), [(-1, 1)] * 120, **options
    )
    assert result.x == pytest.approx(np.linalg.lstsq(matrix, data)[0], abs=1e-5)


@pytest.mark.parametrize("factor", [1e-30, 1e30])
def test_the_units_of_values_and_variables_do_not_matter(factor):
    units = np.array([1e-6, 1e7])
    bounds = np.outer(units, [-2, 3])
    result = minimize(lambda x: factor * rosen(x / units), bounds, polish=True, rng=0)
    assert result.x / units == pytest.approx([1, 1], abs=1e-5)


def test_it_steps_around_values_that_are_missing():
    with np.errstate(all="raise"):
        result = minimize(
            lambda x: np.nan if x.sum() > 2.1 else rosen(x), [(-2, 3)] * 2, polish=True, rng=0
        )
    assert result.fun < 1e-12


def test_the_objective_keeps_the_callers_setting_for_floating_point_errors():
    def watch(x):
        assert np.geterr()["over"] == "raise"
        return rosen(x)

    with np.errstate(over="raise"):
        assert minimize(watch, [(-2, 3)] * 2, budget=300, polish=True, rng=0).nfev == 300


@pytest.mark.parametrize(
    "options", [{}, {"integrality": [0, 0, 1], "constraints": LinearConstraint([1, 1, 1], ub=2.5)}]
)
def test_a_run_that_is_stopped_again_and_again_is_the_unbroken_one(tmp_path, options):
    options = {**options, "bounds": [(-2, 3)] * 3, "population": 2, "polish": True, "rng": 0}
    calls = []
    for budget in [*range(1, 900, 37), 900]:
        resumed = minimize(
            lambda x: calls.append(tuple(x)) or rosen(x),
            **options,
            budget=budget,
            checkpoint=tmp_path / "r",
        )
    unbroken = minimize(rosen, **options, budget=900)
    np.testing.assert_equal(dict(resumed), dict(unbroken))
    assert np.array_equal([*dict.fromkeys(calls)], unbroken.history.x)
    assert len(calls) <= 900 + 5 * 25  # Each resumed run checks a few old points.
    assert Optimizer.load(tmp_path / "r").result.fun == unbroken.fun


def test_a_callback_can_stop_it_halfway():
    options = {"bounds": [(-2, 3)] * 4, "polish": True, "rng": 0}
    stopped = minimize(rosen, **options, callback=lambda so_far: so_far.fun < 1e-4)
    assert stopped.reason == "callback" and 1e-12 < stopped.fun < 1e-4


def test_without_a_continuous_variable_it_changes_nothing():
    options = {"bounds": [(0, 99)] * 2, "integrality": True, "rng": 0}
    polished = minimize(rosen, **options, polish=True)
    np.testing.assert_equal(dict(polished), dict(minimize(rosen, **options, polish=False)))


@pytest.mark.parametrize("seed", range(4))
def test_a_ga_that_creeps_does_not_starve_it(seed):
    idle = LinearConstraint(np.ones(5), ub=99)  # It keeps CMA-ES from helping out.
    result = minimize(rosen, [(-5, 5)] * 5, constraints=idle, budget=3000, rng=seed)
    assert abs(rosen_der(result.x)).max() < 1e-3


@pytest.mark.parametrize("dimension", [1, 2])
def test_a_pole_on_a_bound_is_not_evaluated(dimension):
    def cost(x):
        return sum(8 * value + 1 / (8 * value) + 1e-9 / (10 - value) for value in x.tolist())

    for seed in range(3):
        result = minimize(cost, [(0, 10)] * dimension, budget=400, rng=seed)
        assert result.x == pytest.approx(1 / 8, abs=1e-5)


def test_an_optimum_on_the_bounds_is_reached_but_for_a_hair():
    assert 0 < minimize(sum, [(0, 1)] * 3, budget=60, rng=0).fun < 1e-11


def test_a_bound_is_used_where_nothing_else_is_feasible():
    def cost(x):  # Three plants make 4 in all, and each only if it is paid for.
        return x[:3] ** 2 @ [0.1, 0.2, 0.3] + x[3:] @ [9, 3, 9]

    rows = [*np.hstack([np.eye(3), -10 * np.eye(3)]), [-1, -1, -1, 0, 0, 0]]
    options = {
        "integrality": np.arange(6) > 2,
        "constraints": LinearConstraint(rows, ub=[0, 0, 0, -4]),
    }
    result = minimize(cost, [(0, 10)] * 3 + [(0, 1)] * 3, **options, budget=1500, rng=0)
    assert result.success and result.x[3:].sum() < 3


def test_many_constrained_variables_are_polished_in_blocks(monkeypatch):
    def spy(func, start, **options):
        sizes.add(len(start))
        return solver(func, start, **options)

    sizes, solver = set(), descent.minimize
    monkeypatch.setattr(descent, "minimize", spy)
    monkeypatch.setattr(polish, "MOST_AT_ONCE", 6)
    total = LinearConstraint(np.ones(12), 48, 48)  # No single block can make up for a random start.
    result = minimize(lambda x: x @ x, [(-5, 5)] * 12, constraints=total, budget=1500, rng=0)
    assert sizes == {6} and result.success and result.fun == pytest.approx(12 * 4**2, rel=1e-3)
