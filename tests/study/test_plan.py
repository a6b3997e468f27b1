"""Which files a config asks for. A run is computed once if no two of them hold it."""

from collections import Counter
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cnrga.questions import QUESTIONS
from cnrga.record.recipe import files_in, recipe
from cnrga.study.config import load
from cnrga.study.plan import Plan
from cnrga.study.store import numbers_in
from cnrga.terms import STUDIES

OWN = {"callable": "math:fsum", "dimension": 5, "lower": 0, "upper": 1, "optimum": 0}
UNIFORM = {"callable": "cnrga.baselines.uniform:UniformSampling"}


@pytest.fixture(autouse=True, scope="module")
def empty_folder(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(tmp_path_factory.mktemp("plans"))
        yield


@pytest.fixture(scope="module")
def plan():
    return Plan(load())


def wanted(question=None, **overrides):
    """The files of runs that a target needs, and every run in them."""
    plan = Plan(load(overrides))
    files = files_in(recipe(plan, plan.question(question) if question else plan.default))
    files = [file for file in files if file.startswith("results/runs/")]
    cells = {file: plan.set_in(str(Path(file).parent)).entries for file in files}
    return files, Counter(
        (e.key, n) for file in files for e in cells[file] for n in numbers_in(file)
    )


def test_the_full_preset_has_the_papers_sizes(plan):
    entries = [entry for entry in plan.default.entries if not entry.side]
    assert Counter(e.study for e in entries) == dict.fromkeys([*STUDIES, "ablation"], 19 * 8)
    assert {entry.runs for entry in entries} == {100}
    stated = [entry for entry in entries if entry.study != "as-run"]
    sizes = {(e.problem.dimension, e.cell.population, e.cell.budget) for e in stated}
    assert sizes == {(40, 100, 40_000), (2, 50, 1000)}


def test_a_shared_cell_is_computed_once_and_in_few_jobs(plan):
    keys = {entry.place: entry.key for entry in plan.default.entries}
    assert keys["fair", "f9", "cnrga"] == keys["ablation", "f9", "incremental-box-revisit"]
    assert keys["fair", "f3", "de"] == keys["as-written", "f3", "de"]
    assert keys["as-written", "f9", "de"] != keys["fair", "f9", "de"] != keys["as-run", "f9", "de"]
    files, runs = wanted()
    assert runs == Counter({(e.key, run) for e in plan.default.entries for run in range(e.runs)})
    assert len(files) < 550 and len(wanted(preset="quick")[0]) < 50


def test_a_further_rival_a_siblings_setting_and_a_name_leave_the_other_files():
    def files(rivals, budget=100, **more):
        algorithms = {"a": UNIFORM | {"settings": {"budget": 50}}, "b": UNIFORM}
        algorithms["b"] = UNIFORM | {"settings": {"budget": budget}}
        return set(wanted("compare", compare=rivals, algorithms=algorithms, runs=5, **more)[0])

    def algorithms(files):
        return {file.split("/")[2] for file in files}

    assert algorithms(files("de,a,b") ^ files("de,a")) == {"b"}
    assert algorithms(files("de,a,b", budget=99) ^ files("de,a,b")) == {"b"}
    assert files("de,a", name="other") == files("de,a")
    assert files("de,rp-ogf") < set(wanted(preset="quick")[0])


def test_the_full_preset_after_the_quick_one_adds_only_later_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    quick, _ = wanted(preset="quick")
    for file in map(Path, quick):
        file.parent.mkdir(parents=True, exist_ok=True)
        file.touch()
    full, runs = wanted()
    assert set(quick) < set(full) and set(runs.values()) == {1}


@given(st.lists(st.integers(1, 120), min_size=1), st.integers(1, 2000), st.randoms())
def test_blocks_hold_each_run_once_whatever_was_asked_before_or_deleted(plan, counts, size, random):
    stored = set()
    for count in counts:
        blocks = {plan.sets[0].folder: list(map(numbers_in, stored))}
        files = replace(plan.sets[0], on_disk=blocks, runs_per_job=size, _blocks=[]).files(count)
        numbers = [n for file in files for n in numbers_in(file)]
        assert numbers == [*range(len(numbers))] and len(numbers) >= count
        new = [n for file in set(files) - stored for n in numbers_in(file)]
        assert {n for file in stored for n in numbers_in(file)}.isdisjoint(new)
        assert max(new, default=0) < count
        stored = {file for file in sorted(stored | set(files)) if random.random() < 0.8}


def test_a_question_computes_little_more_than_it_shows(plan):
    for question in ("ablation_ogf", "ablation_summary", "bbob"):
        needed = {(e.key, n) for e in plan.question(question).entries for n in range(e.runs)}
        assert wanted(question)[1].keys() == needed
    assert len(wanted("compare", compare="de", study="as-written")[1]) == 19 * 100
    assert {entry.runs for entry in plan.question("ablation_order").entries} == {30}


def test_the_digest_covers_what_computes_a_run_and_nothing_that_plans_or_stores_it(plan):
    modules = {name for each in (*plan.sets, *plan.measurements) for name in each.code.sources}
    parts = [name.split(".")[1:] for name in modules if name.count(".") == 2]
    assert {package for package, _ in parts} == {
        *(
            "ga",
            "partition",
            "baselines",
            "functions",
            "optimize",
            "experiments",
            "study",
            "support",
        )
    }
    assert {name for package, name in parts if package == "study"} == {
        "cells",
        "loop",
        "run",
        "solver",
    }
    assert modules.isdisjoint(f"cnrga.support.{name}" for name in ("files", "names", "memory"))


def test_a_library_counts_for_the_cells_that_use_it(plan):
    def users(library):
        fair = (entry for entry in plan.default.entries if entry.study == "fair")
        return {entry.algorithm for entry in fair if library in plan.set_of(entry).code.versions}

    assert users("cma") == {"cma-es"}
    assert len(users("numpy")) == 8
    assert users("pandas") == users("matplotlib") == users("coco-experiment") == set()


def test_labels_and_the_paths_of_data_name_no_file(tmp_path):
    def files(label, file, content):
        (tmp_path / file).write_text(content)
        problem = OWN | {"label": label, "data": [str(tmp_path / file)]}
        return set(
            wanted("compare", compare="de", problems={"sum": problem}, functions="sum,f1")[0]
        )

    first = files("Sum", "a.csv", "1")
    assert files("Total", "b.csv", "1") == first
    assert {file.split("/")[3][:7] for file in files("Sum", "a.csv", "2") - first} == {"own_sum"}


def test_the_quick_build_leaves_the_side_studies_to_their_own_questions():
    plan = Plan(load({"preset": "quick"}))
    experiments = {"order", "cost", "timings", "landscape"}
    assert plan.names(plan.default) == {*STUDIES, "ablation", *experiments}
    assert "robust-choices" in plan.names(plan.question("robustness"))


RESIZABLE = [name for name in QUESTIONS if QUESTIONS[name].resizable and name != "bbob"]


@pytest.mark.parametrize("question", ["compare", *RESIZABLE])
def test_the_options_mean_the_same_for_every_rule_that_rests_on_studies(question):
    own = [] if question == "ablation_invariance" else ["sum"]
    options = {
        "functions": [*own, "f7"],
        "dimension": 5,
        "budget": "300D",
        "problems": {"sum": OWN},
    }
    entries = Plan(load(options | {"compare": "de"})).question(question).entries
    assert {entry.function for entry in entries} == {*own, "f7"}
    assert {(entry.problem.dimension, entry.cell.budget) for entry in entries} == {(5, 1500)}


@pytest.mark.parametrize(
    ("question", "options", "cause"),
    [
        ("ablation_replay", {"budget": 500}, "leave out budget="),
        ("robustness", {"dimension": 5}, "leave out dimension="),
        ("ablation_replay", {"functions": "f1,f12"}, "cannot run on f12"),
        ("readings", {"functions": "sum"}, "takes no function of yours"),
        ("ablation_invariance", {"functions": "sum"}, "place of its optimum is not known"),
        ("ablation_scale", {"functions": "sum"}, "sum exists in dimension 5 only, not 10"),
        ("ablation_ogf", {"functions": "f20"}, "cannot run on f20"),
        ("bbob", {"functions": "f1"}, "cannot run on f1"),
    ],
)
def test_a_rule_says_what_it_cannot_take(question, options, cause):
    plan = Plan(load(options | {"problems": {"sum": OWN}}))
    with pytest.raises(ValueError, match=cause):
        plan.question(question)


FAMILY = {"callable": "math:fsum", "lower": 0, "upper": 1, "optimum": 0}


def problem_of(own, **options):
    overrides = {"problems": {"sum": FAMILY | own}, "functions": "sum", "compare": "de"}
    [entry] = Plan(load(overrides | options)).question("compare").entries
    return entry.problem


def test_a_function_has_the_dimension_of_its_lists_or_of_the_command_or_else_the_papers():
    assert problem_of({"upper": [1, 2, 3]}).dimension == 3
    assert problem_of({}, dimension=7).dimension == 7 and problem_of({}).dimension == 40


def test_a_function_with_optimum_at_keeps_its_minimum_when_it_is_moved():
    own = {"callable": "scipy.optimize:rosen", "lower": -2, "upper": 2, "optimum_at": 1}
    moved = problem_of(own, dimension=3, study="shifted-rotated-anew")
    assert moved([moved.minimiser]) == pytest.approx(0) and moved([[1, 1, 1]]) > 0.1


@pytest.mark.parametrize(
    ("own", "message"),
    [
        ({}, "states it as optimum_at"),
        ({"optimum_at": 2}, "optimum_at must lie between lower and upper"),
        ({"optimum_at": [0, 0], "dimension": 3}, "optimum_at must be one number or 3"),
    ],
)
def test_a_function_is_not_rotated_about_an_unknown_place(own, message):
    with pytest.raises(ValueError, match=message):
        problem_of(own, study="rotated-anew")
