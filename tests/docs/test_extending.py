"""The examples of docs/extending.md, in the smoke preset. conftest.py builds mine.yaml."""

import re
import runpy
import shlex
import subprocess
import sys
from pathlib import Path

import cocoex
import matplotlib
import numpy as np
import pandas as pd
import pytest
import yaml

import cnrga
from cnrga.functions import get_problem
from cnrga.ga.genetic import GeneticAlgorithm
from cnrga.study.config import load
from cnrga.study.loop import spend
from cnrga.study.plan import Plan
from cnrga.support.files import PROJECT

PAGE = (PROJECT / "docs/extending.md").read_text(encoding="utf-8")
COMMANDS = {
    re.search(r"--configfile (\S+)", line)[1]: shlex.split(line)
    for line in re.findall(r"^snakemake .* compare .*", PAGE, re.M)
}


def options_of(file):
    command = COMMANDS[file]
    options = dict(word.split("=") for word in command[command.index("--config") + 1 :])
    return options | {"preset": "smoke", "runs": 2, **yaml.safe_load(Path(file).read_text())}


@pytest.fixture(autouse=True)
def files(example_files, tmp_path, monkeypatch):
    for name, text in example_files.items():
        (tmp_path / name).write_text(text)
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)


def test_the_first_command_runs_only_its_cells_and_ends_with_the_answer():
    _, *arguments = COMMANDS["steps.yaml"]
    command = [sys.executable, "-m", "snakemake", "-s", PROJECT / "Snakefile", *arguments]
    done = subprocess.run([*command, "preset=smoke", "runs=2"], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr[-3000:]
    [folder] = Path().glob("results/*/answers/compare")
    assert done.stdout.strip().startswith("How does 1/5 rule compare with cNrGA/RP/OGF?")
    assert f"{folder}/ has answer.txt, " in done.stdout.splitlines()[-1]
    jobs = pd.read_csv(folder.parents[1] / "questions/compare/jobs.csv")
    assert jobs["runs"].sum() == 2 * 24 * 2 * 2
    assert len(list(Path().glob("results/runs/*/*/*.csv"))) == len(jobs)
    named = shlex.split((folder / "answer.txt").read_text().splitlines()[-1])
    assert named[:6] == ["snakemake", "--cores", "all", "compare", "--configfile", "steps.yaml"]
    assert set(named[6:]) == {*arguments[5:], "preset=smoke", "runs=2"} - {"runs=10"}
    assert len(Path("steps.py").read_text().splitlines()) <= 15


def test_an_edit_to_a_step_reruns_its_cells_alone():
    def jobs():
        overrides = {"compare": "rp-ogf,one-fifth", "functions": "f1", "preset": "smoke"}
        plan = Plan(load(yaml.safe_load(Path("steps.yaml").read_text()) | overrides))
        return {plan.set_of(entry).folder for entry in plan.question("compare").entries}

    before = jobs()
    Path("steps.py").write_text(Path("steps.py").read_text().replace("0.3", "0.4"))
    assert {name.split("/")[2] for name in jobs() - before} == {"one-fifth"}


@pytest.mark.parametrize("file", sorted(COMMANDS.keys() - {"steps.yaml", "mine.yaml"}))
def test_the_other_comparisons(ask, file):
    traces = pd.read_csv(ask("compare", **options_of(file)) / "traces.csv")
    ends = traces.groupby(["algorithm", "function", "run"])["evaluations"].max()
    cells = {"settings.yaml": 4 * 2, "solvers.yaml": 2 * 2, "pruning.yaml": 2 * 15}[file]
    assert ends.tolist() == [400] * cells * 2


def test_pruning_keeps_its_capacity_in_fifteen_lines():
    assert len(Path("pruning.py").read_text().splitlines()) <= 15
    problem, rng = get_problem("f1", dimension=5), np.random.default_rng(0)
    start, pruning = rng.uniform(problem.lower, problem.upper, (10, 5)), "pruning:RandomPruning"
    ga = GeneticAlgorithm(
        problem.lower, problem.upper, start, 500, rng, regions=pruning, capacity=50
    )
    values = spend(ga, problem, 500)
    kept = ga.operators["regions"].function.kept
    assert len(set(kept)) == 50 and np.ptp(kept) > 50 and values.min() < values[:10].min() / 10


def test_a_users_function_is_rotated_at_each_dimension_beside_ours_in_one_table(ask):
    folder = ask("compare", **options_of("mine.yaml"))
    table = pd.read_csv(folder / "table.csv").query("algorithm == 'Hill climber'")
    problems = set(zip(table["function"], table["dimension"], strict=True))
    assert problems == {(name, size) for name in ("bent-cigar", "f7") for size in (2, 10)}
    cells = pd.read_csv(folder.parents[1] / "questions/compare/cells.csv")
    assert "Bent cigar, rotated-anew" in set(cells["function_label"])


def test_the_picture():
    matplotlib.use("agg")
    runpy.run_path("pictures.py")["plt"].close()
    assert Path("generation.png").read_bytes().startswith(b"\x89PNG")


def test_minimize_takes_a_problem_of_cocoex():
    problem = cocoex.Suite("bbob", "", "dimensions:2").get_problem(0)
    bounds = list(zip(problem.lower_bounds, problem.upper_bounds, strict=True))
    result = cnrga.minimize(problem, bounds, budget=50, rng=0)
    assert (problem.evaluations, problem.best_observed_fvalue1) == (50, result.fun)
