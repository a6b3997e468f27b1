"""Snakemake at work, from the wheel: the smoke build of conftest.py, and what reruns after it."""

import json
import os
import re
import shutil
import zipfile
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import pytest

from cnrga.record.publish import publish
from cnrga.record.reader import Record
from cnrga.report.typeset import ENGINES

SMOKE = "--configfile", "mine.yaml", "--config", "preset=smoke"


def rules(output):
    return set(re.findall(r"^(?:local)?rule (\w+):", output, re.M))


@contextmanager
def edited(file, addition):
    text = file.read_text()
    file.write_text(text + addition)
    try:
        yield
    finally:
        file.write_text(text)


@pytest.mark.parametrize("name", ["report", "supplement", *(f"tables/table{n}" for n in "1234")])
def test_the_pdfs_are_typeset_cleanly(smoke_build, name):
    assert (smoke_build / f"{name}.pdf").read_bytes().startswith(b"%PDF")
    log = (smoke_build / f"logs/{name.removeprefix('tables/')}.tex.log").read_text(errors="replace")
    assert re.findall(r".*(?:Overfull|undefined|multiply.defined|Float too large).*", log) == []


def test_own_definitions_reach_the_tables(smoke_build):
    own = Record(smoke_build).runs.query("function == 'bent-cigar' and algorithm == 'hill'")
    assert own["study"].tolist() == ["fair"] * 3
    tables = "".join(file.read_text() for file in smoke_build.glob("tables/results/*.tex"))
    assert r"hill\_climb 5\% \& \textbackslash{}more" in tables
    assert "Bent cigar" in tables


def test_finished_jobs_survive_a_kill(killed_build, smoke_build):
    _, written = killed_build
    assert len(written) == 3
    assert {file: file.stat().st_mtime_ns for file in written} == written


def test_cores_batches_a_kill_and_other_cells_change_no_number(smoke_build, build, tmp_path):
    algorithms = "rp-ogf", "cnrga", "cma-es", "de", "ode", "dpso", "sepso", "random"
    narrow = build(tmp_path, algorithms, functions="f6,f12").folder
    rows, whole = ((each / "runs.csv").read_text().splitlines() for each in (narrow, smoke_build))
    assert len(rows) == 1 + 2 * 8 * 3
    assert set(rows) <= set(whole)


def test_only_the_full_preset_publishes(smoke_build, tmp_path):
    left = {path.name for path in smoke_build.parents[1].iterdir()} - {"__pycache__"}
    assert left == {"mine.py", "mine.yaml", "results", ".snakemake"}
    with pytest.raises(ValueError, match="not the unmodified full preset"):
        publish(smoke_build, smoke_build, tmp_path)


def test_a_comment_other_paths_and_file_times_in_the_future_rerun_nothing(
    installation, smoke_build, tmp_path
):
    moved = replace(installation, site=shutil.copytree(installation.site, tmp_path / "site"))
    here = shutil.copytree(smoke_build.parents[1], tmp_path / "renamed")
    (here / "results/smoke-mine/report.pdf").unlink()
    command = *moved.snakemake, "--cores", "1", "--printshellcmds", *SMOKE
    with edited(moved.site / "cnrga/ga/mutation.py", '"""A docstring."""  # A comment.\n'):
        for file in tmp_path.rglob("*"):
            os.utime(file, (file.stat().st_mtime + 3600,) * 2)
        assert rules(moved.run(*command, cwd=here)) == {"typeset", "all"}
        again = moved.run(*command, cwd=here)
    assert "Nothing to be done" in again and "Does the paper hold?" in again


@pytest.mark.parametrize(
    ("file", "cells", "jobs"),
    [
        (
            "baselines/cmaes.py",
            {"cma-es", "cma-es.inferred"},
            {"runs", "record", "excerpt", "judge", "typeset_table"}
            | {"topic_results", "topic_ranks", "topic_build", "topic_answers"},
        ),
        ("report/topics/method.py", set(), {"topic_method"}),
        ("study/job.py", set(), set()),
    ],
)
def test_an_edit_reruns_what_depends_on_it(installation, smoke_build, file, cells, jobs):
    with edited(installation.site / "cnrga" / file, "EDITED = True\n"):
        command = *installation.snakemake, "--dry-run", *SMOKE
        plan = installation.run(*command, cwd=smoke_build.parents[1])
    assert set(re.findall(r"wildcards: algorithm=([^,]+)", plan)) == cells
    assert rules(plan) - {"typeset", "all"} == jobs


