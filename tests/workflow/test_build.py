"""The smoke preset, built by `cnrga reproduce` from the wheel, in awkward surroundings."""

import json
import os
import re
import shutil
import time
import zipfile
from contextlib import contextmanager
from dataclasses import replace

import pytest

from cnrga.record.publish import publish
from cnrga.report.pdf.topics import TOPICS
from cnrga.report.pdf.typeset import ENGINES, typeset


@pytest.fixture
def planned(installation, smoke_build):
    def dry_run(*arguments, succeeds=True):
        command = *installation.snakemake, "--dry-run", "--config", "preset=smoke", *arguments
        return installation.run(*command, cwd=smoke_build.parents[1], succeeds=succeeds)

    return dry_run


@contextmanager
def edited(file, addition=b"EDITED = True\n"):
    text = file.read_bytes()
    file.write_bytes(text + addition)
    try:
        yield
    finally:
        file.write_bytes(text)


def test_the_report_is_typeset_cleanly(smoke_build):
    assert (smoke_build / "report.pdf").read_bytes().startswith(b"%PDF")
    log = (smoke_build / "latex/report.log").read_text(errors="replace")
    assert re.findall(r".*(?:Overfull|undefined|multiply.defined|Float too large).*", log) == []


def test_only_the_full_preset_publishes(installation, smoke_build, tmp_path):
    command = *installation.snakemake, "--dry-run", "publish", "--config", "runs=5"
    assert "cannot publish" in installation.run(*command, cwd=tmp_path, succeeds=False)
    assert {path.name for path in smoke_build.parents[1].iterdir()} == {"results", ".snakemake"}
    with pytest.raises(ValueError, match="not the unmodified full preset"):
        publish(smoke_build, tmp_path)


def test_a_comment_new_file_times_and_other_paths_leave_nothing_to_do(
    installation, smoke_build, tmp_path
):
    moved = replace(installation, site=shutil.copytree(installation.site, tmp_path / "site"))
    for file in moved.site.rglob("*"):
        os.utime(file, (time.time() + 3600,) * 2)
    here = shutil.copytree(smoke_build.parents[1], tmp_path / "renamed")
    with edited(moved.site / "cnrga/ga/mutation.py", b'"""A docstring."""  # A comment.\n'):
        plan = moved.run(*moved.snakemake, "--dry-run", "--config", "preset=smoke", cwd=here)
    assert "Nothing to be done" in plan


def test_a_build_whose_files_lie_in_the_future_ends(installation, smoke_build, tmp_path):
    here = shutil.copytree(smoke_build.parents[1], tmp_path / "ahead")
    for file in here.rglob("*"):
        os.utime(file, (file.stat().st_mtime + 3600,) * 2)
    (here / "results/smoke/check.json").unlink()
    command = *installation.snakemake, "--cores", "1", "--config", "preset=smoke"
    assert re.findall(r"Job \d+: (\w+)", installation.run(*command, cwd=here)) == ["Judge"]
    assert "Nothing to be done" in installation.run(*command, cwd=here)


def test_a_changed_algorithm_reruns_its_cells_alone(installation, planned):
    with edited(installation.site / "cnrga/baselines/cmaes.py"):
        assert set(re.findall(r"Run the cells (.*)-\w+", planned())) == {"cma-es"}


def test_a_changed_plot_reruns_no_cell(installation, planned):
    with edited(installation.site / "cnrga/report/pdf/plotting.py"):
        jobs = set(re.findall(r"Job \d+: (\w+)", planned()))
    assert jobs == {"Render", "Typeset", "Judge"}  # The page has the same colours.


def test_a_misspelt_key_is_refused_with_the_choices(planned):
    output = planned("fuctions=f1", succeeds=False)
    assert "'fuctions'. Choose from preset, seed, name, functions, runs" in output
    assert "Traceback" not in output


