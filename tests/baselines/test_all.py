"""What holds for every baseline."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cnrga.baselines.cmaes import CMAES
from cnrga.baselines.de import DE, ODE
from cnrga.baselines.pso import DPSO, SEPSO
from cnrga.baselines.uniform import UniformSampling
from cnrga.study.loop import spend

SEARCHES = [CMAES, DE, ODE, DPSO, SEPSO]
LOWER, UPPER = np.array([-3.0, 0.1, 100]), np.array([5.0, 0.3, 107])


def run(kind, function, seed=0, budget=300, size=10, box=(LOWER, UPPER), **keywords):
    """Every point evaluated, and every value."""
    rng, seen = np.random.default_rng(seed), []
    start = rng.uniform(*box, (size, len(box[0])))
    kept = start.copy()

    def objective(points):
        seen.append(points.copy())
        return function(points)

    values = spend(kind(*box, start, budget, rng, **keywords), objective, budget)
    np.testing.assert_array_equal(start, kept)
    return np.vstack(seen), values


def slope(points):
    return points @ np.resize([1.0, -1], points.shape[1])


@pytest.mark.parametrize("kind", [*SEARCHES, UniformSampling])
@settings(max_examples=10)
@given(seed=st.integers(0, 999), budget=st.integers(1, 200), dimension=st.integers(1, 3))
def test_it_stays_in_the_box_and_repeats_with_its_seed(kind, seed, budget, dimension):
    lower, upper = box = LOWER[:dimension], UPPER[:dimension]
    points, _ = run(kind, slope, seed, budget, box=box)
    assert np.all((lower <= points) & (points <= upper))
    assert len(points) == budget or kind is CMAES
    np.testing.assert_array_equal(points, run(kind, slope, seed, budget, box=box)[0])


@pytest.mark.parametrize("kind", SEARCHES)
def test_it_beats_uniform_sampling_although_half_the_box_is_infinite(kind):
    def bowl(points):
        return np.where(points[:, 0] < 0, np.inf, ((points - 0.3) ** 2).sum(axis=1))

    sizes = {"budget": 3000, "size": 30, "box": (np.full(6, -1.0), np.ones(6))}
    assert run(kind, bowl, **sizes)[1].min() < run(UniformSampling, bowl, **sizes)[1].min() / 10


@pytest.mark.parametrize("kind", SEARCHES)
@pytest.mark.parametrize("value", [0, np.inf])
def test_a_flat_function_does_no_harm(kind, value):
    points, _ = run(kind, lambda points: np.full(len(points), value, float))
    assert np.isfinite(points).all()


def test_uniform_sampling_fills_the_box():
    points, _ = run(UniformSampling, slope, budget=5000, size=100)
    quantiles = np.quantile((points - LOWER) / (UPPER - LOWER), [0, 0.25, 0.75, 1], axis=0)
    np.testing.assert_allclose(quantiles.T, [[0, 0.25, 0.75, 1]] * 3, atol=0.03)


@pytest.mark.parametrize(
    ("kind", "keywords", "message"),
    [
        (DE, {"crossover_rate": 95}, r"crossover_rate must be a number in \[0, 1\]"),
        (DE, {"amplification": "0.5"}, "amplification must be a number"),
        (DE, {"force_gene": "no"}, "true or false"),
        (DE, {"crossover": "exponential", "force_gene": False}, "always takes a gene"),
        (DE, {"size": 3}, "at least 4"),
        (ODE, {"repair": "mirror"}, "one of redraw, clip"),
        (ODE, {"jumping_rate": -1}, "jumping_rate"),
        (DPSO, {"speed_limit": float("nan")}, "speed_limit"),
        (SEPSO, {"radius": 0}, r"radius must be a number in \(0, inf\)"),
        (CMAES, {"step": 0}, "step"),
        (CMAES, {"repair": "redraw"}, "one of mirror, clip, none"),
    ],
)
def test_a_bad_setting_is_refused_by_name(kind, keywords, message):
    with pytest.raises(ValueError, match=message):
        run(kind, slope, **keywords)
