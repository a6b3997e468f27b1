"""The published record against the config, the code and the figures that the docs quote."""

import re
from pathlib import Path

import numpy as np
import pytest
from cnrga.analysis.null_model import by_chance, crossed

from cnrga.analysis import bbob
from cnrga.analysis.ablation.archive import by_suite, unseen
from cnrga.analysis.ablation.effects import step
from cnrga.analysis.ablation.questions import factorial
from cnrga.analysis.counts import count
from cnrga.analysis.prediction import carried_over, predictions
from cnrga.analysis.ranks import friedman, ranks
from cnrga.analysis.significance import comparisons
from cnrga.analysis.summaries import optima_of, runs_of, summarise
from cnrga.analysis.verdicts import record_verdicts
from cnrga.record.reader import Record
from cnrga.record.verify import damage, recompute
from cnrga.study.config import load

ROOT = Path(__file__).parents[2]
README = " ".join((ROOT / "README.md").read_text(encoding="utf-8").split())


@pytest.fixture(scope="module")
def record():
    return Record.shipped()


def test_it_is_the_whole_full_preset_of_this_config(record):
    assert damage(record) == []
    assert not record.preliminary
    assert record.config == load()
    sizes = record.table("runs").groupby(["study", "function", "algorithm"]).size()
    assert sizes.tolist() == [100] * (4 * 19 * 8)


def test_the_code_gives_a_sample_of_its_runs(record):
    compared = list(recompute(record, 10, np.random.default_rng(2010)))
    assert len(compared) == 10
    assert [each for each in compared if each.outcome == "different"] == []


def test_the_readme_has_the_counts(record):
    paper = record_verdicts(record).query("year == 2010")
    written, run = (paper[paper["study"] == study] for study in ("as-written", "as-run"))
    pairs = crossed(runs_of(record, "as-written"), optima_of(record, "as-written"))
    found, chance = written["reproduced"].sum(), by_chance(pairs, written).mean
    assert f"{found} of {len(written)}, where a wrong algorithm would get {chance:.0f}." in README
    assert f"settings that we infer, give {run['reproduced'].sum()}." in README


def test_the_readme_has_the_fair_comparison(record):
    runs = runs_of(record, "fair")
    duels = comparisons(runs).query("algorithm == 'cnrga'")["outcome"].value_counts()
    assert f"on {duels['win']} of {duels.sum()} functions and worse on {duels['loss']}." in README
    means = ranks(cells := summarise(runs)).mean()
    assert f"is in place {means.rank(method='min')['rp-ogf']:.0f}, though" in README
    assert friedman(cells).against_proposed[means.idxmin()] > 0.05


def test_the_readme_has_the_ablation(record):
    reshuffling, ogf, both = (
        10 ** factorial(record).main.gains(step("incremental-box-revisit", variant)).mean()
        for variant in (
            "reshuffled-box-revisit",
            "incremental-gene-revisit",
            "reshuffled-gene-revisit",
        )
    )
    assert f"the archive alone multiplies the error by {1 / reshuffling:.1f}," in README
    assert f"alone divides it by {ogf:.1f}. Together they divide it by {both:.0f}." in README


def test_the_readme_has_the_controls(record):
    stated, inferred = (count(each.cells, each.pairs) for each in predictions(record).values())
    assert f"give {inferred.reproduced} of {inferred.judged} further means" in README
    copied = carried_over(predictions(record)["inferred"].cells)["reproduced"].sum()
    assert (
        f"give {stated.reproduced}, and copying the means for 40 variables gives {copied}."
        in README
    )
    suites = by_suite(record)
    scaled, others = (
        each.comparisons["whole-scaled-always"]
        for each in (suites["authors"], unseen(suites["listed"]))
    )
    assert f"better on {len(scaled.helped)} of the authors' {len(scaled.by_function)}" in README
    there, elsewhere = (10**each.overall.value for each in (scaled, others))
    assert f"It divides the error by {there:.0f}, but only by {elsewhere:.1f} on five" in README


def test_the_readme_and_the_manual_have_the_bbob_shares(record):
    small, large = (bbob.shares(trials) for _, trials in record.table("bbob").groupby("dimension"))
    overall = large["all"]
    polished, plain = overall["cnrga-polish"], overall["cnrga"]
    assert f"reaches {polished:.0%} of all targets, and {plain:.0%} without" in README
    assert f"CMA-ES reaches {overall['cma']:.0%}," in README
    assert f"at most {overall[['de', 'de-small', 'dual-annealing']].max():.0%}." in README
    manual = (ROOT / "docs/optimiser.md").read_text(encoding="utf-8")
    quoted = re.findall(r"\| (\d+) \| (\d+) \| (\d+) \| (\d+) \|", manual)
    order = ["cnrga-polish", "cnrga", "cnrga-whole-archive", "cnrga-sided", "cnrga-scaled"]
    order += ["cnrga-paper", "coordinate-search", "de-separable"]
    order += ["cma", "de", "de-small", "dual-annealing"]
    shares = np.hstack([part.loc[order, ["separable", "all"]] for part in (small, large)])
    assert np.array(quoted, int).tolist() == (100 * shares).round().tolist()
