import json
import shutil

import numpy as np
import pandas as pd
import pytest

from cnrga.cli import main
from cnrga.record.reader import Record
from cnrga.record.verify import damage, recomputable, recompute
from cnrga.support.files import checksum


@pytest.fixture(scope="module")
def original(tmp_path_factory, build):
    return build(tmp_path_factory.mktemp("record"), runs=30).folder


@pytest.fixture
def record(original, tmp_path):
    return shutil.copytree(original, tmp_path / "record")


@pytest.fixture
def verify(record, capsys):
    def run():
        capsys.readouterr()
        status = main(["verify", "--record", str(record), "--seed", "1"])
        return status, "".join(capsys.readouterr())

    return run


def edit_provenance(record, change):
    provenance = json.loads((record / "provenance.json").read_text())
    change(provenance)
    (record / "provenance.json").write_text(json.dumps(provenance))


def forge(record, change, conditions=lambda environment: None):
    """Change the runs and the conditions under which they ran, and mend the checksum."""
    file = record / "runs.csv"
    change(pd.read_csv(file, converters={"best": float})).to_csv(file, index=False)
    edit_provenance(record, lambda found: found["checksums"].update({file.name: checksum(file)}))
    edit_provenance(record, lambda found: conditions(*found["environments"].values()))


CONDITIONS = {
    "same": lambda environment: None,
    "processor": lambda environment: environment["platform"].update(processor="another"),
    "arithmetic": lambda environment: environment["versions"].pop("arithmetic"),
}


def scaled(factor):
    return lambda runs: runs.assign(best=runs["best"] * factor)


def test_an_untouched_record_is_identical(verify):
    status, output = verify()
    assert (status, output.splitlines()[-1]) == (0, "Cells: 2 identical")


def test_windows_line_endings_are_no_damage(record, verify):
    file = record / "runs.csv"
    file.write_bytes(file.read_bytes().replace(b"\n", b"\r\n"))
    assert verify()[0] == 0


@pytest.mark.parametrize(
    "tamper", [lambda text: text.replace(".", "1.", 1), lambda text: text[: text.rindex("fair")]]
)
def test_a_changed_value_or_a_missing_row_fails_the_checksum(record, verify, tamper):
    (record / "runs.csv").write_text(tamper((record / "runs.csv").read_text()))
    status, output = verify()
    assert status == 1
    assert "runs.csv does not match its checksum" in output


def test_a_dropped_run_is_found_behind_a_mended_checksum(record, verify):
    forge(record, lambda runs: runs.drop(7))
    status, output = verify()
    assert status == 1
    assert "fair f1 de does not have its 30 runs" in output


@pytest.mark.parametrize(
    ("factor", "conditions", "status", "outcome"),
    [
        (1 + 1e-13, "same", 1, "different"),
        (1 + 1e-13, "arithmetic", 0, "statistically consistent"),
        (1.001, "arithmetic", 0, "statistically consistent"),
        (1.001, "processor", 0, "statistically consistent"),
        (0.5, "processor", 1, "different"),
    ],
)
def test_other_values_are_told_apart(record, verify, factor, conditions, status, outcome):
    forge(record, scaled(factor), CONDITIONS[conditions])
    found, output = verify()
    assert (found, output.splitlines()[-1]) == (status, f"Cells: 2 {outcome}")


def test_a_newer_or_absent_record_is_refused(record, verify):
    edit_provenance(record, lambda found: found.update(format=99))
    assert verify() == (2, f"cnrga: {record} has format 99: it needs a newer cnrga\n")
    (record / "provenance.json").unlink()
    assert verify() == (2, f"cnrga: {record} is no record: it has no provenance.json\n")


def test_values_round_trip_exactly(original):
    record = Record(original)
    runs = recomputable(record)[0].cell.compute(2010, range(30))
    assert record.runs["best"][:30].tolist() == [run.bests[-1] for run in runs]


def test_the_runs_on_bbob_and_the_marks_are_verified_too(everything):
    studies = {"bbob-d5", "scale-d5", "archive_bbob"}
    sample = {(e.study, e.algorithm): e for e in recomputable(everything) if e.study in studies}
    assert {study for study, _ in sample} == studies and damage(everything) == []
    found = recompute(everything, list(sample.values()), np.random.default_rng(0))
    assert {each.outcome for each in found} == {"identical"}
    forged = Record(everything.folder)
    forged.marks["best"] += 1
    scale = [sample["scale-d5", "whole-scaled-always"]]
    assert next(recompute(forged, scale, np.random.default_rng(0))).outcome == "different"


def test_the_folder_of_a_comparison_is_verified_and_judged(ask, capsys):
    options = {"functions": "f13", "runs": 2, "preset": "quick"}
    folder = str(ask("compare", compare="de,random", **options).parents[1])
    assert main(["verify", "--record", folder]) == main(["check", "--record", folder]) == 0
    assert "Cells: 2 identical" in capsys.readouterr().out
