import numpy as np
import pytest
from scipy.stats import chisquare, ks_2samp

from cnrga.ga.breeding import tournament_pairs, uniform_crossover
from cnrga.ga.genetic import VARIANTS, GeneticAlgorithm
from cnrga.partition import regions_for_order
from cnrga.study.loop import spend

LOWER, UPPER = np.array([-5.0, -5, 2, -5]), np.array([5.0, 5, 2, 5])  # One variable is fixed.


def a2(x, low, high, rng):
    return rng.uniform(low, high)


def sphere(points):
    return (np.delete(points, 2, axis=1) ** 2).sum(axis=1)


def ga_of(seed=0, **settings):
    rng = np.random.default_rng(seed)
    return GeneticAlgorithm(LOWER, UPPER, rng.uniform(LOWER, UPPER, (10, 4)), 300, rng, **settings)


@pytest.mark.parametrize("variant", ["rp-ogf", "reshuffled-box-revisit", "cnrga"])
def test_a2_as_a_step_gives_the_built_in_results_and_a_shorter_step_does_not(variant):
    def results(first, **settings):
        seeds = range(first, first + (40 if variant == "cnrga" else 150))
        return [
            spend(ga_of(seed, variant=variant, **settings), sphere, 150).min() for seed in seeds
        ]

    built_in = results(0)
    assert ks_2samp(built_in, results(1000, step=a2)).pvalue > 0.01
    short = results(1000, step=lambda x, low, high, rng: x + (rng.uniform(low, high) - x) / 20)
    assert ks_2samp(built_in, short).pvalue < 0.01


@pytest.mark.parametrize("variant", VARIANTS)
@pytest.mark.parametrize(
    "step", [lambda x, *_: x, lambda x, *_: np.round(x), lambda x, *_: x + np.inf]
)
def test_no_step_gives_a_point_twice_or_outside_the_box(variant, step):
    ga = ga_of(variant=variant, step=step)
    assert len(spend(ga, sphere, 100)) == len(np.unique(ga.archive.points, axis=0)) == 100
    assert ((ga.archive.points >= LOWER) & (ga.archive.points <= UPPER)).all()


def test_in_cnrgas_tree_each_child_sees_its_elder_siblings():
    ga = ga_of(variant="incremental-gene-always", step=a2)
    spend(ga, sphere, 50)
    first, children, _, low, high = ga.brood
    for i in range(10):
        expected = regions_for_order(ga.archive.points[: first + i], children[[i]], LOWER, UPPER)
        assert np.array_equal(expected, (low[[i]], high[[i]]))


def test_the_step_gets_one_gene_of_each_child_with_its_sides():
    seen = []
    ga = ga_of(step=lambda *given: seen.append(given[:3]) or (given[1] + 2 * given[2]) / 3)
    spend(ga, sphere, 20)
    moved = ga.archive.points[10:] != ga.brood.children
    assert len(seen) == 1 and moved.sum(axis=1).tolist() == [1] * 10
    assert np.array_equal(seen[0], [part[moved] for part in (ga.brood.children, *ga.brood[3:])])


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"step": lambda x, *_: x[0]}, r"shape \(10,\), but returned float64 of shape \(\)"),
        ({"step": lambda x, *_: x[:, None]}, r"of shape \(10, 1\)"),
        ({"step": lambda *_: None}, "but returned None"),
        ({"step": lambda x, *_: x + 1j}, "complex"),
        ({"step": lambda x, *_: x * np.nan}, "returned NaN"),
        ({"step": lambda x, *_: np.ma.masked_all(len(x))}, "returned NaN"),
        ({"step": "nowhere:step"}, "No module named 'nowhere'"),
        ({"step": 0.1}, "step must be a function"),
        ({"crossover_rate": 1.5}, r"crossover_rate must be a number in \[0, 1\]"),
    ],
)
def test_a_mistake_is_named(settings, message):
    with pytest.raises(ValueError, match=message):
        spend(ga_of(**settings), sphere, 20)


@pytest.mark.parametrize("rate", [0.0, 0.2, 1.0])
def test_the_crossover_rate_is_the_chance_of_a_swap(rate):
    parents, pairs = np.array([[0.0] * 100, [1.0] * 100]), np.tile([0, 1], (200, 1))
    children = uniform_crossover(parents, pairs, np.array([1], np.uint64), rate)
    assert children[::2].mean() == pytest.approx(rate, abs=0.01)
    assert (children[::2] + children[1::2] == 1).all()


def test_a_tournament_by_hand():
    # Of the 16 draws of two from four, the best wins 7, and the others 5, 3 and 1.
    pairs = tournament_pairs(np.array([3, 2, 1, 0]), 800, np.array([1], np.uint64))
    assert chisquare(np.bincount(pairs.ravel()), [100, 300, 500, 700]).pvalue > 0.01


@pytest.mark.parametrize("variant", ["rp-ogf", "whole-gene-always", "cnrga"])
def test_a_step_that_does_nothing_gets_no_help_from_the_built_in_mutation(variant):
    ga = ga_of(variant=variant, step=lambda x, *_: x)
    spend(ga, sphere, 200)
    start, later = ga.archive.points[:10], ga.archive.points[10:]
    assert abs(later[:, None] - start).min(axis=1).max() < 1e-6  # Only crossover has acted.


@pytest.mark.parametrize("variant", ["rp-ogf", "whole-box-always", "incremental-gene-always"])
def test_a_class_learns_which_of_its_moves_survived(variant):
    class Remembers:
        def __init__(self):
            self.moves, self.told = {}, []

        def __call__(self, x, low, high, rng, child, variable):
            new = rng.uniform(low, high)
            self.moves |= dict(zip(child.tolist(), zip(variable, new, strict=True), strict=True))
            return new

        def tell(self, survived):
            self.told.append(survived)

    ga = ga_of(variant=variant, step=Remembers)
    values = spend(ga, sphere, 30)
    step, children = ga.operators["step"].function, ga.archive.points[20:]
    assert [children[n, j] for n, (j, _) in step.moves.items()] == [
        x for _, x in step.moves.values()
    ]
    assert len(step.moves) == 10 and len(step.told) == 2
    assert step.told[1].tolist() == (values[20:] <= np.sort(values)[9]).tolist()
