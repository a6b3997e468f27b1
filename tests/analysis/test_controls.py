"""The archive, the replay, the prediction and the ranking's robustness, on planted runs."""

import json
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from cnrga.analysis import ablation, archive, errata, prediction, ranks, robustness
from cnrga.analysis.robustness import MEDIANS, SHIFTED, Choice
from cnrga.analysis.study_findings import StudyFindings
from cnrga.published.results import FUNCTIONS as ALL_FUNCTIONS
from cnrga.published.results import NAMES, printed, printed_further, printed_held_out

RP_OGF, SEVEN = "reshuffled-gene-always", list(NAMES)
FUNCTIONS = [f"f{number}" for number in range(1, 9)]


def record_of(errors, dimension=40, settings=None):
    """`errors` maps (study, function, algorithm) to the errors of its runs."""
    runs = pd.DataFrame(
        (*place, run, error) for place, own in errors.items() for run, error in enumerate(own)
    ).set_axis(["study", "function", "algorithm", "run", "best"], axis=1)
    cells = runs.iloc[:, :3].drop_duplicates().assign(dimension=dimension, optimum=0.0)
    own = [json.dumps((settings or {}).get(name, {})) for name in cells["algorithm"]]
    return SimpleNamespace(
        runs=runs.assign(error=runs["best"], reported=runs["best"]),
        cells=cells.assign(suite="authors", settings=own),
        config={"seed": 1, "studies": {name: {"suite": "authors"} for name in cells["study"]}},
    )


def test_only_the_main_rival_is_spared_the_correction():
    luck = np.random.default_rng(0).lognormal(0, 0.5, (len(FUNCTIONS), 10))
    errors = {
        ("archive-further", function, name): np.ones(10) if name == RP_OGF else own / 2
        for function, own in zip(FUNCTIONS, luck, strict=True)
        for name in (RP_OGF, archive.BREEDER, archive.SCALED, archive.SPREAD)
    }
    found = archive.on_further(record_of(errors)).comparisons
    breeder, scaled = found[archive.BREEDER].overall, found[archive.SCALED].overall
    assert 10**breeder.value == pytest.approx(2, rel=0.15) and breeder.helps
    assert scaled.p == pytest.approx(2 * breeder.p)


def test_the_budget_from_which_a_change_pays():
    rng = np.random.default_rng(0)
    rivals = {5: [2, 0.5, 3, 4], 10: [2, 2, 2, 0.5]}  # Their error over that of cNrGA/RP/OGF.
    marks = pd.DataFrame(
        {"study": f"scale-d{size}", "function": function, "algorithm": name, "run": run}
        | {"evaluations": mark, "error": factor * rng.lognormal(0, 0.01), "dimension": size}
        for size, factors in rivals.items()
        for name, own in {RP_OGF: [1] * 4, "whole-spread-always": factors}.items()
        for mark, factor in zip([50, 100, 200, 1000], own, strict=True)
        for function in FUNCTIONS[:3]
        for run in range(5)
    )
    marks["best"] = marks["error"]
    record = SimpleNamespace(marks=marks, cells=marks.assign(suite="authors"), config={})
    record.sizes_of = lambda _: ["scale-d5", "scale-d10"]
    [(name, courses)] = ablation.courses(record).items()
    assert name == "spread"
    assert [10**effect.value for effect in courses[5].values()] == pytest.approx(
        rivals[5], rel=0.02
    )
    assert [ablation.pays_from(course) for course in courses.values()] == [200, None]


def test_a_replay_ties_only_with_a_narrow_interval():
    rng = np.random.default_rng(0)
    rows = pd.DataFrame(
        {"function": function, "run": run, "own": 1, "twin": 1, "treeless": 50, "scaled": 0.1}
        | {"ordered": rng.lognormal(0.1, 0.1), "shuffled": 4, "foreign": 10.0 ** (-1) ** number}
        for number, function in enumerate(FUNCTIONS)
        for run in range(5)
    )
    found = archive.replays(rows)
    outcomes = [archive.outcome(each.overall) for each in found.gains.values()]
    assert outcomes == ["ties", "worse", "unclear", "ties", "worse", "better"]


def test_a_reading_is_confirmed_only_if_no_cheaper_forecast_does_as_well():
    paper = printed_further()
    assert paper["algorithm"].value_counts().tolist() == [14, 14, 14, 13, 12]
    means = paper[paper["function"].isin(["f20", "f23", "f30"])]
    off = {"further-inferred": 1.2, "further-stated": 1 / 30}
    errors = {
        (s, c.function, c.algorithm): [c.mean * off[s]] for s in off for c in means.itertuples()
    }
    # In `fair` the stated ODE is off by the same factor, so that a fitted factor mends it.
    ode = printed().query("algorithm == 'ode' and function in ['f15', 'f17', 'f19']")
    errors |= {("fair", cell.function, "ode"): [cell.mean / 30] for cell in ode.itertuples()}
    found = prediction.on_further(record_of(errors))
    assert found.score(["de"], 1.25) == (3, 3, 0, 1)  # On f30, SEPSO prints 4.62 for DE's 5.48.
    assert found.score(["de"], 1.1).reading == 0
    assert found.is_confirmed(["de"]) and not found.is_confirmed(["ode"])
    assert found.best_rival("ode", 1.25) == "fitted"
    assert found.p("de", 1.25) == 1 / 2  # Two means speak for the reading, and none against.
    assert found.score(["cma-es"], 2).means == 2  # Its reading had seen f23.


