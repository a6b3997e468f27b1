from collections import Counter

import pytest

from cnrga.study.config import PAPER_STUDIES, load
from cnrga.study.plan import Plan


@pytest.fixture(scope="module")
def plan():
    return Plan(load())


def cells_of(jobs):
    return [key for job in jobs for key in job.spec["cells"]]


def test_the_full_preset_has_the_papers_sizes(plan):
    entries = [entry for entry in plan.entries() if not entry.side]
    assert Counter(e.study for e in entries) == dict.fromkeys([*PAPER_STUDIES, "ablation"], 19 * 8)
    assert {entry.runs for entry in entries} == {100}
    stated = [entry for entry in entries if entry.study != "as-run"]
    sizes = {(e.problem.dimension, e.cell.population, e.cell.budget) for e in stated}
    assert sizes == {(40, 100, 40_000), (2, 50, 1000)}


def test_a_shared_cell_is_computed_once(plan):
    keys = {(entry.study, entry.function, entry.algorithm): entry.key for entry in plan.entries()}
    assert keys["fair", "f9", "cnrga"] == keys["ablation", "f9", "incremental-box-revisit"]
    assert keys["fair", "f3", "de"] == keys["as-written", "f3", "de"]
    assert keys["fair", "f9", "de"] != keys["as-written", "f9", "de"]
    assert keys["fair", "f9", "de"] != keys["as-run", "f9", "de"]
    cells = (cell for job in plan.jobs_for() for cell in job.spec["cells"].items())
    runs = Counter((key, run) for key, (_, *ends) in cells for run in range(*ends))
    assert runs == Counter({(e.key, run) for e in plan.entries() for run in range(e.runs)})


def test_a_question_computes_its_cells_and_no_others(plan):
    for question in plan.config["questions"]:
        needed = {entry.key for entry in plan.entries(question)}
        assert set(cells_of(plan.jobs_for(question))) == needed
    callables = {name for job in plan.jobs_for("ablation_ogf") for name in job.spec["callables"]}
    assert callables == {"cnrga.ga.genetic:GeneticAlgorithm"}


def test_no_run_depends_on_printed_numbers_or_on_rendering(plan):
    modules = {name for task in plan.tasks.values() for name in plan.code(task).sources}
    packages = {name.split(".")[1] for name in modules if "." in name}
    assert {"ga", "partition", "baselines", "functions"} <= packages
    assert packages.isdisjoint({"published", "analysis", "report", "check", "record"})


def test_a_library_counts_for_the_cells_that_use_it(plan):
    def users(library):
        fair = (entry for entry in plan.entries() if entry.study == "fair")
        return {entry.algorithm for entry in fair if library in plan.code(entry).versions}

    assert users("cma") == {"cma-es"}
    assert len(users("numpy")) == 8
    assert users("pandas") == users("matplotlib") == users("coco-experiment") == set()


def test_labels_and_the_paths_of_data_name_no_job(tmp_path):
    def jobs(label, file, content):
        (tmp_path / file).write_text(content)
        problem = {"callable": "math:fsum", "dimension": 3, "lower": 0, "upper": 1, "optimum": 0}
        problem |= {"label": label, "data": [str(tmp_path / file)]}
        return set(Plan(load({"problems": {"sum": problem}, "functions": "sum,f1"})).jobs)

    first = jobs("Sum", "a.csv", "1")
    assert jobs("Total", "b.csv", "1") == first
    changed = jobs("Sum", "a.csv", "2")
    assert 0 < len(changed - first) < len(changed & first)


def test_a_preset_may_have_fewer_parts_of_an_experiment():
    def functions(preset):
        found = Plan(load({"preset": preset})).parts("ablation_order")
        return [part.arguments["function"] for part in found]

    assert (functions("quick"), functions("smoke")) == (["f7"], ["f1", "f7", "f10", "f15"])


def test_the_quick_build_leaves_the_side_studies_to_their_own_questions():
    plan = Plan(load({"preset": "quick"}))
    by_default = {entry.study for entry in plan.entries()}
    assert by_default == {"as-written", "as-run", "fair", "ablation"}
    assert {part.experiment for part in plan.parts()} == {"order", "cost", "timings", "landscape"}
    assert "robust-choices" in {entry.study for entry in plan.entries("robustness")}
