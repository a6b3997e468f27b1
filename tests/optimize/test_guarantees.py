"""The five guarantees, as properties of all ten variants."""

import tempfile
from itertools import dropwhile
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import NonlinearConstraint

from cnrga import Optimizer, minimize
from cnrga.ga.genetic import CANDIDATES, VARIANTS

pytestmark = pytest.mark.parametrize("variant", [*VARIANTS, *CANDIDATES])

FINITE = st.floats(allow_nan=False, allow_infinity=False)
WIDE = st.sampled_from([(-1.0, 2.0), (-1.7e308, 1.7e308), (0.0, 1e-300), (1e15, 2e15)])


@st.composite
def few_floats(draw):
    """A range, and how many floats it holds."""
    low = high = draw(st.sampled_from([-1e-323, -0.0, 1 - 2**-52, -3.0, 1e308]))
    count = draw(st.integers(1, 5))
    for _ in range(count - 1):
        high = np.nextafter(high, np.inf)
    return (low, high), count


ANY_RANGE = WIDE | few_floats().map(lambda drawn: drawn[0]) | st.tuples(FINITE, FINITE).map(sorted)
BOUNDS = st.builds(lambda wide, more: [wide, *more], WIDE, st.lists(ANY_RANGE, max_size=3))
OPTIONS = st.fixed_dictionaries(
    {
        "population": st.integers(2, 12),
        "memory": st.none() | st.integers(1, 50),
        "rng": st.integers(0, 2**32),
        "polish": st.just(False),  # The last test has it, and takes longer for it.
    }
)
OBJECTIVES = st.sampled_from([lambda x: abs(x).max(), lambda x: 0.0, lambda x: x[0]])


def calls_of(func, bounds, **options):
    """Without the calls by which a resumed run checks that `func` is the same."""
    calls, known = [], set()
    if "checkpoint" in options and options["checkpoint"].exists():
        known = set(map(tuple, Optimizer.load(options["checkpoint"]).result.history.x))
    result = minimize(lambda x: calls.append(tuple(x)) or func(x), bounds, **options)
    return [*dropwhile(known.__contains__, calls[:6]), *calls[6:]], result


@given(OBJECTIVES, BOUNDS, st.integers(1, 300), OPTIONS)
def test_the_budget_is_spent_exactly_on_different_points(variant, func, bounds, budget, options):
    calls, result = calls_of(func, bounds, budget=budget, variant=variant, **options)
    assert len(calls) == len(set(calls)) == result.nfev == budget
    lower, upper = np.transpose(bounds)
    assert ((lower <= calls) & (calls <= upper)).all()
    assert np.array_equal(result.history.x, calls)


@given(OBJECTIVES, st.lists(few_floats(), min_size=1, max_size=3), OPTIONS)
def test_each_point_of_a_tiny_box_is_evaluated_once(variant, func, ranges, options):
    bounds, counts = zip(*ranges, strict=True)
    calls, result = calls_of(func, bounds, budget=200, variant=variant, **options)
    assert len(calls) == len(set(calls)) == np.prod(counts)
    assert result.reason == "exhausted"


@given(st.lists(st.floats() | st.just(np.nan), min_size=1, max_size=80), OPTIONS)
def test_the_best_finite_value_wins(variant, values, options):
    answers, finite = iter(values), [value for value in values if np.isfinite(value)]
    with np.errstate(all="raise"):
        calls, result = calls_of(
            lambda x: next(answers), [(0, 1)], budget=len(values), variant=variant, **options
        )
    assert result.success == bool(finite)
    if finite:
        assert result.fun == min(finite)
        assert tuple(result.x) == calls[values.index(min(finite))]


@given(st.lists(st.none() | FINITE, min_size=1, max_size=4), OPTIONS)
def test_fixed_variables_stay_fixed(variant, fixed, options):
    bounds = [(0, 1)] + [(0, 1) if value is None else (value, value) for value in fixed]
    result = minimize(lambda x: x[0], bounds, budget=60, variant=variant, **options)
    assert result.nfev == 60
    for value, column in zip(fixed, result.history.x.T[1:], strict=True):
        assert len(set(column)) > 1 if value is None else (column == value).all()


@settings(max_examples=12)
@given(OBJECTIVES, BOUNDS, st.lists(st.integers(1, 300), min_size=1, max_size=2), OPTIONS)
def test_a_resumed_run_equals_an_unbroken_one(variant, func, bounds, stops, options):
    calls, unbroken = calls_of(func, bounds, budget=400, variant=variant, **options)
    resumed_calls = []
    with tempfile.TemporaryDirectory() as folder:
        options |= {"variant": variant, "checkpoint": Path(folder) / "run"}
        for budget in [*sorted(stops), 400]:
            more, resumed = calls_of(func, bounds, budget=budget, **options)
            resumed_calls += more
    assert np.array(resumed_calls).tobytes() == np.array(calls).tobytes()
    np.testing.assert_equal(dict(resumed), dict(unbroken))


def below(x):
    return x[0] / 2 + x[1] / 2 * (abs(x[1]) < 10)


@st.composite
def extras(draw):
    """Two more variables in front, and any of the three options. Much of the box is feasible."""
    options = {"polish": draw(st.booleans())}
    if draw(st.booleans()):
        options["constraints"] = NonlinearConstraint(below, -np.inf, 1)
    return draw(st.lists(st.booleans(), min_size=2, max_size=2)), options


def extended(bounds, extra):
    whole, options = extra
    integrality = whole + [False] * len(bounds)
    return [(-3.5, 4), (-2, 2), *bounds], {**options, "integrality": integrality}


@settings(max_examples=10)
@given(OBJECTIVES, BOUNDS, extras(), st.integers(1, 400), OPTIONS, st.data())
def test_all_five_hold_with_integers_constraints_and_polish(
    variant, func, bounds, extra, budget, options, data
):
    bounds, more = extended([*bounds, (0.5, 0.5)], extra)
    options |= more | {"variant": variant}

    def spoilt(x):
        return [func(x), np.nan, -np.inf][hash(tuple(x)) % 7 // 5 * (1 + (x[0] > 0))]

    with np.errstate(all="raise"):
        calls, result = calls_of(spoilt, bounds, budget=budget, **options)
    assert len(calls) == len(set(calls)) == result.nfev == budget
    assert np.array_equal(result.history.x, calls)
    (lower, upper), (points, values) = np.transpose(bounds), result.history
    assert ((lower <= points) & (points <= upper)).all()
    assert (points[:, options["integrality"]] % 1 == 0).all()
    feasible = np.array(["constraints" not in options or below(x) <= 1 for x in points])
    assert feasible.all() or options["polish"]
    finite = values[feasible & np.isfinite(values)]
    assert result.success == bool(len(finite))
    assert not result.success or (result.fun, result.maxcv) == (finite.min(), 0)

    with tempfile.TemporaryDirectory() as folder:
        options["checkpoint"] = Path(folder) / "run"
        first, _ = calls_of(spoilt, bounds, budget=data.draw(st.integers(1, budget)), **options)
        second, resumed = calls_of(spoilt, bounds, budget=budget, **options)
    assert first + second == calls
    np.testing.assert_equal(dict(resumed), dict(result))
