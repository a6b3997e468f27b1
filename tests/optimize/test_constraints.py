from itertools import product

import numpy as np
import pytest
from scipy.optimize import Bounds, LinearConstraint, NonlinearConstraint
from scipy.sparse import csr_array

from cnrga import Optimizer, minimize

BOX = [(-2, 2)] * 2
DISC = NonlinearConstraint(lambda x: x @ x, -np.inf, 1)


def run(func=sum, bounds=BOX, **options):
    return minimize(func, bounds, **{"budget": 400, "rng": 0, "polish": False, **options})


@pytest.mark.parametrize(
    ("constraints", "holds"),
    [
        (DISC, lambda x: x @ x <= 1),
        (LinearConstraint([[1, -1], [1, 1]], [0, 1], [1, 3]), lambda x: 1 >= x[0] - x[1] >= 0),
        (LinearConstraint(csr_array([[1.0, 1.0]]), 1), lambda x: x.sum() >= 1),
        (Bounds([0.5, -np.inf], [1, 0]), lambda x: 0.5 <= x[0] <= 1 and x[1] <= 0),
        ([DISC, Bounds(0, np.inf)], lambda x: x @ x <= 1 and x.min() >= 0),
        (NonlinearConstraint(lambda x: x, 0, 1), lambda x: 0 <= x.min() <= x.max() <= 1),
        (NonlinearConstraint(lambda x: np.nan if x[0] < 0 else 0, -1, 1), lambda x: x[0] >= 0),
    ],
)
def test_the_budget_is_spent_inside_the_constraints(constraints, holds):
    calls = []
    result = run(lambda x: calls.append(x) or x.sum(), constraints=constraints)
    assert len(calls) == result.nfev == 400 and all(map(holds, calls))
    assert (result.history.x == calls).all()
    assert (result.success, result.maxcv, result.fun) == (True, 0, result.history.fun.min())


def test_the_violation_leads_to_a_region_that_chance_would_not_find():
    tiny = NonlinearConstraint(lambda x: abs(x - 0.7), 0, 1e-3)
    assert run(bounds=[(-2, 2)] * 8, constraints=tiny).x == pytest.approx([0.699] * 8, abs=2e-4)


def test_the_polish_ends_on_the_feasible_side_although_it_met_lower_values():
    result = run(constraints=DISC, polish=True)
    assert result.fun == pytest.approx(-np.sqrt(2), abs=1e-10)
    assert result.maxcv == 0 and result.x @ result.x <= 1 and result.history.fun.min() < result.fun


def test_the_polish_meets_an_equality():
    circle = NonlinearConstraint(lambda x: x @ x, 1, 1)
    result = run(constraints=circle, polish=True, budget=150)
    assert result.success and result.maxcv <= 1e-8
    assert result.x == pytest.approx([-np.sqrt(0.5)] * 2, abs=1e-4)


@pytest.mark.parametrize("seed", range(3))
def test_an_equality_may_follow_from_the_others(seed):
    plane = LinearConstraint([[1, 1, 1], [2, 2, 2]], [1, 2], [1, 2])
    options = {"constraints": plane, "polish": True, "rng": seed, "budget": 2000}
    result = run(lambda x: x @ x, [(-2, 2)] * 3, **options, callback=lambda r: r.fun < 1 / 3 + 1e-6)
    assert result.x == pytest.approx([1 / 3] * 3, abs=1e-3) and result.maxcv < 1e-8


def test_a_callback_can_stop_the_search_for_a_feasible_point():
    result = run(constraints=Bounds(5, 6), callback=lambda so_far: so_far.maxcv < 3.5)
    assert (result.reason, result.nfev) == ("callback", 0)


def test_a_constraint_on_integers_alone_does_not_stop_the_polish():
    constraints = [
        LinearConstraint([0, 0, 1], 1),
        NonlinearConstraint(lambda x: x[:2] @ x[:2], 0, 1),
    ]
    options = {"integrality": [0, 0, 1], "constraints": constraints, "polish": True}
    assert run(bounds=[(-2, 2)] * 3, **options).fun == pytest.approx(1 - np.sqrt(2), abs=1e-10)


@pytest.mark.parametrize("polish", [False, True])
def test_a_run_ends_when_nothing_is_feasible(polish):
    beyond = LinearConstraint([1], 5)
    result = run(bounds=BOX[:1], constraints=beyond, polish=polish, budget=10**4)
    assert (result.success, result.fun) == (False, np.inf) and "No feasible" in result.message
    assert result.maxcv == pytest.approx(3) and result.x == pytest.approx([2])
    assert polish or (result.nfev, result.reason) == (0, "constraints")


def test_a_finite_box_ends_after_its_feasible_points():
    result = run(constraints=DISC, integrality=True)
    assert sorted(result.history.x.tolist()) == [[-1, 0], [0, -1], [0, 0], [0, 1], [1, 0]]
    assert (result.reason, result.fun) == ("exhausted", -1)


def test_a_knapsack_gets_the_answer_of_enumeration():
    weights, worths = np.random.default_rng(0).integers(1, 30, (2, 14))
    loads = np.array(list(product([0, 1], repeat=14)))
    options = {"integrality": True, "constraints": LinearConstraint(weights, ub=80), "budget": 1500}
    result = run(lambda x: -worths @ x, [(0, 1)] * 14, **options)
    assert -result.fun == (loads @ worths)[loads @ weights <= 80].max()


