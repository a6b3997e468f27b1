"""A build reads exactly the tables that its provenance lists, and only as they were written."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

from cnrga.study.config import load
from cnrga.study.job import read_output
from cnrga.study.plan import Plan
from cnrga.study.prepare import prepare
from cnrga.support.files import matching


def test_no_table_of_an_earlier_build_stays_or_counts(build, tmp_path):
    (tmp_path / "traces.csv").write_text("earlier")
    (tmp_path / "scale.csv").write_text("earlier")
    record = build(tmp_path)
    assert not (tmp_path / "traces.csv").exists() and not record.has("scale")
    with pytest.raises(FileNotFoundError, match=r"has no scale\.csv"):
        record.table("scale")


def test_a_truncated_record_is_not_rendered(build, tmp_path):
    runs = build(tmp_path).folder / "runs.csv"
    runs.write_text(runs.read_text().rpartition("fair")[0])
    command = [sys.executable, "-m", "cnrga.report.render", "report", tmp_path, tmp_path, "1"]
    assert (
        "runs.csv does not match" in subprocess.run(command, capture_output=True, text=True).stderr
    )
    assert not (tmp_path / "tables").exists()


def test_a_damaged_result_is_named(build, tmp_path, monkeypatch):
    build(tmp_path)
    damaged, *_ = tmp_path.glob("cells/*.json")
    damaged.write_text(damaged.read_text()[:40])
    monkeypatch.setattr("cnrga.study.job.main", lambda *_: None)
    with pytest.raises(ValueError, match=f"{damaged.name} is damaged: delete it"):
        build(tmp_path)


@pytest.mark.parametrize("pending", [[], ["results/smoke/config.json"]])
def test_a_build_without_runs_takes_the_lock_too(tmp_path, monkeypatch, pending):
    monkeypatch.chdir(tmp_path)
    plan = Plan(load({"preset": "smoke"}))
    prepare(plan, pending)
    with pytest.raises(ValueError, match="another build is writing to results/smoke"):
        prepare(plan, pending)


def test_a_users_numba_cache_hides_no_edit(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    Path("bowl.py").write_text(
        "import numba\nfrom model import FLOOR\nvalue = numba.njit(lambda x: FLOOR, cache=True)\n"
    )
    bowl = {"callable": "bowl:value", "dimension": 2, "lower": 0, "upper": 1, "optimum": 0}
    for floor in (1, 100):
        Path("model.py").write_text(f"FLOOR = {floor}\n")
        plan = Plan(
            load({"compare": "random", "functions": "bowl", "problems": {"bowl": bowl}, "runs": 1})
        )
        [job] = plan.jobs_for("compare")
        command = [sys.executable, "-m", "cnrga.study.job", plan.output(job)]
        subprocess.run(command, input=json.dumps(job.spec), text=True, check=True)
        assert read_output(Path(plan.output(job)))["cells"][job.keys[0]]["best"] == [floor]


def test_an_editors_files_are_passed_over(tmp_path):
    (tmp_path / ".#a.tex").symlink_to("nowhere")
    for name in ("a.tex", "a.tex~", "#a.tex#"):
        (tmp_path / name).touch()
    assert matching(tmp_path, "*") == [tmp_path / "a.tex"]