def test_with_30_variables_a_rescaled_copy_is_a_rival():
    [mean] = printed_held_out().query("function == 'f3' and algorithm == 'de'")["mean"]
    [at_40] = printed().query("function == 'f3' and algorithm == 'de'")["mean"]
    errors = {(study, "f3", "de"): [1.9 * mean] for study in prediction.SMALLER}
    found = prediction.with_fewer_variables(record_of(errors, dimension=30))
    assert found.forecasts["rescaled:0.75"].tolist() == [0.75 * at_40]
    assert [found.score(["de"], each).reading for each in (2, 1.25)] == [1, 0]
    assert prediction.with_fewer_variables(record_of(errors, dimension=40)) is None


def test_every_combination_is_ranked_and_the_deciding_choices_are_found():
    settings = {
        "de.clip": {"repair": "clip"},
        "de.pooled": {"selection": "pooled"},
        "de.both": {"repair": "clip", "selection": "pooled"},
        "sepso.wide": {"radius": 0.1},
    }
    results = {name: [place + 1.0] * 9 for place, name in enumerate([*SEVEN, *settings])}
    results["rp-ogf"] = [1.0] * 8 + [100]  # Last by means, first by medians.
    results["de.both"] = [0.5] * 9  # Only the two choices together lead.
    errors = {(s, f, n): results[n] for s in robustness.STUDIES for f in FUNCTIONS for n in results}
    errors |= {("robust-shifted", function, "ode"): [0.1] * 9 for function in FUNCTIONS}
    found = robustness.contest(record_of(errors, settings=settings))
    both = frozenset([Choice("de", "repair", "clip"), Choice("de", "selection", "pooled")])
    assert len(found.leaders) == 4 * 2 * 2 * 2
    assert (found.leaders[frozenset()], found.place(frozenset())) == ("cnrga", 7)
    assert found.leaders[both | {MEDIANS}] == "de"
    assert found.changes == {MEDIANS: True, SHIFTED: True}
    assert found.led()[["ode", "de", "rp-ogf"]].tolist() == [1 / 2, 1 / 8, 3 / 16]
    # Without its one bad run, cNrGA/RP/OGF leads by means too.
    assert found.recurrence(frozenset(), "rp-ogf") == pytest.approx((8 / 9) ** 9, abs=0.06)


def test_the_papers_counts_of_ranks_by_hand():
    ours, cma = [1] * 7 + [2] * 3 + [3] * 6 + [4, 4, 5], [1] * 10 + [2, 6, 6, 7] + [4] * 5
    table = pd.DataFrame({"rp-ogf": ours, "cma-es": cma})
    assert errata.recount(table).agreeing == 8
    assert errata.recount(table.replace(7, 6)).agreeing == 6
    # Without the four functions on which CMA-ES has 2, 6, 6 and 7, it leads by 30 to 32.
    assert errata.recount(table.set_axis(ALL_FUNCTIONS)).place_with_40_variables == 2


def test_our_gas_are_also_ranked_among_the_printed_baselines():
    means = {name: dict.fromkeys(ALL_FUNCTIONS, place - 1e9) for place, name in enumerate(SEVEN)}
    means["de"] |= dict.fromkeys(ALL_FUNCTIONS[:14], -2e9)
    runs = pd.DataFrame(means).melt(var_name="algorithm", value_name="best", ignore_index=False)
    study = StudyFindings("fair", runs.reset_index(names="function"), {})
    assert study.against_printed_baselines.means[["rp-ogf", "cnrga"]].tolist() == [1, 2]


def test_a_lead_that_rests_on_runs_below_the_optimum_decides_nothing():
    means = {name: dict.fromkeys(ALL_FUNCTIONS, place + 1.0) for place, name in enumerate(SEVEN)}
    # The two GAs are first on nine functions each, and the one below the optimum gives the lead.
    means["cnrga"] |= dict.fromkeys(ALL_FUNCTIONS[:9], 0.5) | {"f19": -5.0}
    runs = pd.DataFrame(means).melt(var_name="algorithm", value_name="best", ignore_index=False)
    optima = dict.fromkeys(ALL_FUNCTIONS, 0.0)
    study = StudyFindings("as-run", runs.reset_index(names="function"), optima)
    assert (study.places, study.claims[4].outcome) == ([1, 2], "undecided")
    study = StudyFindings("as-run", study.runs, optima, own_versions=[("f19", "cnrga")])
    assert study.other_rankings["patched"].place == 1  # cNrGA's printed mean on f19 is last.


def test_a_lead_can_hang_on_the_floor_and_on_the_test():
    """CMA-ES leads far below 1e-3, and DPSO by a hair on all functions but one."""
    errors = {("fair", f, name): [1e-4, 1e-4] for f in ALL_FUNCTIONS for name in SEVEN}
    errors |= {("fair", f, "cma-es"): [1e-7, 1e-8 * n] for n, f in enumerate(ALL_FUNCTIONS, 1)}
    errors |= {("fair", f, "dpso"): [1e-3 if f == "f1" else 9e-5] * 2 for f in ALL_FUNCTIONS}
    fine, coarse = (ranks.leads(record_of(errors), "fair", floor) for floor in (1e-8, 1e-3))
    assert fine["cma-es"].overall.helps and coarse["cma-es"].overall.value == 0
    assert not fine["dpso"].overall.is_clear and fine["dpso"].ahead == 18
    assert ranks.sign_tests(fine)["dpso"] == pytest.approx(5 * 2 * 20 / 2**19)  # Second of six.
