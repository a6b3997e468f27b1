"""`reuse=true` against builds that compute everything."""

import importlib
import json
import shutil
import sys
from pathlib import Path

import pytest

from cnrga.experiments.bbob import OPTIMIZERS
from cnrga.record.reader import Record, checksum
from cnrga.record.verify import damage
from cnrga.report.text.reuse import summary
from cnrga.study import code_digest, job
from cnrga.study.config import load

MINE = """
from cnrga.baselines.uniform import UniformSampling

def value(x):
    return {value}

def sampler(lower, upper, start, budget, rng):
    return UniformSampling(lower, upper * {reach}, start, budget, rng)
{more}
"""
OWN = {
    "study": ["de", "own"],
    "functions": "f1,bowl",
    "runs": 6,
    "algorithms": {"own": {"callable": "mine:sampler"}},
    "problems": {
        "bowl": {"callable": "mine:value", "dimension": 2, "lower": -1, "upper": 1, "optimum": 0}
    },
}
EXPERIMENTS = {"study": ["random"], "measured": ["bbob", "order", "timings"]}
FEW = {"bbob": {"each": {"optimizer": ["cnrga"]}}}


def write_mine(value="x @ x", reach=1, more=""):
    Path("mine.py").write_text(MINE.format(value=value, reach=reach, more=more))
    sys.modules.pop("mine", None)
    importlib.invalidate_caches()


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    write_mine()


@pytest.fixture
def upgrade(monkeypatch):
    """From this call on, every library has another version."""
    return lambda version="99": monkeypatch.setattr(code_digest, "version_of", lambda _: version)


def results(record, tables=("runs", "side_runs", "curves")):
    return [(record.folder / f"{name}.csv").read_text() for name in tables]


def evidence(record):
    rows = record.table("cells").merge(record.table("origins"), on="key")
    return {(row.function, row.algorithm): row.evidence for row in rows.itertuples()}


def forge(record, table, change):
    """As if another processor had made the record."""
    file = record.folder / f"{table}.csv"
    change(record.table(table)).to_csv(file, index=False)
    record.provenance["checksums"][file.name] = checksum(file)
    (record.folder / "provenance.json").write_text(json.dumps(record.provenance))


def test_how_the_work_is_cut_into_jobs_changes_no_table(build):
    measured, tables = ["bbob", "scale"], ("runs", "curves", "bbob", "scale")
    whole = build("whole", measured=measured, runs=5, experiments=FEW)
    # The full preset's cuts, on the smoke preset's sizes.
    cuts = {name: dict(load()["experiments"][name]["per_job"]["full"]) for name in measured}
    cuts["bbob"]["functions"] = 2
    pieces = {name: FEW.get(name, {}) | {"per_job": {"smoke": cuts[name]}} for name in measured}
    presets = {"smoke": {"runs_per_job": 2}}
    cut = build("record", measured=measured, runs=5, experiments=pieces, presets=presets)
    assert results(cut, tables) == results(whole, tables)
    assert cut.table("jobs")["kind"].value_counts().to_dict() == {"cells": 6, "bbob": 6, "scale": 6}
    assert cut.table("origins")["first"].tolist()[:3] == [0, 1, 3]
    assert not damage(cut)
    again = build("again", measured=measured, runs=5, experiments=FEW, reuse=True)
    assert results(again, tables) == results(whole, tables)
    assert again.provenance["reuse"]["runs"] == {"same code": 10}


def test_the_same_code_takes_everything_without_a_job_on_any_processor(build, monkeypatch):
    elsewhere = {"versions": {}, "platform": {"processor": "another"}}
    with monkeypatch.context() as patch:
        patch.setattr(job, "environment", lambda: elsewhere)
        record = build("record", **OWN)
    write_mine(more='"""A remark."""  # And another.')
    again = build("again", reuse=True, **OWN)
    assert not (again.folder / "cells").exists()
    assert again.provenance["reuse"]["cells"] == {"same code": 4}
    assert again.provenance["platform"] == elsewhere["platform"]
    assert again.provenance["checksums"] == record.provenance["checksums"]
    assert again.config == record.config


