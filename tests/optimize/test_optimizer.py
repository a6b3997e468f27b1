import numpy as np
import pytest

from cnrga import Optimizer, minimize
from cnrga.ga.genetic import VARIANTS

BOX = [(-1, 2)] * 2


def sphere(x):
    return (x**2).sum(axis=-1)


def test_asking_and_telling_is_the_run_that_minimize_makes():
    optimizer = Optimizer(BOX, population=6, rng=3)
    for _ in range(50):
        points = optimizer.ask()
        optimizer.tell(points, sphere(points))
    expected = minimize(sphere, BOX, budget=300, population=6, polish=False, rng=3)
    np.testing.assert_equal(optimizer.result.history, expected.history)


@pytest.mark.parametrize("variant", VARIANTS)
def test_the_order_and_grouping_of_answers_do_not_matter(variant):
    orderly, untidy = (Optimizer(BOX, population=6, variant=variant, rng=3) for _ in range(2))
    rng = np.random.default_rng(0)
    for _ in range(20):
        points = orderly.ask()
        assert (untidy.ask() == points).all()
        values = sphere(points).round(1)  # With ties.
        orderly.tell(points, values)
        first, *others = rng.permutation(6)
        untidy.tell(points[first], values[first])
        untidy.tell(points[others].tolist(), values[others].tolist())
    np.testing.assert_equal(dict(untidy.result), dict(orderly.result))


def test_an_answer_may_come_late_or_never():
    optimizer = Optimizer(BOX, population=4, rng=0)
    first = optimizer.ask()
    optimizer.tell(first[2:3], [5.0])
    second = optimizer.ask()
    optimizer.tell([], [])
    optimizer.tell(second, [4.0, 3.0, 2.0, 1.0])
    assert (optimizer.pending == first[[0, 1, 3]]).all()
    optimizer.tell(first[1], -1.0)
    result = optimizer.result
    assert result.history.fun.tolist() == [-1, 5, 4, 3, 2, 1]
    assert (result.x == first[1]).all() and result.nfev == 6


@pytest.mark.parametrize("variant", VARIANTS)
def test_points_evaluated_elsewhere_count_and_are_never_asked_for(variant):
    floats = 5e-324 * np.arange(-20, 21)
    optimizer = Optimizer([(floats[0], floats[-1])], x0=[0.0], variant=variant, rng=0)
    elsewhere = -floats[::2]  # With −0.0.
    optimizer.tell(elsewhere[:, None], np.arange(21.0))
    asked = []
    while len(points := optimizer.ask()):
        asked += points[:, 0].tolist()
        optimizer.tell(points, np.ones(len(points)))
    assert sorted(asked) == floats[1::2].tolist()
    result = optimizer.result
    assert (result.nfev, result.x[0], result.reason) == (41, elsewhere[0], "exhausted")


def test_a_point_told_again_keeps_its_first_value():
    optimizer = Optimizer(BOX)
    optimizer.tell([[0, 1], [0, 1]], [2, 1])
    optimizer.tell([0, 1], 0)
    assert (optimizer.result.nfev, optimizer.result.fun) == (1, 2)


@pytest.mark.parametrize(
    ("points", "values", "message"),
    [
        ([[0, 0], [0, 3]], [1, 2], r"points\[1\] is outside the bounds in variable 1"),
        ([[np.nan, 0]], [1], r"points\[0\] is outside the bounds in variable 0"),
        ([[0, 0, 0]], [1], r"points must .* \(n, 2\)"),
        ([[0, 0], [1]], [1, 2], "points must"),
        ([[0, 0], [0, 1]], [1], "values must be 2 real numbers"),
        ([[0, 0], [0, 1]], [1, None], "values must be 2 real numbers"),
    ],
)
def test_a_bad_answer_is_refused_and_changes_nothing(points, values, message):
    optimizer = Optimizer(BOX)
    with pytest.raises(ValueError, match=message):
        optimizer.tell(points, values)
    result = optimizer.result
    assert (result.nfev, result.success, len(optimizer.pending)) == (0, False, 0)


@pytest.mark.parametrize(
    "wrap",
    [
        lambda values: values,
        list,
        lambda values: [values[:1], values[1:]],
        lambda values: ([values[:1]], [values[1:]]),
        lambda values: np.array([values[0], values[1]], object),
    ],
)
def test_a_masked_value_never_wins_however_it_is_wrapped(wrap):
    optimizer = Optimizer(BOX, population=2, rng=0)
    optimizer.tell(optimizer.ask(), wrap(np.ma.masked_array([-1.0, 5.0], mask=[True, False])))
    assert optimizer.result.fun == 5


def test_a_masked_point_is_refused():
    with pytest.raises(ValueError, match="outside the bounds in variable 1: nan"):
        Optimizer(BOX).tell([np.ma.masked_array([0.0, 0.0], mask=[False, True])], [1])


@pytest.mark.parametrize("rounded", [np.float32, lambda points: points.round(2)])
def test_points_that_come_back_rounded_get_one_warning(rounded):
    optimizer = Optimizer(BOX, population=4, rng=0)
    with pytest.warns(UserWarning, match="stays pending") as caught:
        for _ in range(3):
            optimizer.tell(points := rounded(optimizer.ask()), sphere(points))
    assert [warning.filename for warning in caught] == [__file__]
