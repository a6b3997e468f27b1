"""The analysis on synthetic runs, with planted effects and with none."""

from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from cnrga.analysis import ablation, claims, effects
from cnrga.analysis.effects import Panel, panel
from cnrga.questions.variants import SWITCHES, VARIANTS, subsets, variant


def synthetic(gain, runs=60, seed=0):
    """`gain(r, o, t)` decades off the log error. A run's luck, shared by its variants, is huge."""
    rng = np.random.default_rng(seed)
    luck = rng.normal(0, 5, (3, runs))
    logs = {
        variant(on): luck
        + rng.normal(0, 0.2, luck.shape)
        - gain(*(switch in on for switch in SWITCHES))
        for on in subsets(SWITCHES)
    }
    return Panel(["f1", "f2", "f3"], logs)


def planted(r, o, t):
    return -0.5 * r + 1.0 * o + 2.0 * r * o


def test_planted_effects_of_either_sign_are_recovered():
    runs = synthetic(planted)
    found = ablation.against_cnrga(runs)
    assert [each.overall.value for each in found.values()] == pytest.approx(
        [-0.5, 1, 0, 2.5, -0.5, 1, 2.5], abs=0.1
    )
    alone = found[variant(["reshuffling"])]
    assert alone.harmed == runs.functions
    assert alone.overall.on_these.high - alone.overall.on_these.low < 0.3  # The luck cancels.
    assert ablation.share_of_gain(runs, ["ogf"]) == pytest.approx(1 / 2.5, abs=0.02)


def test_without_effects_false_alarms_are_rare_and_intervals_cover_zero():
    contrasts = {switch: ablation.shapley(switch) for switch in SWITCHES}
    trials = [synthetic(lambda *_: 0, 30, seed).overall(contrasts).values() for seed in range(100)]
    assert sum(any(each.helps or each.hurts for each in trial) for trial in trials) <= 10
    assert 0.89 < np.mean([each.low < 0 < each.high for trial in trials for each in trial]) < 0.99


@given(st.lists(st.floats(-8, 8), min_size=8, max_size=8))
def test_shapley_values_add_up_to_the_whole_step(values):
    logs = dict(zip(VARIANTS, np.array(values), strict=True))
    parts = [effects.gains(logs, ablation.shapley(switch)) for switch in SWITCHES]
    assert sum(parts) == pytest.approx(values[0] - values[-1], abs=1e-9)


def test_holm_corrects_the_exact_signed_rank_test():
    wins = np.arange(1.0, 7)  # Six wins of six: p = 2/64.
    assert effects.family({"a": wins})["a"].p == pytest.approx(2 / 64)
    corrected = effects.family({"a": wins, "ties": np.zeros(6)})
    assert [each.p for each in corrected.values()] == pytest.approx([4 / 64, 1])
    assert not corrected["a"].helps


def test_one_run_on_one_function_gives_a_value_but_no_finding():
    effect = effects.effect(np.full((1, 1), 2.0))
    assert (effect.value, effect.helps) == (2, False)


def test_the_interval_over_five_functions_covers_the_true_mean_95_times_in_100():
    rng = np.random.default_rng(0)
    gains = rng.normal(1, 1, (1500, 5, 1)) + rng.normal(0, 0.5, (1500, 5, 4))
    intervals = [effects.mean(trial.mean(axis=1)) for trial in gains]
    assert np.mean([each.low < 1 < each.high for each in intervals]) == pytest.approx(
        0.95, abs=0.015
    )
    found, scipys = effects.effect(gains[0]), stats.ttest_1samp(gains[0].mean(axis=1), 0)
    assert (found.low, found.high) == pytest.approx(scipys.confidence_interval())
    assert found.p == pytest.approx(scipys.pvalue)


def test_a_gain_that_one_function_makes_holds_on_these_functions_alone():
    noise = np.random.default_rng(0).normal(0, 0.01, (8, 30))
    lone = effects.effect(noise + np.array([[4], *[[0.2]] * 4, *[[-0.15]] * 3]))
    assert lone.on_these.helps and lone.on_these.high - lone.on_these.low < 0.01
    assert lone.low < 0 and not lone.is_clear
    assert effects.effect(noise + 0.5).helps and effects.effect(noise - 0.5).hurts


def test_runs_are_paired_by_number_and_floored():
    rows = [
        ("main", 2, 1e3),
        ("main", 1, 10),
        ("main", 0, -1e-12),
        ("side", 0, 1),
        ("side", 1, 100),
    ]
    runs = pd.DataFrame(rows, columns=["study", "run", "error"]).assign(
        function="f1", algorithm="a", reported=lambda runs: runs["error"]
    )
    record = SimpleNamespace(runs=runs, cells=runs.assign(dimension=40, suite="authors"), config={})
    found = panel(record, {"main": ("main", "a"), "side": ("side", "a")})
    assert found.gains(effects.step("side", "main")).tolist() == [[8, 1]]
    assert panel(record, {"main": ("main", "a"), "other": ("other", "a")}) is None


def outcomes(parts):
    return [part.holds for part in parts]


@pytest.mark.parametrize(
    ("gain", "expected"),
    [
        (planted, [True, True]),
        (lambda r, o, t: -3 * r + o + 4 * r * o, [True, False]),
        (lambda r, o, t: o, [False, False]),
    ],
)
def test_claim_9_can_hold_hold_in_part_and_fail(gain, expected):
    assert outcomes(claims.both_contribute(synthetic(gain))) == expected


@pytest.mark.parametrize(("survivors", "gain"), [(30, 1), (30, -1), (5, 1)])
def test_claim_8_follows_survival_and_error(survivors, gain):
    counts = {"children": 100, "revisits": 50, "mutants": 50, "width": -1, "step": -1}
    rows = [
        {"function": "f1", "run": run, "variant": name, **counts}
        | {"survivors": run + (survivors if "gene" in name else 10)}
        for name in VARIANTS
        for run in range(10)
    ]
    parts = claims.disrupts_less(pd.DataFrame(rows), synthetic(lambda r, o, t: gain * o))
    assert outcomes(parts) == [survivors > 10, gain > 0]


@pytest.mark.parametrize(("changed", "drift"), [(0.9, 0), (0.9, 0.5), (0.1, 0)])
def test_claim_6_follows_the_regions_and_the_sampler(changed, drift):
    row = {"function": "f1", "run": 0, "archive": 100, "orders": 50, "changed": changed}
    row |= {"chronological": -2, "reversed": -1, "random": -1, "random_reversed": drift - 1}
    row |= dict.fromkeys(["random_sd", "random_reversed_sd", "spread", "narrower"], 0.1)
    assert outcomes(claims.order_matters(pd.DataFrame([row]))) == [
        changed > 0.5,
        not drift,
    ]


def test_a_huge_gain_in_the_plane_does_not_hide_a_loss_above_it():
    before = np.random.default_rng(0).normal(0, 1, (3, 30))
    after = before + np.array([[0.5], [0.5], [-7]])
    runs = Panel(
        ["f1", "f2", "f11"], {"before": before, "after": after}, {"f1": 40, "f2": 40, "f11": 2}
    )
    found = runs.compare({"step": effects.step("before", "after")})["step"]
    assert found.overall.value == pytest.approx(2)
    assert found.main.overall.value == pytest.approx(-0.5)
    assert (found.main.harmed, found.parts["plane"].helped) == (["f1", "f2"], ["f11"])