@pytest.mark.parametrize(
    ("change", "stale"),
    [
        ({"value": "x @ x + 1e-15"}, {("bowl", "de"), ("bowl", "own")}),
        ({"reach": 0.9}, {("f1", "own"), ("bowl", "own")}),
        ({"more": "UNUSED = 1"}, set()),
    ],
)
def test_nothing_stale_is_taken_after_a_function_or_an_algorithm_changed(build, change, stale):
    record = build("record", **OWN)
    write_mine(**change)
    reused, plain = build("reused", reuse=True, **OWN), build("plain", **OWN)
    assert results(reused) == results(plain)
    assert (results(reused) != results(record)) == bool(stale)
    found = evidence(reused)
    assert found.pop(("f1", "de")) == "computed"  # By the record, with this very code.
    assert found == {place: "computed" if place in stale else "sample" for place in found}
    assert reused.provenance["reuse"]["runs"].get("computed", 0) == 6 * len(stale)


def test_runs_that_all_end_alike_are_no_evidence(build):
    write_mine(value="float(x @ x > 0.1)")
    record = build("record", **OWN)
    assert set(record.runs.query("function == 'bowl'")["best"]) == {0}
    write_mine(value="float(x @ x > 0.1) * (2 + x[0])")
    reused = build("reused", reuse=True, **OWN)
    assert evidence(reused)["bowl", "de"] == "computed"
    assert results(reused) == results(build("plain", **OWN))


@pytest.mark.parametrize("upgraded", [False, True])
@pytest.mark.parametrize(("runs", "computed"), [(4, 0), (9, 6)])
def test_fewer_runs_are_the_first_and_more_are_added(build, upgrade, upgraded, runs, computed):
    build("record", runs=6)
    if upgraded:
        upgrade()
    reused = build("reused", reuse=True, runs=runs)
    assert results(reused, ["runs"]) == results(build("plain", runs=runs), ["runs"])
    counts = reused.provenance["reuse"]["runs"]
    assert counts.pop("computed", 0) == computed
    assert counts == {"sample" if upgraded else "same code": 2 * runs - computed}
    assert set(reused.cells["curve_runs"]) == {6}
    assert reused.table("origins")["runs"].sum() == 2 * runs


@pytest.mark.parametrize(
    "other", [{"seed": 1}, {"sizes": {"high": {"population": 20}}}, {"functions": "f2"}]
)
def test_other_settings_take_nothing(build, other):
    build("record")
    assert build("reused", reuse=True, **other).provenance["reuse"]["cells"] == {"computed": 2}


def test_a_cell_without_a_curve_serves_only_a_side_study(build):
    build("record", side=True, runs=3)
    assert build("main", reuse=True).provenance["reuse"]["cells"] == {"computed": 2}
    assert build("side", reuse=True, side=True).provenance["reuse"]["cells"] == {"same code": 2}


def test_experiments_come_with_their_times_unless_a_sample_differs(build, upgrade):
    record = build("record", **EXPERIMENTS)
    upgrade()
    reused = build("reused", reuse=True, **EXPERIMENTS)
    tables, parts = ("bbob", "order", "timings", "jobs"), len(OPTIMIZERS) + 2
    assert results(reused, tables) == results(record, tables)
    assert reused.provenance["reuse"]["parts"] == {"sample": parts}
    forge(
        record, "bbob", lambda rows: rows.assign(reached=rows.eval("reached + (optimizer=='de')"))
    )
    mended = build("mended", reuse=True, **EXPERIMENTS)
    assert mended.provenance["reuse"]["parts"] == {"sample": parts - 1, "computed": 1}
    assert results(mended, ["bbob"]) == results(reused, ["bbob"])


@pytest.mark.parametrize(("runs", "way"), [(1, "same code"), (3, "computed")])
def test_an_experiment_is_taken_only_as_far_as_the_record_has_it(build, runs, way):
    build("record", measured=["order"], functions="f1,f7", runs=2)
    reused = build("reused", reuse=True, measured=["order"], runs=runs)
    assert reused.provenance["reuse"]["parts"] == {way: 1}
    plain = build("plain", measured=["order"], runs=runs)
    assert results(reused, ["order"]) == results(plain, ["order"])


def test_a_published_build_names_the_new_code_and_keeps_what_computed_each_result(build, upgrade):
    record = build("record")
    jobs = results(record, ["jobs"])
    upgrade()
    shutil.copytree(build("sampled", reuse=True).folder, "record", dirs_exist_ok=True)
    again = build("again", reuse=True)
    assert again.provenance["reuse"]["cells"] == {"same code": 2}
    assert set(evidence(again).values()) == {"sample"}
    assert results(again, ["jobs"]) == jobs
    named = {each["versions"]["numpy"] for each in again.provenance["codes"].values()}
    assert named == {record.provenance["versions"]["numpy"], "99"}