def test_without_tex_the_message_says_what_to_install(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(SystemExit, match="texlive-latex-recommended latexmk lmodern"):
        typeset(tmp_path, tmp_path)


def test_a_part_of_a_tex_is_told_what_it_lacks(tmp_path, monkeypatch):
    (tmp_path / "paper").mkdir()
    (tmp_path / "paper/report.tex").write_text(r"\documentclass{article}\usepackage{absent}\relax")
    monkeypatch.setattr("cnrga.report.pdf.typeset.ENGINES", {"latexmk": ENGINES["latexmk"]})
    with pytest.raises(SystemExit, match=r"lacks absent\.sty"):
        typeset(tmp_path / "paper", tmp_path)


def test_a_users_latexmkrc_is_ignored(tmp_path, monkeypatch):
    (tmp_path / "paper").mkdir()
    (tmp_path / "paper/report.tex").write_text(
        r"\documentclass{article}\begin{document}A\end{document}"
    )
    (tmp_path / ".latexmkrc").write_text("$out_dir = 'elsewhere';\n")
    monkeypatch.setenv("HOME", str(tmp_path))
    typeset(tmp_path / "paper", tmp_path)
    assert (tmp_path / "report.pdf").read_bytes().startswith(b"%PDF")


def test_snakemakes_report_has_every_figure_and_table_under_a_caption(
    installation, smoke_build, tmp_path
):
    command = *installation.snakemake, "--report", tmp_path / "page.zip", "--config", "preset=smoke"
    installation.run(*command, cwd=smoke_build.parents[1])
    with zipfile.ZipFile(tmp_path / "page.zip") as archive:
        page = archive.read("page/report.html").decode()
    results, categories = (
        json.JSONDecoder().raw_decode(re.search(f"var {name} = ({{.*)", page)[1])[0]
        for name in ("results", "categories")
    )
    assert set(categories) == {*TOPICS, "article"}
    shown = [*smoke_build.glob("figures/*/*.pdf"), *smoke_build.glob("tables/*/*.html")]
    assert len(results) == len(shown) + 2 > 50
    for path, result in results.items():
        assert len(re.sub("<.*?>", "", result["caption"]).split()) > 3, path


def test_the_only_lint_is_the_one_that_the_docs_explain(installation, tmp_path):
    findings = installation.run(*installation.snakemake, "--lint", cwd=tmp_path, succeeds=False)
    kinds = set(re.findall(r"^ +\* (.*)", findings, re.M))
    assert kinds == {"Specify a conda environment or container for each rule.:"}


@pytest.mark.parametrize("snakefile", ["Snakefile", "workflow/Snakefile"])
def test_either_snakefile_has_the_default_profile_and_target(installation, tmp_path, snakefile):
    file = installation.site / "cnrga/project" / snakefile
    command = "snakemake", "-s", file, "-n", "--config", "preset=smoke", "functions=f1"
    planned = installation.run(*command, cwd=tmp_path)
    assert "Using workflow specific profile" in planned
    assert re.search(r"^typeset +1$", planned, re.M)


def test_a_setting_may_be_longer_than_a_command_line(installation, tmp_path):
    (tmp_path / "mine.py").write_text(
        "from cnrga.baselines.uniform import UniformSampling\n"
        "def sampler(*arguments, text):\n"
        "    assert text == 100_000 * '{\\'%s$'\n"
        "    return UniformSampling(*arguments)\n"
    )
    mine = {"callable": "mine:sampler", "settings": {"text": 100_000 * "{'%s$"}}
    config = {"name": "long", "preset": "smoke", "functions": "f1", "algorithms": {"mine": mine}}
    config["questions"] = {"only": {"studies": {"fair": ["mine"]}}}
    (tmp_path / "mine.json").write_text(json.dumps(config))
    runs = "results/smoke-long/questions/only/runs.csv"
    command = *installation.snakemake, "--cores", "1", runs, "--configfile", "mine.json"
    installation.run(*command, cwd=tmp_path)
    assert (tmp_path / runs).read_text().count("fair,f1,mine") == 3


def test_the_ablation_computes_nothing_else(installation, tmp_path):
    plan = installation.run(*installation.snakemake, "--dry-run", "ablation", cwd=tmp_path)
    cells = set(re.findall(r"Run the cells ([a-z]+)", plan))
    variants = {"rp", "cnrga", "incremental", "reshuffled", "chronological", "whole"}
    assert cells == variants | {"random"}  # Uniform sampling is shown beside the variants.
    assert set(re.findall(r"Run the experiment (\w+)", plan)) == {
        "order",
        "mechanism",
        "scale",
        "repeats",
    }
