"""What Snakemake would do in an empty folder. It plans in this process, which spares a launch."""

import gc
import re

import pytest
from snakemake.cli import args_to_api, parse_args

from cnrga.support.files import PROJECT

pytestmark = pytest.mark.filterwarnings("ignore")  # Snakemake's own.


@pytest.fixture
def snakemake(tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MPLBACKEND", "agg")  # The workflow sets it, and this restores it.

    def run(*arguments):
        parser, parsed = parse_args(["--snakefile", str(PROJECT / "Snakefile"), *arguments])
        args_to_api(parsed, parser)
        return "".join(capfd.readouterr())

    yield run
    gc.collect()  # Snakemake's leftovers warn, which would fail whichever test came next.


def rules(plan):
    return set(re.findall(r"^(\w+) +\d+$", plan, re.M))


def test_only_the_target_publish_publishes_and_runs_bbob(snakemake):
    default, published = snakemake("--dry-run"), snakemake("--dry-run", "publish")
    assert {"run_cells", "typeset"} <= rules(default) and "publish" not in rules(default)
    assert "publish" in rules(published)
    assert "experiment bbob" in published and "experiment bbob" not in default


def test_a_narrowed_build_cannot_publish(snakemake):
    with pytest.raises(SystemExit, match="cannot publish"):
        snakemake("--dry-run", "publish", "--config", "preset=smoke", "functions=f1")


def test_the_ablation_computes_nothing_else(snakemake):
    plan = snakemake("--dry-run", "ablation")
    assert "Using workflow specific profile" in plan
    cells = set(re.findall(r"Run the cells ([a-z]+)", plan))
    variants = {"rp", "cnrga", "incremental", "reshuffled", "chronological", "whole"}
    assert cells == variants
    experiments = set(re.findall(r"Run the experiment (\w+)", plan))
    assert experiments == {"order", "mechanism", "scale", "repeats", "replay", "archive_bbob"}


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        ("fuctions=f1", "cnrga: unknown key in the config: 'fuctions'. Choose from preset"),
        ("algorithms={de: {settings: {cr: 1}}}", "cnrga: unknown setting of de: 'cr'"),
    ],
)
def test_a_misspelt_key_ends_it_with_the_choices(snakemake, mistake, message):
    with pytest.raises(SystemExit, match=message):
        snakemake("--dry-run", "--config", "preset=smoke", mistake)


def test_the_only_lint_is_the_one_that_the_docs_explain(snakemake):
    kinds = set(re.findall(r"^ +\* (.*)", snakemake("--lint", "--config", "preset=smoke"), re.M))
    assert kinds == {"Specify a conda environment or container for each rule.:"}


def test_a_snakemake_without_the_private_parts_degrades_or_says_so():
    def helpers(config):
        names = {"workflow": object(), "config": config}
        exec((PROJECT / "workflow/rules/snakemake_internals.smk").read_text(), names)
        return names

    plain = helpers({})
    assert plain["command_line_config"]() == {}
    assert plain["pending_outputs"]() is None
    assert plain["finished_outputs"]() == set()
    plain["lift_local_rate_limit"]()
    with pytest.raises(SystemExit, match="Install one that does"):
        helpers({"runs": 5})["command_line_config"]()