def test_each_job_names_the_environment_that_it_ran_in(build, monkeypatch):
    record = build("record", study=["de"], functions="f1")
    node = {"versions": {}, "platform": {"processor": "a node"}}
    monkeypatch.setattr(job, "environment", lambda: node)
    mixed = build("mixed", reuse=True)
    processors = [
        mixed.provenance["environments"][name]["platform"]["processor"]
        for name in mixed.table("jobs")["environment"]
    ]
    assert processors == [record.provenance["platform"]["processor"], "a node"]


def test_a_witness_vouches_on_another_processor_but_not_for_changed_code(build):
    build("witness", **OWN | {"runs": 3})
    record = build("record", **OWN)
    forge(record, "runs", lambda runs: runs.assign(best=runs["best"] * (1 + 1e-15)))
    write_mine(more="UNUSED = 1")
    assert evidence(build("alone", reuse=True, **OWN))["bowl", "own"] == "computed"
    vouched = build("vouched", reuse=True, witness="witness", **OWN)
    assert evidence(vouched)["bowl", "own"] == "witness"
    assert results(vouched) == results(record)
    write_mine(value="x @ x + 1")
    build("late", **OWN | {"runs": 3})  # It agrees with today's code, but is not the record's.
    changed = build("changed", reuse=True, witness="witness,late", **OWN)
    assert evidence(changed)["bowl", "own"] == "computed"


def test_a_witness_of_other_code_or_a_damaged_record_is_refused(build, upgrade):
    build("record")
    upgrade()
    build("witness")
    with pytest.raises(ValueError, match="the record's code did not build witness"):
        build("reused", reuse=True, witness="witness")
    with Path("record/runs.csv").open("a") as file:
        file.write("fair,f1,de,3,0,400\n")
    with pytest.raises(ValueError, match=r"runs\.csv does not match its checksum"):
        build("reused", reuse=True)


def with_last_bits_of(today, sample):
    """The functions round otherwise than when the sample was made, which reuse would notice."""
    assert today.runs["best"].tolist() == pytest.approx(sample.runs["best"].tolist(), rel=1e-12)
    text = (file := sample.folder / "runs.csv").read_text()
    for old, new in zip(sample.runs["best"], today.runs["best"], strict=True):
        text = text.replace(repr(old), repr(new))
    file.write_text(text)
    sample.provenance["checksums"]["runs.csv"] = checksum(file)
    (sample.folder / "provenance.json").write_text(json.dumps(sample.provenance))


@pytest.mark.parametrize("version", [1, 2, 3])
def test_a_record_of_each_format_is_reused(build, upgrade, version):
    shutil.copytree(Path(__file__).parent / f"format-{version}", "record")
    cells = {"study": ["cnrga", "de"], "functions": "f8"}
    with_last_bits_of(build("today", **cells), Record("record"))
    upgrade()
    reused = build("reused", reuse=True, **cells)
    assert reused.provenance["reuse"]["cells"] == {"sample": 2}
    assert reused.runs.equals(Record("record").runs)
    jobs = (
        ["all", "all"] if version == 1 else ["cells/cnr", "cells/de-"]
    )  # Format 1 does not say which.
    assert [job[:9] for job in reused.table("origins")["job"]] == jobs
    assert damage(reused) == []


def test_the_summary_by_hand():
    cells = {"same code": 1000, "sample": 2, "computed": 3}
    reuse = {"cells": cells, "runs": {"sample": 7, "computed": 1}, "parts": {"sample": 1}}
    assert summary(reuse).splitlines() == [
        "Taken from the record: 1,002 of 1,005 cells (7 of 8 runs), 1 of 1 parts of experiments.",
        "  For 1,000 of them, the code and the libraries are the record's.",
        "  For 3 of them, a recomputed sample equals the record's.",
    ]


def test_curves_that_are_made_in_another_way_are_not_taken(build, monkeypatch):
    build("record")
    assert build("same", reuse=True).provenance["reuse"]["cells"] == {"same code": 2}
    monkeypatch.setattr("cnrga.study.cells.CURVE_STEPS", 10)
    assert build("other", reuse=True).provenance["reuse"]["cells"] == {"computed": 2}
