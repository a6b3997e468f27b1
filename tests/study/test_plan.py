from collections import Counter

import pytest

from cnrga.study.config import PAPER_STUDIES, load
from cnrga.study.plan import Plan


@pytest.fixture(scope="module")
def plan():
    return Plan(load())


def cells_of(jobs):
    return [key for job in jobs for key in job.spec.get("cells", ())]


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
    assert sorted(cells_of(plan.jobs_for())) == sorted(set(keys.values()))


def test_a_question_computes_its_cells_and_no_others(plan):
    for question in plan.config["questions"]:
        needed = {entry.key for entry in plan.entries(question)}
        assert set(cells_of(plan.jobs_for(question))) == needed
    callables = {name for job in plan.jobs_for("ablation_ogf") for name in job.callables}
    assert callables == {"cnrga.ga.genetic:GeneticAlgorithm"}


def test_no_run_depends_on_printed_numbers_or_on_rendering(plan):
    packages = {
        name.split(".")[1] for job in plan.jobs_for() for name in job.sources if "." in name
    }
    assert {"ga", "partition", "baselines", "functions"} <= packages
    assert packages.isdisjoint({"published", "analysis", "render", "check"})