def test_without_snakemakes_notes_the_tables_are_made_again_but_no_run(
    installation, smoke_build, tmp_path
):
    left_out = shutil.ignore_patterns(".snakemake")
    here = shutil.copytree(smoke_build.parents[1], tmp_path / "copy", ignore=left_out)
    plan = installation.run(*installation.snakemake, "--dry-run", *SMOKE, cwd=here)
    assert rules(plan) >= {"record", "topic_results", "typeset", "judge"}
    assert rules(plan).isdisjoint({"runs", "measure", "measure_time"})


def test_every_file_but_the_logs_is_an_output_that_comes_back(installation, smoke_build, tmp_path):
    here = shutil.copytree(smoke_build.parents[1], tmp_path / "copy")
    (here / "results/smoke-mine/figures/method/landscape.pdf").unlink()
    plan = installation.run(*installation.snakemake, "--dry-run", *SMOKE, cwd=here)
    assert rules(plan) == {"topic_method", "typeset", "all"}
    installation.run(*installation.snakemake, "--delete-all-output", *SMOKE, cwd=here)
    files = (file for file in (here / "results").rglob("*") if file.is_file())
    assert [file for file in files if file.suffix != ".log"] == []


def test_reuse_takes_what_is_unchanged_and_computes_the_rest(installation, smoke_build, tmp_path):
    """DE changes, and an algorithm comes with a setting longer than a command line."""
    shutil.copytree(smoke_build, tmp_path / "record", ignore=shutil.ignore_patterns("topics"))
    (tmp_path / "mine.py").write_text(
        "from cnrga.baselines.uniform import UniformSampling\n"
        "def sampler(*arguments, text):\n"
        "    assert text == 30_000 * '{\\'%s$'\n"
        "    return UniformSampling(*arguments)\n"
    )
    mine = {"callable": "mine:sampler", "settings": {"text": 30_000 * "{'%s$"}}
    config = {"name": "only", "functions": "f1,f7", "algorithms": {"mine": mine}}
    config["questions"] = {"only": {"studies": {"fair": ["de", "dpso", "mine"]}}}
    (tmp_path / "mine.yaml").write_text(json.dumps(config))
    target = "results/smoke-only/questions/only/provenance.json"
    changed = replace(installation, site=shutil.copytree(installation.site, tmp_path / "site"))
    command = *changed.snakemake, "--cores", "1", target, *SMOKE, "reuse=true"
    with edited(changed.site / "cnrga/baselines/de.py", "DE.reported = -1.0\n"):
        assert "took 6 runs from the record, and computed 12" in changed.run(*command, cwd=tmp_path)
    new, old = Record((tmp_path / target).parent).runs, Record(smoke_build).runs
    assert (new["algorithm"] == "mine").sum() == 6
    both = new.merge(old, on=["study", "function", "algorithm", "run"])
    assert both["best_x"].equals(both["best_y"])
    assert both.loc[both["reported_x"] == -1, "algorithm"].tolist() == ["de"] * 6


def test_snakemakes_report_has_the_pdfs_and_the_verdicts(installation, smoke_build, tmp_path):
    command = *installation.snakemake, "--report", tmp_path / "page.zip", *SMOKE
    installation.run(*command, cwd=smoke_build.parents[1])
    with zipfile.ZipFile(tmp_path / "page.zip") as archive:
        names = {name.rpartition("/")[2] for name in archive.namelist()}
    assert names >= {"report.pdf", "supplement.pdf", "check.txt"}


def test_without_tex_an_item_has_its_other_files_and_names_them(
    installation, smoke_build, tmp_path
):
    here = shutil.copytree(smoke_build.parents[1], tmp_path / "copy")
    for name in ("tables/table3.csv", "tables/table3.pdf", "figures/fig5.png"):
        (here / "results/smoke-mine" / name).unlink()
    (tmp_path / "bin").mkdir()
    for program in Path(shutil.which("env")).parent.iterdir():
        if program.name not in ENGINES:
            (tmp_path / "bin" / program.name).symlink_to(program)
    command = *installation.snakemake, "table3", "fig5", "--cores", "2", *SMOKE
    output = installation.run(*command, cwd=here, succeeds=False, PATH=f"{tmp_path}/bin")
    named = set(re.findall(r"^results/smoke-mine/\w+/(\S+)$", output, re.M))
    assert "No TeX was found" in output
    assert named == {"table3.csv", "table3.tex", "fig5.pdf", "fig5.png"}


def test_a_build_is_brief_and_ends_with_the_verdict_and_the_paths(smoke_output):
    lines = smoke_output.splitlines()
    assert len(lines) <= 40 and "Job" not in smoke_output
    assert "Does the paper hold?" in smoke_output
    names = "check.html", "report.pdf", "supplement.pdf"
    assert [line.split()[-1] for line in lines[-3:]] == [f"results/smoke-mine/{n}" for n in names]
