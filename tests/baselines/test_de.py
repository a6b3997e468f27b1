from collections import Counter

import numpy as np
import pytest
from scipy.optimize import differential_evolution
from scipy.stats import chisquare, mannwhitneyu

from cnrga.baselines.de import DE, ODE, binomial_mask, exponential_mask, three_others
from cnrga.functions import get_problem
from cnrga.study.loop import spend

START = np.array([[1.0], [2], [4], [8]])


def on_a_line(kind=DE, **settings):
    """Four members on [0, 10], each with its position as its value."""
    de = kind(np.zeros(1), np.full(1, 10.0), START, 100, np.random.default_rng(0), **settings)
    de.tell(de.ask(), START.ravel())
    return de


def test_three_others_are_uniform_among_distinct_triples():
    rng = np.random.default_rng(0)
    counts = Counter(
        (target, *others)
        for _ in range(1200)
        for target, others in enumerate(three_others(5, rng).T)
    )
    assert all(len(set(four)) == 4 for four in counts)
    assert len(counts) == 5 * 4 * 3 * 2
    assert chisquare(list(counts.values())).pvalue > 0.001


@pytest.mark.parametrize(
    ("force_gene", "mean", "unchanged"), [(True, 1.05, 0), (False, 0.1, 0.9025)]
)
def test_binomial_crossover_of_two_genes_at_rate_one_in_twenty(force_gene, mean, unchanged):
    taken = binomial_mask(20_000, 2, 0.05, np.random.default_rng(0), force_gene).sum(axis=1)
    assert taken.mean() == pytest.approx(mean, abs=0.01)
    assert (taken == 0).mean() == pytest.approx(unchanged, abs=0.01)


def test_exponential_crossover_takes_one_cyclic_run_of_geometric_length():
    rng = np.random.default_rng(0)
    mask = exponential_mask(20_000, 4, 0.5, rng)
    assert (mask & ~np.roll(mask, 1, axis=1)).sum(axis=1).max() == 1
    shares = np.bincount(mask.sum(axis=1)) / len(mask)
    np.testing.assert_allclose(shares, [0, 1 / 2, 1 / 4, 1 / 8, 1 / 8], atol=0.01)
    assert exponential_mask(3, 4, 1, rng).all()


def test_a_trial_is_a_base_plus_half_a_difference_of_the_others():
    de = on_a_line(repair="clip")
    # From 2, 4 and 8: 2 ± 2, 4 ± 3 and 8 ± 1.
    assert {de.ask()[0, 0] for _ in range(100)} == {0, 4, 1, 7, 9}


def test_only_genes_outside_the_box_are_repaired():
    points = np.array([[-3.0], [5], [12]])
    assert on_a_line(repair="clip").into_box(points).ravel().tolist() == [0, 5, 10]
    redrawn = on_a_line().into_box(np.tile(points, (1000, 1))).reshape(1000, 3)
    assert np.all(redrawn[:, 1] == 5)
    np.testing.assert_allclose(np.quantile(redrawn[:, ::2], [0, 0.5, 1]), [0, 5, 10], atol=0.4)


@pytest.mark.parametrize(
    ("selection", "survivors"), [("target", [1, 6, 5, 9]), ("pooled", [1, 2, 6, 3])]
)
def test_selection(selection, survivors):
    de = on_a_line(selection=selection)
    de.tell(np.array([[3.0], [6], [5], [9]]), np.array([2.5, 2, 3, 7]))
    assert de.population.ravel().tolist() == survivors


def test_ode_opposes_first_in_the_box_and_then_in_its_population():
    ode = on_a_line(ODE, jumping_rate=1)
    opposite = ode.ask()
    assert opposite.ravel().tolist() == [9, 8, 6, 2]
    ode.tell(opposite, opposite.ravel())
    assert ode.population.ravel().tolist() == [1, 2, 2, 4]
    ode.tell(ode.ask(), np.full(4, np.inf))
    assert ode.ask().ravel().tolist() == [4, 3, 3, 1]


def test_ode_jumps_after_three_generations_in_ten():
    ode, jumps = on_a_line(ODE), 0
    for _ in range(2600):
        jumps += ode.mirror is not None
        ode.tell(ode.ask(), np.full(4, np.inf))
    assert jumps / (2600 - jumps) == pytest.approx(0.3, abs=0.04)


@pytest.mark.parametrize("name", ["f1", "f9"])
def test_stated_de_agrees_with_scipy_and_a_changed_one_does_not(name):
    problem, size, generations = get_problem(name, "listed", 10), 30, 50
    box, budget = (problem.lower, problem.upper), size * generations
    ours, changed, theirs = [], [], []
    for seed in range(30):
        rng = np.random.default_rng(seed)
        start = rng.uniform(*box, (size, 10))
        ours.append(spend(DE(*box, start, budget, rng), problem, budget).min())
        changed.append(
            spend(DE(*box, start, budget, rng, crossover_rate=0.05), problem, budget).min()
        )
        result = differential_evolution(
            lambda x: problem(x.T),
            np.transpose(box),
            strategy="rand1bin",
            mutation=0.5,
            recombination=0.95,
            init=start,
            maxiter=generations - 1,
            updating="deferred",
            vectorized=True,
            tol=0,
            polish=False,
            rng=rng,
        )
        theirs.append(result.fun)
    assert mannwhitneyu(ours, theirs).pvalue > 0.01
    assert mannwhitneyu(changed, theirs).pvalue < 0.001
