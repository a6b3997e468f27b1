import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from cnrga.analysis.significance import comparisons, confidence, holm, rank_test


def test_holm_by_hand():
    # Sorted: 0.005 * 4, 0.01 * 3, 0.03 * 2, and 0.04 * 1 raised to the one before it.
    adjusted = holm([0.01, 0.04, np.nan, 0.03, 0.005])
    np.testing.assert_allclose(adjusted, [0.03, 0.06, np.nan, 0.06, 0.02])
    assert holm([0.6, 0.7]).tolist() == [1, 1]
    assert holm([]).size == 0


@given(st.lists(st.floats(0, 1), min_size=1, max_size=12))
def test_holm_lies_between_no_correction_and_bonferroni(raw):
    raw = np.array(raw)
    adjusted = holm(raw)
    assert np.all((raw <= adjusted) & (adjusted <= raw * len(raw)))
    assert np.all(np.diff(adjusted[np.argsort(raw)]) >= 0)


# One-tailed critical values of t with 198 degrees of freedom: 0.676, 1.653, 1.972 and 3.340.
@pytest.mark.parametrize(
    ("t", "level"),
    [(0.67, "<50"), (0.68, "75"), (1.65, "90"), (1.66, "95"), (1.98, "97.5"), (3.35, "99.95")],
)
def test_confidence_is_the_highest_level_passed_on_either_side(t, level):
    gap = t * 0.02**0.5
    assert confidence((0, 1, 100), (gap, 1, 100)) == level
    assert confidence((gap, 1, 100), (0, 1, 100)) == level


def test_confidence_without_spread_or_without_a_test():
    assert confidence((1.0, 0.0, 100), (1.0, 0.0, 100)) == "<50"
    assert confidence((1.0, 0.0, 100), (2.0, 0.0, 100)) == "99.95"
    assert confidence((1.0, np.nan, 1), (2.0, np.nan, 1)) == ""
    assert confidence((1.0, 1.0, 5), (np.inf, np.nan, 5)) == ""


def test_rank_test_by_hand():
    # Of the 20 ways to share six ranks, one is as extreme on each side.
    assert rank_test(np.array([1, 2, 3]), np.array([4, 5, 6])) == pytest.approx((0.1, 1))
    assert rank_test(np.ones(3), np.ones(4)) == (1, 0.5)


@given(*[st.lists(st.integers(0, 5), min_size=1, max_size=8)] * 2)
def test_the_effect_counts_won_pairs_and_half_the_ties(first, second):
    won = np.mean([(a < b) + (a == b) / 2 for a in first for b in second])
    assert rank_test(np.array(first), np.array(second))[1] == pytest.approx(won)


def test_comparisons_take_the_side_of_the_proposed_algorithm():
    ours = np.arange(20.0)
    shifts = {"rp-ogf": 0, "de": 15, "ode": 0.5, "cma-es": -12}
    runs = pd.concat(
        pd.DataFrame({"function": "f1", "algorithm": name, "best": ours + shift})
        for name, shift in shifts.items()
    )
    table = comparisons(runs)
    assert table["algorithm"].tolist() == ["de", "ode", "cma-es"]
    assert table["outcome"].tolist() == ["win", "tie", "loss"]
    assert table["lower_mean"].tolist() == [True, True, False]
    assert table["p"][0] == pytest.approx(3 * stats.mannwhitneyu(ours, ours + 15).pvalue)
    assert comparisons(runs[runs["algorithm"] == "de"]).empty
