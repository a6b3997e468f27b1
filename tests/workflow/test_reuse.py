"""`reuse=true` through Snakemake, with the shipped record and with that of the smoke build."""

import re
import shutil
from dataclasses import replace

import pytest

from cnrga.record.reader import Record

NARROWED = "--config", "preset=smoke", "reuse=true", "functions=f1,f7"


def test_only_the_target_publish_publishes(installation, tmp_path):
    def rules(*arguments):
        plan = installation.run(*installation.snakemake, "--dry-run", *arguments, cwd=tmp_path)
        return set(re.findall(r"^(\w+) +\d+$", plan, re.M))

    assert "publish" not in rules("--config", "reuse=true")
    assert "publish" in rules("publish", "--config", "reuse=true")
    assert {"publish", "run_cells"} <= rules()


@pytest.fixture
def here(smoke_build, tmp_path):
    """A working folder whose record is that of the smoke build."""
    (tmp_path / "record").mkdir()
    for file in [*smoke_build.glob("*.csv"), smoke_build / "provenance.json"]:
        shutil.copy(file, tmp_path / "record")
    return tmp_path


def test_reproduce_runs_nothing_and_says_so_in_its_output_and_report(installation, here):
    command = "cnrga", "reproduce", ".", "--preset", "smoke", "--cores", "2", "--reuse"
    output = installation.run(*command, cwd=here)
    assert not re.search("Run the|Measure", output)
    cells = re.search(r"Taken from the record: (\d+) of \1 cells", output)[1]
    build, record = Record(here / "results/smoke"), Record(here / "record")
    assert build.provenance["checksums"] == record.provenance["checksums"]
    macros = (build.folder / "tables/studies/macros.tex").read_text()
    assert rf"\setval{{studies.reuse.cells}}{{{cells} of {cells}}}" in macros
    assert (build.folder / "report.pdf").is_file()


def test_a_changed_formula_is_computed_anew_and_the_other_is_taken(installation, here):
    changed = replace(installation, site=shutil.copytree(installation.site, here / "site"))
    formulas = changed.site / "cnrga/functions/formulas.py"
    formulas.write_text(formulas.read_text() + "\nsphere = lambda x, f=sphere: f(x) + 1\n")
    (here / "only.yaml").write_text("questions: {only: {studies: {fair: [de]}}}\nname: only")
    target = "results/smoke-only/questions/only/runs.csv"
    command = *changed.snakemake, "--cores", "1", target, "--configfile", "only.yaml", *NARROWED
    assert "Taken from the record: 1 of 2 cells" in changed.run(*command, cwd=here)
    new, old = Record((here / target).parent).runs, Record(here / "record").runs
    both = new.merge(old, on=["study", "function", "algorithm", "run"])
    assert (both["best_x"] - both["best_y"]).tolist() == pytest.approx([1, 1, 1, 0, 0, 0])
