import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import numpy as np
import pytest
from scipy.optimize import dual_annealing

from cnrga.study.run import Run
from cnrga.study.solver import Solver


def greedy(f, lower, upper, budget, rng):
    while True:
        with suppress(Exception):
            f(rng.uniform(lower, upper))


def deaf(f, lower, upper, budget, rng):
    for _ in range(3 * budget):
        with suppress(BaseException):
            f(rng.uniform(lower, upper))


def offended(f, lower, upper, budget, rng):
    try:
        greedy(f, lower, upper, budget, rng)
    except BaseException as error:
        raise RuntimeError("the function failed") from error


def brief(f, lower, upper, budget, rng):
    for _ in range(7):
        f(list(2 * upper))


def threaded(f, lower, upper, budget, rng):
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(f, rng.uniform(lower, upper, (2 * budget, 2))))


def annealing(f, lower, upper, budget, rng):
    dual_annealing(f, list(zip(lower, upper, strict=True)), maxfun=budget, rng=rng)


def spent(solver, monkeypatch):
    points = []
    monkeypatch.setattr("cnrga.study.solver.load_callable", lambda _: solver)
    run = Solver(np.zeros(2), np.ones(2), None, 100, np.random.default_rng(0), solver="mine")
    return run.spend(lambda rows: points.extend(rows) or rows.sum(axis=1)), np.array(points)


@pytest.mark.parametrize("solver", [greedy, deaf, offended, brief, threaded, annealing])
def test_the_budget_is_exact_and_no_thread_is_left(solver, monkeypatch):
    threads = threading.active_count()
    values, points = spent(solver, monkeypatch)
    assert len(values) == 100 and values.tolist() == points.sum(axis=1).tolist()
    assert threading.active_count() == threads


@pytest.mark.parametrize(
    ("solver", "error", "message"),
    [
        (lambda *_: None, ValueError, "returned without calling f"),
        (lambda f, *_: f(np.zeros((5, 2))), ValueError, r"one point, of shape \(2,\)"),
        (lambda f, *_: f([0, 0]) / 0, ZeroDivisionError, "zero"),
    ],
)
def test_a_failure_is_not_hidden(solver, error, message, monkeypatch):
    with pytest.raises(error, match=message):
        spent(solver, monkeypatch)


def test_a_trace_by_hand():
    run = Run.of(np.array([5.0, 5, 3, 3, 2, 2, 2]), reported=2)
    assert (run.steps.tolist(), run.bests.tolist()) == ([1, 3, 5, 7], [5, 3, 2, 2])
    assert Run.of(np.array([4.0]), reported=4).results == (4, 1, 4)


def test_a_solver_may_refuse_the_rest_of_a_budget_but_not_fail_otherwise(monkeypatch):
    def by_generations(f, lower, upper, budget, rng):
        if budget < 30:
            raise ValueError("no generation")
        for _ in range(budget // 30 * 30):
            f(lower)

    def only_once(f, lower, upper, budget, rng):
        if budget < 100:
            raise ValueError("started twice")
        f(lower)

    assert len(spent(by_generations, monkeypatch)[0]) == 90
    with pytest.raises(ValueError, match="started twice"):
        spent(only_once, monkeypatch)
