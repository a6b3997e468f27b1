"""The analysis, on a small record whose verdicts are known by construction."""

import inspect
import re
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from scipy.stats import irwinhall

from cnrga.analysis import readings
from cnrga.baselines import cmaes, de, pso
from cnrga.published.results import GAS, NAMES, printed
from cnrga.study.config import load
from cnrga.study.design import design

ROOT = Path(__file__).parents[2]
PRINTED = printed().set_index(["function", "algorithm"])["mean"]
CANDIDATES = {name: {"label": f"{name}_50%", "settings": {}} for name in ("chosen", "rival")}
CONFIG = {
    "readings": {
        "de": {"high": {"functions": ["f1", "f2"], "inferred": "chosen", "candidates": CANDIDATES}}
    },
    "studies": {"probe-x": {"functions": ["f8", "f10"]}},
}
ONE_STALL = [0.0] * 29 + [150]  # Five times the printed mean, and all of it from one run.
CELLS = {  # study, function, algorithm: the runs' values over the printed mean
    ("readings", "f1", "de/stated"): 8,
    ("readings", "f2", "de/stated"): 1 / 2.5,
    ("readings", "f1", "de/chosen"): 1,
    ("readings", "f2", "de/chosen"): 4,
    ("readings", "f1", "de/rival"): 3,
    ("readings", "f2", "de/rival"): 1.5,
    **{("fair", function, "de"): 8 for function in ("f1", "f2", "f8", "f10", "f14", "f15", "f16")},
    ("as-run", "f1", "de"): 1,
    ("as-run", "f2", "de"): 4,
    ("as-run", "f8", "de"): 4,
    ("as-run", "f10", "de"): 4,
    ("as-run", "f14", "de"): 1,
    ("as-run", "f15", "de"): ONE_STALL,
    ("as-run", "f16", "de"): 1,
    ("as-run", "f19", "de"): 4,
    ("as-run", "f6", "cma-es"): 50,
    ("as-run", "f16", "de.own"): 9,  # A user's algorithm, and no reading of DE.
    ("probe-x", "f8", "de.probe"): 1,
    ("probe-x", "f10", "de.probe"): 3,
    ("probe-x", "f19", "de.probe"): 1,  # As in a narrowed build: not what it was designed for.
}


def record_of(factors):
    cells, runs = [], []
    for (study, function, algorithm), factor in factors.items():
        place = {"study": study, "function": function, "algorithm": algorithm}
        size = {"dimension": 2 if function == "f14" else 40, "budget": 40_000, "optimum": 0.0}
        cells.append(place | size | {"algorithm_label": f"{algorithm}_50%", "suite": None})
        values = np.resize(factor, 30) * PRINTED[function, re.split("[/.]", algorithm)[0]]
        runs += [place | {"run": run, "best": best} for run, best in enumerate(values)]
    runs = pd.DataFrame(runs).eval("reported = best")
    return SimpleNamespace(config=CONFIG, cells=pd.DataFrame(cells), runs=runs)


def test_candidates_are_counted_and_a_miss_weighs_the_same_either_way():
    compared = readings.candidates(record_of(CELLS)).set_index("reading")
    assert compared["reproduced"].to_dict() == {"stated": 0, "chosen": 1, "rival": 1}
    assert compared["typical"].tolist() == pytest.approx(np.sqrt([8 * 2.5, 4, 4.5]))
    assert compared["inferred"].tolist() == [False, True, False]


@pytest.mark.parametrize(("rival", "places"), [(3, []), (1, [("de", "high")])])
def test_a_rejected_candidate_that_does_better_is_reported(rival, places):
    record = record_of(CELLS | {("readings", "f1", "de/rival"): rival})
    assert readings.overtaken(readings.candidates(record)) == places


def test_scores_keep_choosing_and_held_out_functions_apart():
    scores = readings.scores(record_of(CELLS))
    assert scores.groupby("role")["function"].agg(list).to_dict() == {
        "choosing": ["f1", "f2"],
        "held_out": ["f8", "f10", "f15", "f16"],
        "plane": ["f14"],
    }
    assert scores.query("inferred")["function"].tolist() == ["f1", "f14", "f16"]
    assert not scores["stated"].any()


def test_every_miss_gets_the_account_that_its_runs_support():
    misses = {miss.cell["function"]: miss for miss in readings.misses(record_of(CELLS))}
    assert {function: miss.cause for function, miss in misses.items()} == {
        "f6": "noise",
        "f2": "setting",
        "f8": "setting",
        "f10": "unexplained",
        "f15": "sampling_error",
        "f19": "unexplained",
    }
    assert misses["f2"].trials["reading"].tolist() == ["stated", "rival"]


def test_noise_bound_against_the_exact_distribution():
    assert readings.noise_bound(0.27, 40, 1000) == pytest.approx(
        1000 * irwinhall(40).cdf(0.27), rel=1e-9, abs=0
    )
    assert readings.noise_bound(12, 40, 1) > irwinhall(40).cdf(12)
    assert readings.noise_bound(14, 40, 40_000) == 1


def test_shipped_comparisons_keep_to_the_split():
    for algorithm, comparisons in load()["readings"].items():
        high = ["f1", "f8", "f9", "f10"] if algorithm in GAS else [f"f{i}" for i in range(1, 8)]
        allowed = {"high": high, "plane": ["f11", "f12", "f13", "f14"]}
        assert all(own["functions"] == allowed[scope] for scope, own in comparisons.items())


def test_no_reading_or_probe_reaches_a_study_with_stated_settings():
    config = load()
    for entry in design(config):
        if entry.study in ("as-written", "fair"):
            assert entry.algorithm in (*NAMES, "random")
            assert set(entry.cell.settings) <= {"variant"}
            size = (100, 40_000) if entry.problem.dimension > 2 else (50, 1000)
            assert (entry.cell.population, entry.cell.budget) == size


def test_the_docs_give_every_keyword_of_a_baseline_with_its_default():
    docs = (ROOT / "docs/deviations.md").read_text().replace("`", "")
    for kind in cmaes.CMAES, de.DE, de.ODE, pso.PSO, pso.DPSO, pso.SEPSO:
        for name, parameter in inspect.signature(kind).parameters.items():
            if parameter.kind is parameter.KEYWORD_ONLY:
                default = str(parameter.default).lower().removesuffix(".0")
                assert f"| {name} | {default} |" in docs
