"""The archive, the scale, the prediction and the ranking's robustness, on planted runs."""

from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from cnrga.analysis.ablation import archive, effects, scale
from cnrga.analysis.prediction import predictions, with_copying
from cnrga.analysis.robustness import rankings
from cnrga.published.results import NAMES, printed_held_out

RP_OGF, SEVEN = "reshuffled-gene-always", list(NAMES)
FUNCTIONS = [f"f{number}" for number in range(1, 9)]


def record_of(errors, dimension=40):
    """`errors` maps (study, function, algorithm) to the errors of its runs."""
    runs = pd.DataFrame(
        (*place, run, error) for place, own in errors.items() for run, error in enumerate(own)
    ).set_axis(["study", "function", "algorithm", "run", "best"], axis=1)
    cells = runs.iloc[:, :3].drop_duplicates().assign(dimension=dimension, optimum=0.0)
    return SimpleNamespace(runs=runs.assign(error=runs["best"]), cells=cells, config={"seed": 1})


def test_an_interval_over_functions_is_wide_where_one_function_makes_the_gain():
    noise = np.random.default_rng(0).normal(0, 0.01, (8, 30))
    lone = effects.effect(noise + np.array([[4], *[[0.2]] * 4, *[[-0.15]] * 3]))
    assert lone.helps and lone.high - lone.low < 0.01
    assert lone.general.low < 0 and not lone.helps_in_general
    assert effects.effect(noise + 0.5).helps_in_general
    assert effects.effect(noise - 0.5).hurts_in_general
    assert np.isnan(effects.effect(noise[0]).general.low)


@pytest.mark.parametrize(
    ("spread", "winners", "needed"), [(0.1, ["whole-spread-always"], False), (5, [], True)]
)
def test_the_archive_is_needed_only_if_it_beats_every_control(spread, winners, needed):
    rng = np.random.default_rng(0)
    factors = dict(zip(archive.CONTROLS + archive.CANDIDATES, [3, 4, spread, 1, 2], strict=True))
    errors = {
        (study, function, name): factor * rng.lognormal(0, 0.01, 10)
        for study in archive.SUITES.values()
        for function in FUNCTIONS
        for name, factor in (factors | {RP_OGF: 1}).items()
    }
    answer = archive.by_suite(record_of(errors))["listed"]
    assert (archive.winners(answer), archive.is_needed(answer)) == (winners, needed)
    assert archive.needed_on(answer) == (FUNCTIONS if needed else [])
    assert archive.unseen(answer) is None
    assert 10 ** answer.comparisons[archive.REGION].overall.value == pytest.approx(2, rel=0.01)


def test_the_budget_from_which_a_change_pays():
    rng = np.random.default_rng(0)
    rivals = {5: [2, 0.5, 3, 4], 10: [2, 2, 2, 0.5]}  # Their error over that of cNrGA/RP/OGF.
    rows = pd.DataFrame(
        {"function": function, "dimension": dimension, "variant": variant, "run": run}
        | {
            f"error_{n}": f * rng.lognormal(0, 0.01)
            for n, f in zip([50, 100, 200, 1000], own, strict=True)
        }
        for dimension, factors in rivals.items()
        for variant, own in {RP_OGF: [1] * 4, "whole-spread-always": factors}.items()
        for function in FUNCTIONS[:3]
        for run in range(5)
    )
    [(name, courses)] = scale.courses(rows).items()
    assert name == "spread"
    assert [10**effect.value for effect in courses[5].values()] == pytest.approx(
        rivals[5], rel=0.02
    )
    assert [scale.pays_from(course) for course in courses.values()] == [200, None]


def test_a_prediction_is_judged_on_the_means_of_30_dimensions():
    paper = printed_held_out()
    assert len(paper) == 75
    means = paper.query("function == 'f3' and algorithm != 'cma-es'")
    errors = {
        (f"prediction-{settings}", "f3", cell.algorithm): [cell.mean * factor] * 2
        for settings, factor in {"stated": 2.1, "inferred": 1.9}.items()
        for cell in means.itertuples()
    }
    found = predictions(record_of(errors, dimension=30))
    assert [each.cells["reproduced"].sum() for each in found.values()] == [0, 4]
    assert predictions(record_of(errors, dimension=40)) == {}
    # DE's mean on f3 is printed as 26,073 at D = 30, and less than twice that at D = 40.
    assert with_copying(found["prediction-stated"].cells).set_index("algorithm")["copied"]["de"]


def test_each_check_changes_what_it_names():
    errors = {
        ("fair", function, name): [place + 1.0] * 3
        for function in FUNCTIONS[:3]
        for place, name in enumerate(SEVEN)
    }
    for function in FUNCTIONS[:3]:
        errors["fair", function, "rp-ogf"] = [1.0, 1.0, 100.0]  # Last by means, first by medians.
        errors["fair", function, "mine"] = [0.0] * 3
        errors["ablation", function, "incremental-box-always"] = [50.0] * 3
        errors["robust-pooled", function, "de-pooled"] = [9.0] * 3
        errors["robust-pooled", function, "ode-pooled"] = [0.5] * 3
    errors |= {("robust-shifted", "f2", name): [-place] * 3 for place, name in enumerate(SEVEN)}
    found = rankings(record_of(errors))
    assert {
        check: (each.leaders, each.place, len(each.table)) for check, each in found.items()
    } == {
        "plain": (["cnrga"], 7, 3),
        "medians": (["rp-ogf"], 1, 3),
        "pooled": (["ode"], 7, 3),
        "trigger": (["cma-es"], 6, 3),
        "shifted": (["sepso"], 7, 1),
    }
