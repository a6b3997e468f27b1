"""`reuse=true` against builds that compute everything."""

import shutil
from pathlib import Path

import pytest

from cnrga.record.verify import damage
from cnrga.study import code_digest, job


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def results(record, tables=("runs", "side_runs", "curves")):
    return [(record.folder / f"{name}.csv").read_text() for name in tables]


def computed():
    """The algorithms that have files of runs here, which are then deleted."""
    names = sorted(folder.name for folder in Path().glob("results/*/*"))
    shutil.rmtree("results", ignore_errors=True)
    return names


def test_how_the_work_is_cut_into_jobs_changes_no_table(build):
    marked = {"runs": 5, "studies": {"fair": {"marks": [10, "5D"]}}}
    tables = "runs", "curves", "marks"
    whole = build("whole", **marked)
    computed()
    cut = build("record", presets={"smoke": {"runs_per_job": 2}}, **marked)
    assert results(cut, tables) == results(whole, tables)
    assert (len(whole.table("jobs")), len(cut.table("jobs")), damage(cut)) == (2, 6, [])
    assert cut.marks["evaluations"].tolist() == [10, 200, 400] * 10
    again = build("again", reuse=True, **marked)
    assert results(again, tables) == results(whole, tables)
    assert again.provenance["reuse"]["runs"] == {"same code": 10}
    other_marks = build("other", reuse=True, runs=5, studies={"fair": {"marks": [11]}})
    assert other_marks.provenance["reuse"]["runs"] == {"computed": 10}


def test_the_same_source_takes_everything_on_any_processor_and_with_any_library(build, monkeypatch):
    elsewhere = {"versions": {}, "platform": {"processor": "another"}}
    with monkeypatch.context() as patch:
        patch.setattr(job, "environment", lambda: elsewhere)
        record = build("record", measured=["order"])
    computed()
    monkeypatch.setattr(code_digest, "version_of", lambda _: "99")
    again = build("again", measured=["order"], reuse=True)
    assert computed() == []
    assert again.provenance["reuse"]["cells"] == {"same code": 2}
    for key in ("platform", "checksums", "codes", "config"):
        assert again.provenance[key] == record.provenance[key]


def test_any_change_to_the_source_computes_its_cells_in_full(build, monkeypatch):
    build("record")
    computed()
    digest = code_digest.file_digest
    edited = lambda file: "edited" if file.name == "de.py" else digest(file)  # noqa: E731
    monkeypatch.setattr(code_digest, "file_digest", edited)
    reused = build("reused", reuse=True)
    assert reused.provenance["reuse"]["runs"] == {"computed": 3, "same code": 3}
    assert computed() == ["de"]


@pytest.mark.parametrize(("runs", "way"), [(4, "same code"), (9, "computed")])
def test_fewer_runs_are_the_first_and_more_are_computed(build, runs, way):
    build("record", runs=6)
    reused = build("reused", reuse=True, runs=runs)
    assert results(reused, ["runs"]) == results(build("plain", runs=runs), ["runs"])
    assert reused.provenance["reuse"]["runs"] == {way: 2 * runs}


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


@pytest.mark.parametrize(("runs", "way"), [(1, "same code"), (3, "computed")])
def test_an_experiment_is_taken_only_as_far_as_the_record_has_it(build, runs, way):
    build("record", measured=["order"], functions="f1,f7", runs=2)
    reused = build("reused", reuse=True, measured=["order"], runs=runs)
    assert reused.provenance["reuse"]["parts"] == {way: 1}
    plain = build("plain", measured=["order"], runs=runs)
    assert results(reused, ["order"]) == results(plain, ["order"])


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


def test_a_damaged_record_is_refused(build):
    build("record")
    with Path("record/runs.csv").open("a") as file:
        file.write("fair,f1,de,3,0,400\n")
    with pytest.raises(ValueError, match=r"runs\.csv does not match its checksum"):
        build("reused", reuse=True)


@pytest.mark.parametrize("version", [1, 2, 3, 4])
def test_a_record_of_earlier_code_gives_no_run(build, version):
    shutil.copytree(Path(__file__).parent / f"format-{version}", "record")
    reused = build("reused", reuse=True, study=["cnrga", "de"], functions="f8")
    assert reused.provenance["reuse"]["cells"] == {"computed": 2}
