"""Regions, crossover and selection of a user's, and the rebuilding of a tree."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import ks_2samp

from cnrga.ga.genetic import VARIANTS, GeneticAlgorithm
from cnrga.partition import regions_for_order, sample_regions
from cnrga.study.loop import spend

LOWER, UPPER = np.array([-5.0, -5, 2, -5]), np.array([5.0, 5, 2, 5])  # One variable is fixed.


def sphere(points):
    return (np.delete(points, 2, axis=1) ** 2).sum(axis=1)


def ga_of(seed=0, **settings):
    rng = np.random.default_rng(seed)
    return GeneticAlgorithm(LOWER, UPPER, rng.uniform(LOWER, UPPER, (10, 4)), 300, rng, **settings)


def truncation(points, values, size, rng):
    return np.argsort(values, kind="stable")[:size][::-1]


def uniform(population, rng):
    pairs = np.array([rng.choice(len(population), 2, replace=False) for _ in population[::2]])
    mothers, fathers = population[pairs.T]
    swapped = rng.random(mothers.shape) < 0.5
    return np.vstack([np.where(swapped, fathers, mothers), np.where(swapped, mothers, fathers)])


@pytest.mark.parametrize("operator", [{"selection": truncation}, {"regions": sample_regions}])
def test_the_papers_operator_as_a_users_gives_the_same_run(operator):
    assert (spend(ga_of(**operator), sphere, 300) == spend(ga_of(), sphere, 300)).all()


def test_uniform_crossover_as_a_users_gives_the_built_in_results_and_cloning_does_not():
    def results(first, **settings):
        seeds = range(first, first + 150)
        return [spend(ga_of(seed, **settings), sphere, 100).min() for seed in seeds]

    built_in = results(0)
    assert ks_2samp(built_in, results(1000, crossover=uniform)).pvalue > 0.01
    worst = results(1000, crossover=lambda members, rng: members[[-1] * 10])
    assert ks_2samp(built_in, worst).pvalue < 0.01


HOSTILE = {
    "crossover": [lambda x, rng: x, lambda x, rng: 0 * x, lambda x, rng: x + np.inf],
    "selection": [lambda x, y, size, rng: [0] * size, lambda x, y, size, rng: range(size, len(x))],
    "regions": [
        lambda archive, x, *_: (x, x),
        lambda archive, x, *_: (x + 100, x + 200),
        lambda archive, x, *_: (x - np.inf, x + np.inf),
    ],
    "step": [lambda x, *_: x],
}


@given(
    st.sampled_from(sorted(VARIANTS)),
    st.fixed_dictionaries({}, optional={k: st.sampled_from(v) for k, v in HOSTILE.items()}),
)
def test_no_operators_give_a_point_twice_or_outside_the_box(variant, operators):
    ga = ga_of(variant=variant, **operators)
    assert len(spend(ga, sphere, 60)) == len(np.unique(ga.archive.points, axis=0)) == 60
    assert ((ga.archive.points >= LOWER) & (ga.archive.points <= UPPER)).all()


def test_selection_gets_members_then_children_and_crossover_the_survivors_best_first():
    seen = {}

    def children_only(points, values, size, rng):
        seen["points"], seen["values"] = points, values
        return np.arange(size, len(points))

    def crossover(population, rng):
        seen["population"] = population.copy()
        return population

    ga = ga_of(selection=children_only, crossover=crossover)
    ga.tell(start := ga.ask(), np.arange(10.0)[::-1])
    ga.tell(children := ga.ask(), np.r_[np.nan, -np.inf, 27:19:-1])
    assert (seen["points"] == np.vstack([start[::-1], children])).all()
    assert seen["values"].tolist() == [*range(10), np.inf, np.inf, *range(27, 19, -1)]
    ga.ask()
    assert (seen["population"] == children[[9, 8, 7, 6, 5, 4, 3, 2, 0, 1]]).all()


def test_each_operator_gets_the_settings_that_it_names_and_those_of_the_one_it_replaces():
    seen = {}

    def crossover(population, rng, crossover_rate=0.9, pairing=None):
        seen["crossover"] = crossover_rate, pairing
        return population

    class Regions:
        def __init__(self, memory, width=1):
            seen["regions"] = memory, width

        def __call__(self, archive, children, lower, upper, rng):
            seen["archive"] = len(archive)
            return children - 1, children + 1

        def tell(self, survived):
            seen["survived"] = len(survived)

    spend(ga_of(crossover=crossover, regions=Regions, memory=5, width=2), sphere, 30)
    assert seen == {"crossover": (0.9, None), "regions": (5, 2), "archive": 20, "survived": 10}
    for pairing in "mine", "random":  # Also a value that equals the GA's default is handed on.
        spend(ga_of(crossover=crossover, crossover_rate=0.5, pairing=pairing), sphere, 20)
        assert seen["crossover"] == (0.5, pairing)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"crossover": lambda x, rng: x[1:]}, r"crossover .* \(10, 4\), .* shape \(9, 4\)"),
        ({"crossover": lambda x, rng: x * np.nan}, "crossover operator <lambda> returned NaN"),
        ({"crossover": lambda x, rng: [[1], [1, 2]]}, "crossover .* parts of different shapes"),
        ({"crossover": uniform, "crossover_rate": 0.1}, "unknown setting 'crossover_rate'"),
        ({"crossover": lambda x, alpha=0.5: x, "alpha": 1}, r"\(population, rng\) .* \(x, alpha\)"),
        ({"crossover": lambda x, alpha=0.5, rng=None: x}, "crossover .* must take"),
        ({"crossover": lambda mother, father, rng: mother}, "crossover .* must take"),
        ({"selection": lambda x, y, size: y}, r"selection .* \(points, values, size, rng\)"),
        ({"crossover": int}, "crossover must be a function or a class with __call__"),
        ({"selection": lambda x, y, size, rng: y[:size]}, "selection .* indices, .* float64"),
        ({"selection": lambda x, y, size, rng: y > 0}, "selection .* bool of shape"),
        ({"selection": lambda x, y, size, rng: [20] * size}, "selection .* index 20, .* 0 to 19"),
        ({"selection": lambda x, y, size, rng: [-1] * size}, "selection .* index -1"),
        ({"regions": lambda a, x, low, high, rng: (low, high)}, r"regions .* shape \(2, 4\)"),
        ({"regions": lambda a, x, *_: (x + 1, x)}, "regions .* a low above its high"),
        ({"regions": lambda a, x, *_: (x * np.nan, x)}, "regions .* NaN"),
        ({"regions": lambda a, *_: a.sort()}, "read-only"),
        ({"regions": sample_regions, "memory": 5}, "unknown setting 'memory'"),
        ({"reshuffle_every": 5}, "needs a variant that keeps its tree"),
        ({"reshuffle_every": 0, "variant": "cnrga"}, "whole number of generations"),
    ],
)
def test_a_mistake_is_named(settings, message):
    with pytest.raises((ValueError, TypeError), match=message):
        spend(ga_of(**settings), sphere, 30)


@pytest.mark.parametrize("step", [None, lambda x, low, high, rng: rng.uniform(low, high)])
def test_every_third_generation_has_a_new_tree_which_is_a1s_for_its_order(step):
    ga, orders = ga_of(variant="incremental-gene-always", reshuffle_every=3, step=step), []
    for _ in range(8):
        ga.tell(points := ga.ask(), sphere(points))
        orders.append(shuffled := ga.partition.tree.also)
        first, children, _, low, high = ga.brood
        for i in range(10 if first else 0):
            order = np.r_[shuffled, len(shuffled) : first + i]
            expected = regions_for_order(ga.archive.points[order], children[[i]], LOWER, UPPER)
            assert np.array_equal(expected, (low[[i]], high[[i]]))
    assert [len(order) for order in orders] == [0, 0, 0, 30, 30, 30, 60, 60]
    assert sorted(orders[-1]) == list(range(60)) != orders[-1].tolist()


def test_a_reshuffled_tree_keeps_to_its_memory():
    ga = ga_of(variant="cnrga", reshuffle_every=4, memory=60)
    for _ in range(30):
        ga.tell(points := ga.ask(), sphere(points))
        leaves = (ga.partition.tree.size + 1) // 2
        assert leaves <= 60 + 2 * 10  # With the members, and the generation just made.
