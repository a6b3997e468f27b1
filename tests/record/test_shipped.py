"""The published record against the figures that the docs quote."""

import re
from pathlib import Path

import numpy as np
import pytest

from cnrga.analysis import bbob, trap
from cnrga.analysis.findings import Findings
from cnrga.analysis.headlines import headlines
from cnrga.published.results import BASELINES, FUNCTIONS, GAS, PLANAR
from cnrga.record.reader import Record
from cnrga.record.verify import damage
from cnrga.study.config import load

ROOT = Path(__file__).parents[2]
README = " ".join((ROOT / "README.md").read_text(encoding="utf-8").split())


@pytest.fixture(scope="module")
def record():
    return Record.shipped()


@pytest.fixture(scope="module")
def findings(record):
    return Findings(record)


def test_it_is_the_whole_full_preset(record):
    assert damage(record) == []
    assert not record.preliminary
    sizes = record.table("runs").groupby(["study", "function", "algorithm"]).size()
    assert sizes.tolist() == [100] * (4 * 19 * 8)


def test_the_readme_has_the_counts(record, findings):
    fair, high = findings.studies["fair"], set(FUNCTIONS) - set(PLANAR)
    gas, baselines = (fair.count(fair.select(names, high)) for names in (GAS, BASELINES))
    assert f"{gas.reproduced} of {gas.judged} means of the GAs, {gas.matches} of them" in README
    assert f"stated settings reproduce {baselines.reproduced} of {baselines.judged}." in README
    trapped = trap.final_states(record.table("trap_bounds"))["is_trapped"]
    assert f"{trapped.sum():.0f} of {len(trapped)} runs end in a box" in README


def test_the_readme_has_the_fair_comparison(findings):
    duel = findings.standings["fair"].duel("cnrga")
    assert f"on {duel.win} of {sum(duel)} functions, and loses on one." in README
    assert duel.loss == 1


def test_the_record_bears_out_the_headline_statements(record):
    assert [statement for statement, holds in headlines(record).items() if not holds] == []


def test_the_readme_and_the_manual_have_the_bbob_shares(record):
    small, large = bbob.shares(record).values()
    overall = large["all"]
    assert f"it reaches {overall['bbob.minimize']:.0%} of all targets" in README
    assert f"(`polish=False`) {overall['bbob.no-polish']:.0%}." in README
    assert f"CMA-ES reaches {overall['bbob.cma']:.0%}," in README
    scipys = overall[["bbob.de", "bbob.de-small", "bbob.dual-annealing"]]
    assert f"at most {scipys.max():.0%}." in README
    manual = (ROOT / "docs/performance.md").read_text(encoding="utf-8").partition("###")[0]
    quoted = re.findall(r"\| (\d+) \| (\d+) \| (\d+) \| (\d+) \|", manual)
    order = load()["studies"]["bbob-d5"]["algorithms"]
    shares = np.hstack([part.loc[order, ["separable", "all"]] for part in (small, large)])
    assert np.array(quoted, int).tolist() == (100 * shares).round().tolist()


def test_the_papers_algorithm_has_one_label_in_all_studies(record):
    assert set(record.cells.query("algorithm == 'rp-ogf'")["algorithm_label"]) == {"cNrGA/RP/OGF"}
