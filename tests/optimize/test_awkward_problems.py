"""Problems whose precision, scale or surroundings must not defeat the polish in silence."""

import warnings

import numpy as np
import pytest
from scipy.optimize import LinearConstraint, NonlinearConstraint, rosen
from threadpoolctl import threadpool_info, threadpool_limits

from cnrga import minimize


@pytest.mark.parametrize(
    "func",
    [
        lambda x: rosen(x.astype(np.float32)),
        lambda x: rosen(x.astype(np.float32).astype(float)) / 3,
        lambda x: round(rosen(x), 6),
    ],
)
def test_rounded_values_are_followed_down_a_valley(func):
    def is_solved(so_far):
        return so_far.fun < 1e-3

    runs = (minimize(func, [(-5, 5)] * 4, budget=2500, callback=is_solved, rng=s) for s in range(3))
    assert sum(map(is_solved, runs)) >= 2  # One run in six is held up, as by the local minimum.


@pytest.mark.parametrize("edge", [1e7, 1e50])
def test_bounds_that_stand_in_for_infinite_ones(edge):
    assert minimize(rosen, [(-edge, edge)] * 2, x0=[0, 0], polish=True, rng=1).fun < 1e-6


def test_blas_threads_change_no_run_and_are_the_callers_in_func():
    def run(threads):
        def func(x):
            if not seen or len(seen) % 100 == 0:
                pools = threadpool_info()
                assert {p["num_threads"] for p in pools if p["user_api"] == "blas"} == {threads}
            seen.append(x)
            return rosen(x)

        seen = []
        with threadpool_limits(threads):
            minimize(func, [(-4, 6)] * 10, budget=600, population=2, polish=True, rng=1)
        return seen

    assert np.array_equal(run(1), run(2))


def test_a_warning_of_func_shows_once_and_the_filters_stay():
    def func(x):
        warnings.warn("stiff", stacklevel=1)
        return rosen(x)

    with warnings.catch_warnings(record=True, action="default") as shown:
        filters = list(warnings.filters)
        minimize(func, [(-4, 6)] * 3, integrality=[1, 1, 0], polish=True, budget=600, rng=1)
        assert warnings.filters == filters
    assert len(shown) == 1


@pytest.mark.parametrize("seed", range(3))
def test_the_search_for_a_feasible_point_costs_no_budget(seed):
    apart = np.eye(6, 10) - np.eye(6, 10, k=1) * (np.arange(10) < 6)
    options = {"integrality": np.arange(10) < 6, "constraints": LinearConstraint(apart, 3, np.inf)}
    result = minimize(lambda x: x @ x, [(0, 20)] * 10, budget=20, polish=True, rng=seed, **options)
    assert result.success


def test_a_solver_that_stays_at_one_point_is_stopped():
    rng = np.random.default_rng(6)
    rng.integers(2, 7), rng.random(4)
    centre, weights, calls = rng.normal(size=4), rng.normal(size=4), []

    def func(x):
        calls.clear()
        return ((x - centre) ** 2).sum() + np.cos(3 * x).sum() + (x[0] * x[-1]) ** 2 / 10

    def total(x):
        calls.append(x)
        assert len(calls) < 20_000, "func is never called"
        return weights @ x

    options = {"integrality": [1, 1, 1, 0], "constraints": NonlinearConstraint(total, 0.5, 0.5)}
    assert minimize(
        func, [(-4, 4)] * 4, polish=True, budget=500, population=4, rng=6, **options
    ).success


@pytest.mark.parametrize("unit", [1e-12, 1, 1e6])
@pytest.mark.parametrize(
    ("weights", "target", "best"), [([1, 1], 6, [2.5, 3.5]), ([1, -1], 0, 1.5)]
)
def test_an_equality_is_met_in_any_unit(unit, weights, target, best):
    equality = LinearConstraint([weights], target * unit, target * unit)
    options = {"constraints": equality, "polish": True, "budget": 400, "rng": 1}
    result = minimize(lambda x: ((x / unit - [1, 2]) ** 2).sum(), [(0, 5 * unit)] * 2, **options)
    assert result.success and result.x / unit == pytest.approx(best, abs=1e-5)
