"""Problems that are coupled and not smooth, and the guarantees while CMA-ES has its turns."""

import tempfile
from pathlib import Path

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from scipy.optimize import linprog

from cnrga import minimize
from cnrga.optimize import schedule
from cnrga.optimize.evolution import mirrored


def ridge(x):
    return abs(x[..., 0] - x[..., 1]) * 9 + abs(x.sum(axis=-1) - 1)


@pytest.mark.parametrize("missing", [np.inf, np.nan])
def test_an_optimum_on_the_edge_of_a_forbidden_region(missing):
    result = minimize(lambda x: missing if x.sum() < 4 else x @ x, [(-5, 5)] * 4, rng=0)
    assert result.fun == pytest.approx(4, rel=1e-5)


@pytest.mark.parametrize("unit", [1e-30, 1e30])
def test_a_minimax_fit_in_any_unit_gets_the_answer_of_linear_programming(unit):
    times, ones = np.linspace(0, 1, 30), np.ones((30, 1))
    powers, data = np.vander(times, 3), np.exp(times)
    limits = np.block([[powers, -ones], [-powers, -ones]]), np.append(data, -data)
    result = minimize(lambda x: unit * abs(powers @ x - data).max(), [(-5, 5)] * 3, rng=0)
    assert result.fun / unit == pytest.approx(linprog([0, 0, 0, 1], *limits).fun, rel=1e-4)


def test_a_penalty_leads_to_the_corner_of_its_constraints():
    def cost(x):  # The disc and the half-plane meet at (0.6, 0.8).
        return -x.sum() + 1000 * (max(0, x @ x - 1) + max(0, 4 * x[0] - 3 * x[1]))

    assert minimize(cost, [(-5, 5)] * 2, rng=0).x == pytest.approx([0.6, 0.8], abs=1e-4)


@given(st.floats(-50, 50), st.floats(-3, 0), st.floats(0.5, 3))
def test_mirroring_is_repeated_reflection(z, lower, upper):
    folded = mirrored(np.array(z), lower, upper)
    while not lower <= z <= upper:
        z = 2 * (lower if z < lower else upper) - z
    assert folded == pytest.approx(z, abs=1e-9)


RANGES = st.sampled_from(
    [(-1, 2), (-1.7e308, 1.7e308), (0, 1e-300), (1e15, 2e15), (0, 1e50), (1, 1 + 2**-48)]
)
FUNCTIONS = st.sampled_from(
    [
        lambda x: abs(x).max(),
        lambda x: 0.0,
        lambda x: np.nan,
        lambda x: x[0] if x[0] > x[1] else -np.inf,
        lambda x: hash(tuple(x)) % 5,
    ]
)


@settings(max_examples=12)
@given(
    FUNCTIONS,
    st.lists(RANGES, min_size=2, max_size=3),
    st.lists(st.integers(200, 900), min_size=1, max_size=3),
    st.integers(0, 2**32),
)
@example(ridge, [(-1, 2)] * 2, [*range(296, 310), 899], 0)
def test_the_guarantees_hold_wherever_a_run_is_stopped(func, bounds, stops, seed):
    calls, bounds = [], [*bounds, (0.5, 0.5)]
    options = {"bounds": bounds, "population": 2, "rng": seed}
    with np.errstate(all="raise"), tempfile.TemporaryDirectory() as folder:
        unbroken = minimize(lambda x: calls.append(tuple(x)) or func(x), **options, budget=900)
        for budget in [*sorted(stops), 900]:
            resumed = minimize(func, **options, budget=budget, checkpoint=Path(folder) / "run")
    np.testing.assert_equal(dict(resumed), dict(unbroken))
    assert len(calls) == len(set(calls)) == 900
    lower, upper = np.transpose(bounds)
    assert ((lower <= calls) & (calls <= upper)).all()


def test_a_box_that_runs_out_of_points_during_the_race():
    result = minimize(ridge, [(1, 1 + 2**-48)] * 2, rng=0)
    assert (result.reason, result.nfev) == ("exhausted", 17**2)


def test_the_seed_alone_decides_a_race_and_it_leaves_no_trace(
    forking, tmp_path, monkeypatch, capfd
):
    def run(**options):
        return minimize(ridge, [(-1, 2)] * 3, budget=700, rng=0, **options).history.x

    monkeypatch.chdir(tmp_path)
    before, expected = np.random.get_state(), run()  # noqa: NPY002
    assert np.array_equal(run(vectorized=True), expected)
    assert np.array_equal(run(workers=2), expected)
    np.testing.assert_equal(np.random.get_state(), before)  # noqa: NPY002
    assert not list(tmp_path.iterdir()) and capfd.readouterr() == ("", "")
    monkeypatch.setattr(schedule, "HEAD_START", 1000)
    assert not np.array_equal(run(), expected)  # So CMA-ES has taken part.
