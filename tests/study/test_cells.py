import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cnrga.study.cells import make_problem, streams
from cnrga.study.config import load
from cnrga.study.design import entry
from cnrga.study.loop import spend

SMOKE = load({"preset": "smoke"})
COMPARED = SMOKE["studies"]["fair"]["algorithms"]


class Counter:
    """Asks for the points 0, 1, 2, ... in batches, until it has asked for `limit`."""

    def __init__(self, batch, limit):
        self.batch, self.limit, self.told = batch, limit, []

    def ask(self):
        first = len(self.told)
        return np.arange(first, min(first + self.batch, self.limit), dtype=float)[:, None]

    def tell(self, points, values):
        self.told += values.tolist()


@given(st.integers(1, 30), st.integers(1, 200), st.integers(1, 200))
def test_the_loop_never_exceeds_the_budget(batch, limit, budget):
    evaluated = []

    def problem(points):
        evaluated.extend(points[:, 0])
        return points[:, 0]

    values = spend(Counter(batch, limit), problem, budget)
    assert values.tolist() == evaluated == list(range(min(limit, budget)))


def test_a_batch_that_the_budget_cuts_is_not_told():
    algorithm = Counter(batch=100, limit=1000)
    assert len(spend(algorithm, lambda points: points[:, 0], 257)) == 257
    assert len(algorithm.told) == 200


def test_streams_differ_with_seed_problem_run_and_purpose():
    places = [(1, "a", 0), (2, "a", 0), (1, "b", 0), (1, "a", 1)]
    draws = [rng.random() for place in places for rng in streams(*place)]
    assert len(set(draws)) == 12
    assert [rng.random() for rng in streams(1, "a", 0)] == draws[:3]


@pytest.mark.parametrize("function", ["f6", "f12"])
def test_algorithms_start_from_the_same_population(function):
    cells = [entry(SMOKE, "fair", function, name).cell for name in COMPARED if name != "cma-es"]
    starts = [cell.run(seed=1, number=4)[0][: cell.population] for cell in cells]
    assert all(np.array_equal(start, starts[0]) for start in starts)


@pytest.mark.parametrize("algorithm", COMPARED)
def test_a_result_is_the_best_value_evaluated_whatever_ran_before(algorithm):
    cell = entry(SMOKE, "as-run", "f6", algorithm).cell
    values, _ = cell.run(seed=1, number=2)
    run, marks = cell.compute(1, range(3))[2], range(1, cell.budget + 9)
    assert run.results[:2] == (values.min(), cell.budget)
    assert run.best_after(marks).tolist() == [values[:mark].min() for mark in marks]


def by_columns(points):
    return (points**2).sum(axis=0)


def by_rows(points):
    return points @ np.linspace(1, 2, points.shape[1])


def own(function, monkeypatch):
    monkeypatch.setattr("cnrga.study.cells.load_callable", lambda _: function)
    entry = {"callable": "", "vectorized": True, "dimension": 50, "lower": 0, "upper": 1}
    return make_problem("own", own=entry | {"optimum": 0})


def test_a_function_of_columns_is_refused_on_a_square_batch_too(monkeypatch):
    square = np.random.default_rng(0).random((50, 50))
    assert own(by_rows, monkeypatch)(square).tolist() == by_rows(square).tolist()
    with pytest.raises(ValueError, match="a point in each row"):
        own(by_columns, monkeypatch)(square)


def test_cma_es_as_of_2007_reports_its_last_generation_on_its_own_function():
    chosen = entry(load({"preset": "smoke"}), "as-run", "f6", "cma-es")
    assert chosen.problem.key == "listed-f6-d40"
    [found], values = chosen.cell.compute(1, [0]), chosen.cell.run(1, 0)[0]
    # Of 400 evaluations, the last whole generation of 15 ends at 390.
    assert found.results == (values.min(), 400, values[375:390].min())
    [other] = entry(load({"preset": "smoke"}), "fair", "f6", "cma-es").cell.compute(1, [0])
    assert other.reported == other.bests[-1]
