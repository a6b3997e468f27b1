import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cnrga import Optimizer, minimize
from cnrga.optimize import create


def shifted_sphere(x):
    return ((x - 1.3) ** 2).sum(axis=-1)


@given(st.integers(1, 10**30), st.integers(1, 10**4))
def test_any_budget_and_dimension_get_a_usable_population(budget, dimension):
    population = create.default_population(budget, dimension)
    assert population % 2 == 0 and 2 <= population <= min(100, max(2, budget / 100))
    assert population <= create.default_population(2 * budget, dimension)


@pytest.mark.parametrize(
    ("dimension", "budget", "gain"), [(1, 50, 100), (3, 50, 2), (30, 3000, 100), (300, 3000, 5)]
)
def test_the_defaults_beat_the_population_of_the_paper(dimension, budget, gain):
    def typical(**options):
        box = [(-5, 5)] * dimension
        seeds = range(9 if budget < 100 else 1)
        results = [
            minimize(shifted_sphere, box, budget=budget, rng=s, polish=False, **options)
            for s in seeds
        ]
        return np.median([result.fun for result in results])

    assert gain * typical() < typical(population=100)


def test_the_default_call_fits_a_rate_law_whose_parameters_are_coupled():
    kelvins = np.linspace(300, 400, 8)

    def log_rates(x):
        return x[0] - x[1] / (8.314 * kelvins)

    def misfit(x):
        return ((log_rates(x) - log_rates([20, 6e4])) ** 2).sum()

    assert minimize(misfit, [(0, 40), (1e4, 2e5)], rng=0).x == pytest.approx([20, 6e4], rel=1e-5)


def test_the_polish_acts_below_20_evaluations_a_variable():
    assert minimize(shifted_sphere, [(-5, 5)] * 10, budget=80, rng=0).fun < 1e-8


def test_a_good_guess_is_followed_in_wide_bounds():
    def well(x):  # Flat but for the guess's neighbourhood.
        return -np.exp(-shifted_sphere(x))

    assert minimize(well, [(-1e4, 1e4)] * 3, x0=[1, 1, 1], budget=300, rng=0).fun < -1 + 1e-9


def test_fixed_variables_change_no_default():
    plain = minimize(lambda x: shifted_sphere(x[:1]), [(-5, 5)], rng=0)
    padded = minimize(lambda x: shifted_sphere(x[:1]), [(-5, 5)] + [(2, 2)] * 9, rng=0)
    assert plain.nfev == padded.nfev == 1000
    assert len(plain.population) == len(padded.population)


def test_the_default_memory_is_bounded_but_long_enough_for_fine_steps():
    def history(memory):
        box = [(-5, 5)] * 8
        return minimize(
            shifted_sphere, box, memory=memory, budget=4000, polish=False, rng=0
        ).history

    default = history("auto")
    assert (default.x == history(400).x).all() and (default.x != history(None).x).any()
    assert default.fun.min() < 1e-12 < history(8).fun.min()


@pytest.mark.parametrize(("gain", "restarts"), [(1e-6, 2), (0.1, 1)])
def test_a_population_that_trails_an_earlier_one_must_catch_up(gain, restarts):
    optimizer = Optimizer([(0, 1)], population=4, rng=0)
    while not optimizer.result.restarts:
        optimizer.tell(optimizer.ask(), np.full(4, 9.0 * bool(optimizer.result.restarts)))
    for generation in range(25):
        optimizer.tell(optimizer.ask(), np.full(4, 9 - gain * generation))
    assert (optimizer.result.restarts, optimizer.result.fun) == (restarts, 0)


def test_the_best_population_so_far_goes_on_while_it_gains_anything():
    values = iter(9 - 1e-9 * np.arange(2000))
    assert (
        minimize(lambda x: next(values), [(0, 1)], budget=2000, polish=False, rng=0).restarts == 0
    )
