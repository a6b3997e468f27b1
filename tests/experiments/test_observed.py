from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from cnrga.analysis.ablation import order_effects
from cnrga.experiments import regions
from cnrga.experiments.observed import Generation, observe
from cnrga.partition import regions_for_order
from cnrga.study.cells import Cell


@pytest.mark.parametrize("function", ["f1", "f6"])
def test_an_observed_run_is_the_run_of_the_cell(function):
    seen = observe(7, function, "rp-ogf", 3, 10, 100)
    best = [ga.archive.values[ga.population].min() for ga, _ in seen]
    cell = Cell({"name": function}, "cnrga.ga.genetic:GeneticAlgorithm", {}, 10, 100)
    assert best == np.minimum.accumulate(cell.run(7, 3)[0])[19::10].tolist()


def test_the_chronological_variant_has_the_regions_of_a1_without_its_shuffle():
    agreed = []
    for ga, _ in observe(1, "f7", "chronological-gene-always", 0, 20, 400):
        brood = ga.brood
        archive = ga.archive.points[: brood.first]
        expected = regions_for_order(archive, brood.children, ga.lower, ga.upper)
        agreed.append(np.array_equal(expected, (brood.low, brood.high)))
    assert agreed == [True] * 19


def test_tally_of_a_generation_worked_out_by_hand():
    brood = SimpleNamespace(
        children=np.zeros((3, 2)),
        mutated=np.array([True, True, False]),
        low=np.zeros((3, 2)),
        high=np.array([[1, 100], [0.1, 1], [0, 0]]),
    )
    box = {"lower": np.zeros(2), "upper": np.array([10, 100])}
    fates = {
        "revisited": np.array([True, False, False]),
        "survivors": np.array([False, True, True]),
    }
    ga = SimpleNamespace(brood=brood, **fates, **box)
    points = np.array([[0.6, 8], [0.01, 0], [0, 0]])
    assert regions.tally(ga, points) == pytest.approx([3, 1, 2, 1, -0.5 - 2, -1 - 3])


def test_the_stages_count_every_child_once():
    rows = pd.DataFrame(regions.mechanism(1, "f14", runs=1, population=10, budget=300, stages=4))
    totals = rows.groupby("variant").sum(numeric_only=True)
    assert set(totals["children"]) == {290}
    assert totals.loc["reshuffled-gene-always", "mutants"] == 290
    assert totals.loc["whole-gene-always", "width"] == 0
    original = totals.loc["incremental-box-revisit"]
    assert original["survivors"] <= original["mutants"] < 290


def test_orders_of_three_points_worked_out_by_hand():
    # 0.1 has the cell [0, 0.2), whatever the order. That of 0.9 starts at 0.6 in the order given,
    # and at 0.5 once the two outer points come first.
    archive, box = np.array([[0.1], [0.3], [0.9]]), (np.zeros(1), np.ones(1))
    rng = np.random.default_rng(0)
    steady = regions.compare_orders(Generation(archive, archive[:1], *box), 50, rng)
    assert (steady["changed"], steady["spread"]) == pytest.approx((0, 0))
    moving = regions.compare_orders(Generation(archive, archive[2:], *box), 600, rng)
    assert moving["chronological"] == pytest.approx(np.log10(0.4), abs=1e-5)
    assert moving["random"] == pytest.approx(np.log10([0.4, 0.4, 0.5]).mean(), abs=0.006)


def test_a_sampler_that_kept_the_stored_order_would_be_caught(monkeypatch):
    sizes = {"runs": 2, "population": 20, "archives": [2000], "orders": 10}
    assert order_effects(pd.DataFrame(regions.order(1, "f1", **sizes))).ignores_stored_order

    class Unshuffled:
        def __init__(self, lower, upper):
            self.box = lower, upper

        def regions(self, archive, points, rng):
            return regions_for_order(archive, points, *self.box)

    monkeypatch.setattr(regions, "Sampler", Unshuffled)
    assert not order_effects(pd.DataFrame(regions.order(1, "f1", **sizes))).ignores_stored_order
