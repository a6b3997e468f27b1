"""The published record against the config, the code and the figures that the docs quote."""

import re
from pathlib import Path

import numpy as np
import pytest
from cnrga.analysis.conclusions import weaker_as_printed

from cnrga.analysis import archive, bbob
from cnrga.analysis.findings import Findings
from cnrga.analysis.prediction import UNSEEN
from cnrga.record.reader import Record
from cnrga.record.verify import damage, recompute
from cnrga.study.config import load
from cnrga.study.design import design, distinct

ROOT = Path(__file__).parents[2]
README = " ".join((ROOT / "README.md").read_text(encoding="utf-8").split())


@pytest.fixture(scope="module")
def record():
    return Record.shipped()


@pytest.fixture(scope="module")
def findings(record):
    return Findings.of_record(record)


def test_it_is_the_whole_full_preset_of_this_config(record):
    assert damage(record) == []
    assert not record.preliminary
    assert record.config == load()
    sizes = record.table("runs").groupby(["study", "function", "algorithm"]).size()
    assert sizes.tolist() == [100] * (4 * 19 * 8)


def test_the_code_gives_the_runs_of_every_algorithm(record):
    """One run of each in the plane, and one on the sphere, where no processor's sine matters."""
    cells = {}
    for entry in design(record.config):
        if entry.function in ("f1", "f12"):
            cells.setdefault((entry.algorithm.partition("/")[0], entry.function), entry)
    del cells["cma-es", "f1"]  # It would take as long as all the others together.
    # A name such as dpso.xie is another reading of the algorithm before the dot.
    every = {name.partition(".")[0] for name in record.config["algorithms"]}
    assert {algorithm for algorithm, _ in cells} >= every
    sample = distinct(list(cells.values()))
    compared = recompute(record, sample, np.random.default_rng(2010), runs=1)
    assert [each for each in compared if each.outcome == "different"] == []


def test_the_readme_has_the_counts(findings):
    written, run = (findings.counts[study]["all"] for study in ("as-written", "as-run"))
    assert f"we reproduce {written.reproduced} of the {written.judged} results" in README
    assert f"settings that we fitted, we reproduce {run.reproduced}." in README
    means, reading, _, rival = findings.further.score(UNSEEN, 2)
    assert f"predict {reading} of {means} results" in README
    assert f"cheaper forecasts get {rival}." in README


def test_the_readme_has_the_fair_comparison(findings):
    fair = findings.standings["fair"]
    duel = fair.duel("cnrga")
    assert f"on {duel.win} of {sum(duel)} functions, and loses on one." in README
    assert duel.loss == 1
    assert fair.ranking.place > 1 and not fair.friedman.outranks_proposed
    assert "Three of them" in README and len(weaker_as_printed(findings.studies["fair"])) == 3


def test_the_record_bears_out_what_the_readme_says_of_the_archive(record, findings):
    assert all(each.lengths_suffice for each in archive.by_dimension(record).values())
    answers = findings.archive["authors"], archive.on_further(record)
    pictured, unseen = (each.comparisons[archive.BREEDER].overall for each in answers)
    assert unseen.is_no_loss and pictured.value > unseen.value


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
