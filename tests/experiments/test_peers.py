import cocoex
import numpy as np
import pytest

from cnrga.experiments import peers
from cnrga.study.cells import Cell
from cnrga.study.config import load
from cnrga.study.design import entries_of

CELLS = entries_of(load({"functions": "bbob24", "dimension": 2, "budget": 300}), "bbob-d2")


@pytest.mark.parametrize("entry", CELLS, ids=lambda entry: entry.algorithm)
def test_every_optimizer_gets_the_same_budget_and_is_scored_on_its_own_calls(entry, monkeypatch):
    witness = cocoex.Suite("bbob", "instances: 3", "dimensions: 2 function_indices: 24")[0]
    optimum, values = cocoex.BareProblem("bbob", 24, 2, 3).best_value(), []
    call = type(entry.problem).__call__

    def watched(problem, points):
        values.extend(map(witness, points))
        return call(problem, points)

    monkeypatch.setattr(type(entry.problem), "__call__", watched)
    before = np.random.get_state()  # noqa: NPY002
    [run] = entry.cell.compute(7, [2])
    assert run.results[:2] == (pytest.approx(min(values) - optimum), 300) and len(values) == 300
    assert entry.cell.compute(7, [2])[0].results == run.results
    np.testing.assert_equal(np.random.get_state(), before)  # noqa: NPY002


def test_a_solver_gets_cocos_own_values_and_its_run_holds_the_errors(monkeypatch):
    coco, seen = cocoex.BareProblem("bbob", 1, 2, 3), []
    monkeypatch.setattr(peers, "annealing", lambda f, lower, *_: seen.append(f(lower)))
    function = {"name": "bbob1", "suite": "bbob", "dimension": 2}
    settings = {"solver": "cnrga.experiments.peers:annealing"}
    [run] = Cell(function, "cnrga.study.solver:Solver", settings, 2, 1).compute(7, [2])
    assert seen == [pytest.approx(coco(np.full(2, -5.0)))]
    error = pytest.approx(((coco.best_parameter() + 5) ** 2).sum())
    assert run.results == (error, 1, error)
