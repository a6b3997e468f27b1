"""What Snakemake would do in an empty folder. It plans in this process, which spares a launch."""

import gc
import re

import pytest
from snakemake.cli import args_to_api, parse_args

from cnrga.published.results import NAMES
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


def algorithms(plan):
    return set(re.findall(r"wildcards: algorithm=([^,]+)", plan))


def test_only_the_target_publish_publishes_and_runs_bbob(snakemake):
    default, published = snakemake("--dry-run"), snakemake("--dry-run", "publish")
    assert {"runs", "typeset"} <= rules(default) and "publish" not in rules(default)
    assert "publish" in rules(published)
    assert "bbob.cma" in algorithms(published) - algorithms(default)


def test_a_figure_is_a_target_that_needs_only_its_part_of_the_record(snakemake):
    plan = snakemake("--dry-run", "results/full/figures/cost/cost.pdf")
    assert rules(plan) == {"compile", "measure", "measure_time", "excerpt", "topic_cost", "total"}
    assert set(re.findall(r"wildcards: experiment=(\w+)", plan)) == {"cost", "timings"}


def test_an_item_of_the_paper_computes_only_what_it_needs(snakemake):
    assert rules(snakemake("--dry-run", "fig2")) == {"worked_example", "fig2", "total"}
    plan = snakemake("--dry-run", "original")
    assert {name.removesuffix(".inferred") for name in algorithms(plan)} == {*NAMES, "random"}
    assert re.search(r"^excerpt +1$", plan, re.M) and "measure" not in rules(plan)


def test_each_target_has_a_description(snakemake):
    targets = snakemake(
        "--list-target-rules", "--config", "questions={mine: {studies: {fair: [de]}}}"
    )
    lines = [line for line in targets.splitlines() if re.match(r"\w+( \(|$)", line)]
    assert {"all", "mine", "compare", "ablation_ogf"} <= {line.split()[0] for line in lines}
    assert [line for line in lines if " (" not in line] == []


def test_another_workflow_can_include_ours_with_a_config_of_its_own(tmp_path, capfd, snakemake):
    module = f'snakefile: "{PROJECT}/Snakefile"\n    config: {{"preset": "smoke"}}'
    (tmp_path / "Outer").write_text(f"module m:\n    {module}\n\nuse rule * from m as m_*\n")
    plan = snakemake("--snakefile", "Outer", "--dry-run", "m_all", "--config", "seed=7", "sample=3")
    assert "results/smoke/report.pdf" in plan


def test_a_narrowed_build_cannot_publish(snakemake):
    with pytest.raises(SystemExit, match="cannot publish"):
        snakemake("--dry-run", "publish", "--config", "preset=smoke", "functions=f1")


def test_the_ablation_computes_nothing_else(snakemake):
    plan = snakemake("--dry-run", "ablation")
    assert "Using workflow specific profile" in plan
    families = {name.split("-")[0] for name in algorithms(plan)}
    assert families == {"rp", "cnrga", "incremental", "reshuffled", "chronological", "whole"}
    assert set(re.findall(r"wildcards: experiment=(\w+)", plan)) == {
        "replay",
        "trap_bounds",
        "trapped_population",
    }


def test_the_ablation_names_the_rules_that_cannot_take_an_option(snakemake):
    plan = snakemake("--dry-run", "ablation", "--config", "dimension=3", "functions=f1", "runs=2")
    assert "Left out: ablation_replay" in plan and "answers/ablation_scale/answer.txt" in plan


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        ("fuctions=f1", "cnrga: unknown key in the config: 'fuctions'. Choose from preset"),
        ("algorithms={de: {settings: {cr: 1}}}", "cnrga: unknown setting of de: 'cr'"),
        ("compare=rp-ogf,de", "has no target. Before --config, write compare"),
        ("dimension=10", "does not take dimension=. Name a target"),
        ("questions={tables: {studies: {fair: [de]}}}", "belongs to a rule"),
    ],
)
def test_a_mistake_ends_it_with_its_cause(snakemake, mistake, message):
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
    assert plain["finished_targets"]() == [] and plain["needed_files"]() == set()
    plain["lift_local_rate_limit"]()
    with pytest.raises(SystemExit, match="Install one that does"):
        helpers({"runs": 5})["command_line_config"]()
