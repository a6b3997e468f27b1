import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cnrga.analysis.errata import against_control
from cnrga.analysis.summaries import summarise
from cnrga.analysis.verdicts import judge, tally, verdicts
from cnrga.published.results import last_unit, printed


def runs_with(function, algorithm, mean, sd, n):
    spread = np.arange(n) - (n - 1) / 2
    best = mean + sd * spread / (spread.std(ddof=1) if n > 1 else 1)
    return pd.DataFrame({"function": function, "algorithm": algorithm, "best": best})


def judged(function, algorithm, mean, sd, n=100, optimum=0.0):
    return verdicts(runs_with(function, algorithm, mean, sd, n), {function: optimum}).iloc[0]


def test_the_printed_means_keep_their_digits():
    paper = printed().set_index(["function", "algorithm"])
    assert paper["year"].value_counts().to_dict() == {2010: 86, 2011: 35}
    assert paper.index.is_unique
    assert paper.loc[("f9", "cma-es"), ["mean_text", "unit"]].tolist() == ["-7187.400", 0.001]
    assert [last_unit(text) for text in ("0.00", "12", "2.498376")] == [0.01, 1, 1e-6]


# cNrGA on f8 is printed as 3.468 (2.122). Size: 1.7335 to 6.938.
# Chance with s = 2 and n = 100: 3 sqrt(0.04 + 0.04503) + 0.001 = 0.8758 either way.
# With n = 40 the printed mean still has 100 runs: 3 sqrt(0.1 + 0.04503) + 0.001 = 1.1435.
@pytest.mark.parametrize(
    ("mean", "sd", "n", "verdict"),
    [
        (4.343, 2, 100, "matches"),
        (4.345, 2, 100, "close"),
        (2.593, 2, 100, "matches"),
        (2.591, 2, 100, "close"),
        (6.937, 2, 100, "close"),
        (6.939, 2, 100, "differs"),
        (1.734, 2, 100, "close"),
        (1.733, 2, 100, "differs"),
        (8, 20, 100, "inconclusive"),
        (4.611, 2, 40, "matches"),
        (4.612, 2, 40, "close"),
        (3.468, 2, 30, "matches"),
        (3.468, 2, 29, "close"),
        (3.468, 0, 1, "close"),
        (8, 20, 29, "differs"),
    ],
)
def test_each_verdict_at_its_edges(mean, sd, n, verdict):
    cell = judged("f8", "cnrga", mean, sd, n)
    assert cell["verdict"] == verdict
    assert cell["reproduced"] == (verdict in ("matches", "close"))


def test_size_is_that_of_the_error_not_of_the_value():
    # The printed error is 57.3; ours is 181.4, though the values differ by under 1%.
    assert judged("f9", "rp-ogf", -18200, 8, optimum=-18381.4)["verdict"] == "differs"


def test_our_deviation_stands_in_for_a_suspect_or_missing_one():
    # DPSO, 7.005 (1.1996): the printed deviation would allow 0.36, ours allows 0.043.
    assert judged("f8", "dpso", 7.04, 0.1)["verdict"] == "matches"
    assert judged("f8", "dpso", 7.06, 0.1)["verdict"] == "close"
    # 2.498376 has no deviation: 3 sqrt(2 / 100) = 0.424, where ours alone would give 0.3.
    assert judged("f1", "cnrga", 2.9, 1)["verdict"] == "matches"


def test_a_mean_below_the_optimum_is_impossible_whatever_the_spread():
    cell = judged("f9", "rp-ogf", -16000, 1e5, optimum=-16759.3)
    assert cell[["passes_sampling", "impossible", "verdict"]].tolist() == [True, True, "differs"]
    # 0.998 is below 0.998004, but by less than its last digit.
    cell = judged("f11", "rp-ogf", 0.998004, 0, optimum=0.998004)
    assert cell[["impossible", "verdict"]].tolist() == [False, "matches"]


@pytest.mark.parametrize("bad", [np.inf, np.nan])
def test_a_run_without_a_finite_result_is_not_dropped(bad):
    runs = runs_with("f8", "cnrga", 3.468, 2, 100)
    runs.loc[0, "best"] = bad
    assert tally(verdicts(runs, {"f8": 0})) == {
        "matches": 0,
        "close": 0,
        "inconclusive": 0,
        "differs": 1,
    }


def test_only_printed_cells_are_judged_and_they_need_an_optimum():
    runs = pd.concat([runs_with("f2", "cnrga", 1, 1, 3), runs_with("f8", "mine", 1, 1, 3)])
    assert verdicts(runs, {}).empty
    with pytest.raises(ValueError, match="no optimum is given for f8"):
        verdicts(runs_with("f8", "de", 1, 1, 3), {})


@given(st.integers(0, 400), st.integers(0, 50), st.integers(-1000, 1000))
def test_a_shift_of_the_function_changes_no_verdict(mean, sd, shift):
    def verdict(by):
        cell = {"algorithm": "de", "runs": 100, "sd": sd, "printed_sd": 5.0, "unit": 1.0}
        cell |= {"mean": mean + by, "printed_mean": 100 + by, "optimum": by}
        return judge(pd.DataFrame([cell]))["verdict"].item()

    assert verdict(shift) == verdict(0)


def test_summary_uses_the_sample_deviation():
    runs = pd.DataFrame({"function": "f1", "algorithm": "de", "best": [1, 2, 6]})
    assert summarise(runs).iloc[0].tolist() == ["f1", "de", 3, 3, pytest.approx(7**0.5)]


def test_printed_baselines_worse_than_the_control_are_marked():
    compared = against_control(runs_with("f11", "random", 3.6, 1, 10))
    assert len(compared) == 5
    assert compared.loc[compared["worse"], "algorithm"].tolist() == ["cma-es", "de"]