def test_asking_and_telling_is_the_run_that_minimize_makes(tmp_path):
    options = {"constraints": DISC, "integrality": [1, 0], "population": 6, "rng": 0}
    optimizer = Optimizer(BOX, **options)
    for _ in range(40):
        points = optimizer.ask()
        optimizer.save(tmp_path / "run")
        optimizer = Optimizer.load(tmp_path / "run", constraints=DISC)
        assert (optimizer.pending == points).all()
        optimizer.tell(points[::-1], points[::-1].sum(axis=1))
    expected = run(**options, budget=optimizer.result.nfev)
    np.testing.assert_equal(optimizer.result.history, expected.history)


def test_an_infeasible_point_may_be_told_and_loses_to_a_feasible_one():
    optimizer = Optimizer(BOX, constraints=DISC)
    optimizer.tell([[2, 2], [2, 0], [2, 0]], [-9, -5, -7])
    result = optimizer.result
    assert (result.x.tolist(), result.maxcv, result.success, result.nfev) == ([2, 0], 3, False, 2)
    optimizer.tell([0, 1], 100)
    assert (optimizer.result.fun, optimizer.result.success) == (100, True)


def test_a_constraint_that_raises_names_its_point_and_loses_none():
    answers = iter([1, 1, 1, 0, *[1] * 99])
    fragile = NonlinearConstraint(lambda x: 1 / next(answers), 0, 1)
    optimizer, asked = Optimizer([(1, 9)], integrality=True, constraints=fragile, rng=0), []
    with pytest.raises(ZeroDivisionError, match=r"constraints\[0\] failed at x = \["):
        optimizer.ask()
    while len(points := optimizer.ask()):
        asked += points[:, 0].tolist()
    assert sorted(asked) == list(range(1, 10))


def test_a_checkpoint_is_read_without_its_constraints_and_continued_only_with_them(tmp_path):
    saved = run(constraints=DISC, checkpoint=(path := tmp_path / "run"))
    bare = Optimizer.load(path)
    assert (bare.result.fun, bare.result.maxcv) == (saved.fun, 0)
    with pytest.raises(ValueError, match=r"load\(path, constraints="):
        bare.ask()
    for other, message in [
        ({}, "a problem with constraints"),
        ({"constraints": Bounds(0, 1)}, "other constraints"),
        ({"constraints": DISC, "integrality": True}, "another integrality"),
    ]:
        with pytest.raises(ValueError, match=message):
            run(pytest.fail, checkpoint=path, **other)


@pytest.mark.parametrize(
    ("constraints", "message"),
    [
        ({"type": "ineq", "fun": sum}, r"write NonlinearConstraint\(g, 0, inf\)"),
        ([DISC, sum], r"constraints\[1\] must be a LinearConstraint"),
        (LinearConstraint([1, 1, 1], 0), "is for 3 variables, not 2"),
        (NonlinearConstraint(sum, 1, 0), "can never hold"),
        (NonlinearConstraint(sum, None, 0), "numbers for lb and ub"),
        (NonlinearConstraint(sum, [0, 0], 1), "must give 2 real numbers; got 1"),
        (NonlinearConstraint(lambda x: None, 0, 1), "must give 1 real numbers; got None"),
    ],
)
def test_bad_constraints_are_named_before_any_evaluation(constraints, message):
    with pytest.raises((TypeError, ValueError), match=message):
        run(pytest.fail, constraints=constraints)


def test_a_yes_or_no_that_cannot_fail_is_refused_and_one_that_can_is_obeyed():
    def run(lowest):
        allowed = NonlinearConstraint(lambda x: x.sum() >= 1, lowest, np.inf)
        return minimize(lambda x: x @ x, [(-5, 5)] * 2, constraints=allowed, budget=50, rng=1)

    assert run(1).x.sum() >= 1
    with pytest.raises(ValueError, match=r"constraints\[0\] gives True or False"):
        run(0)


def test_an_equality_is_followed_by_default_and_refused_without_the_polish():
    plane, box = LinearConstraint([1, 1, 1], 3, 3), [(-5, 5)] * 3
    result = minimize(
        lambda x: ((x - [1, 2, 3]) ** 2).sum(), box, constraints=plane, budget=300, rng=0
    )
    assert result.success and result.x == pytest.approx([0, 1, 2], abs=1e-5)
    with pytest.raises(ValueError, match="equality among several variables"):
        run(pytest.fail, box, constraints=plane)
    with pytest.raises(ValueError, match="equality among several variables"):
        Optimizer(box, constraints=plane)


def test_integers_with_a_fixed_sum_get_the_answer_of_enumeration():
    def cost(x):
        return ((x - [7, 1, 4, 9]) ** 2 * [1, 2, 3, 4]).sum(axis=-1)

    points = np.array([x for x in product(range(10), repeat=4) if sum(x) == 12])
    total = LinearConstraint(np.ones(4), 12, 12)
    result = run(cost, [(0, 9)] * 4, integrality=True, constraints=total, budget=150)
    assert result.fun == cost(points).min()


def test_infeasible_points_are_limited_by_their_size(monkeypatch):
    monkeypatch.setattr("cnrga.optimize.constrained_search.MOST_GENES", 50_000)
    never = LinearConstraint(np.ones(100), 600, np.inf)
    result = minimize(
        sum, [(-5, 5)] * 100, budget=10, population=20, constraints=never, rng=1, polish=False
    )
    assert (result.reason, result.nit) == ("constraints", 26)
