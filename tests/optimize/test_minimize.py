import multiprocessing
import os
import subprocess
import sys
import time
import tracemalloc
import zlib
from concurrent.futures.process import BrokenProcessPool
from decimal import Decimal
from functools import partial
from importlib.metadata import version

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import Bounds, OptimizeResult

import cnrga
from cnrga import minimize
from cnrga.ga.genetic import VARIANTS
from cnrga.optimize import workers

BOX = [(-1, 2)] * 3


def sphere(x):
    return (x**2).sum(axis=-1)


def never(x):
    pytest.fail("the objective was called")


def run(func=sphere, bounds=BOX, **options):
    return minimize(func, bounds, **{"budget": 60, "rng": 0, "polish": False, **options})


def assert_same(result, other):
    np.testing.assert_equal(dict(result), dict(other))


def test_the_defaults_solve_rastrigin():
    def rastrigin(x, shift):
        return np.sum((x - shift) ** 2 + 10 - 10 * np.cos(2 * np.pi * (x - shift)))

    result = minimize(rastrigin, Bounds([-5] * 10, [5] * 10), args=(1.3,), rng=1)
    assert isinstance(result, OptimizeResult)
    assert (result.success, result.reason, result.nfev) == (True, "budget", 10_000)
    assert result.x == pytest.approx(np.full(10, 1.3), abs=1e-4)
    assert result.fun == rastrigin(result.x, 1.3) == result.history.fun.min()


@pytest.mark.parametrize("budget", [257, 3, 1, 1e2])
@pytest.mark.parametrize("vectorized", [False, True])
def test_the_budget_is_exact(budget, vectorized):
    calls = []
    result = run(
        lambda x: calls.extend(np.atleast_2d(x)) or sphere(x),
        budget=budget,
        population=100,
        vectorized=vectorized,
    )
    assert len(calls) == result.nfev == len(result.history.fun) == budget


@pytest.mark.parametrize("bad", [np.nan, np.inf, -np.inf, np.ma.masked])
def test_a_value_that_is_not_finite_never_wins(bad):
    with np.errstate(all="raise"):
        result = run(lambda x: bad if x[0] < 1 else x[0], budget=600)
    assert result.success and 1 <= result.fun == result.x[0] < 1.001


def test_a_run_without_a_finite_value_fails_and_says_why():
    result = run(lambda x: np.nan, budget=900)
    assert not result.success and "NaN" in result.message and result.nfev == 900


def test_no_mutation_is_spent_on_a_fixed_variable():
    optimizer = cnrga.Optimizer([(0, 1), (2, 2)], population=50, rng=0)
    start = optimizer.ask()
    optimizer.tell(start, start[:, 0])
    mutants = optimizer.ask()
    assert (mutants[:, 1] == 2).all()
    assert np.abs(mutants[:, :1] - start[:, 0]).min() > 1e-9


def test_a_box_of_one_point_is_evaluated_once_whatever_the_budget():
    result = run(bounds=[(2, 2), (-0.0, 0.0)], budget=10**15)
    assert (result.nfev, result.fun, result.reason, result.success) == (1, 4, "exhausted", True)
    assert "No new point" in result.message


@pytest.mark.parametrize("dimension", [1, 2])
@pytest.mark.parametrize("func", [lambda x: np.abs(x - 0.3).sum(axis=1), lambda x: 0 * x[:, 0]])
def test_a_long_run_repeats_no_point(dimension, func):
    result = run(func, [(0, 1)] * dimension, budget=20_000, population=40, vectorized=True)
    assert len(np.unique(result.history.x, axis=0)) == 20_000


def test_a_collapsed_population_starts_again_and_the_best_point_is_kept():
    def trap(x):  # The wide basin bottoms out at 1. No one gene leads from there to the corner.
        return x.sum() - 2 if (x > 0.9).all() else 1 + sphere(x - 0.2)

    result = run(trap, [(0, 1)] * 2, budget=20_000, population=4)
    assert result.restarts > 5
    assert result.history.fun[:300].min() >= 1
    assert result.fun == result.history.fun.min() == pytest.approx(-0.2)


def test_the_widest_bounds_are_searched():
    most = np.finfo(float).max
    with np.errstate(all="raise"):
        result = run(lambda x: abs(x[0] / most - 0.5), [(-most, most)] * 2, budget=1000)
    assert np.isfinite(result.history.x).all() and result.fun < 1e-6


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"bounds": [(0, 1), (0, np.inf)]}, "bounds of variable 1 must be two finite"),
        ({"bounds": Bounds([np.nan, 0], [1, 1])}, "bounds of variable 0 must be two finite"),
        ({"bounds": [(0, None)]}, "bounds of variable 0"),
        ({"bounds": [(0, 1), (0, 1, 2)]}, "bounds of variable 1"),
        ({"bounds": [("0", "1")]}, "bounds of variable 0"),
        ({"bounds": (0, 1)}, "bounds of variable 0"),
        ({"bounds": [(0, 1), (3, 2)]}, "bounds of variable 1 are reversed"),
        ({"bounds": []}, "bounds must hold"),
        ({"bounds": None}, "bounds must hold"),
        *[({"budget": bad}, "budget must") for bad in (0, -1, 2.5, np.nan, np.inf, "9", True)],
        *[({"population": bad}, "population must") for bad in (1, 0, 4.5, "many")],
        ({"budget": 10**13}, r"budget 10,000,000,000,000 needs an archive of 410,000\.0 GB"),
        ({"population": 10**13}, "population .* needs an archive"),
        *[({"memory": bad}, "memory must") for bad in (0, "all")],
        ({"x0": [0, 0, 3]}, "x0 is outside the bounds in variable 2"),
        ({"x0": [0, np.nan, 0]}, "x0 is outside the bounds in variable 1"),
        ({"x0": [0, 0]}, r"x0 must .* \(3,\); got the shape \(2,\)"),
        ({"variant": "best1bin"}, "variant must be one of cnrga, rp-ogf"),
        ({"workers": 0}, "workers must"),
        ({"polish": "yes"}, "polish must be True or False"),
        ({"rng": -1}, "rng must"),
    ],
)
def test_bad_arguments_are_named_before_any_evaluation(options, message):
    with pytest.raises(ValueError, match=message):
        run(never, **options)


@pytest.mark.parametrize("name", ["func", "callback"])
def test_what_must_be_callable_is_checked(name):
    with pytest.raises(TypeError, match=f"{name} must be callable"):
        run(**{"func": never, name: 3})


def test_x0_is_evaluated_first():
    assert run(x0=[2, -1, 0.5]).history.x[0].tolist() == [2, -1, 0.5]


@pytest.mark.parametrize("vectorized", [False, True])
def test_the_objective_may_overwrite_or_keep_its_argument(vectorized):
    def overwrite(x):
        value, x[:] = sphere(x), np.nan
        return value

    kept = []
    assert_same(run(overwrite, vectorized=vectorized), run())
    result = run(lambda x: kept.append(x) or sphere(x), vectorized=vectorized)
    assert (np.vstack(kept) == result.history.x).all()


@pytest.mark.parametrize(
    "form", [int, np.float32, np.int8, np.array, Decimal, lambda v: [v], lambda v: np.array([[v]])]
)
def test_any_form_of_one_number_is_accepted(form):
    assert_same(run(lambda x: form(int(9 * sphere(x)))), run(lambda x: np.floor(9 * sphere(x))))


@pytest.mark.parametrize("value", [None, "1.5", b"1", [1, 2], [], 1j, [None], (1.0, [2, 3])])
def test_anything_else_is_a_clear_error(value):
    with pytest.raises(ValueError, match="func must return one real number; got"):
        run(lambda x: value)


@pytest.mark.parametrize("func", [lambda x: x.sum(axis=0), np.sum, lambda x: x[:2, :2]])
def test_a_vectorized_objective_owes_a_value_for_each_point(func):
    with pytest.raises(ValueError, match="must return 4 real numbers"):
        run(func, population=4, vectorized=True)


def test_the_seed_alone_decides_the_run(monkeypatch, request):
    before = np.random.get_state()  # noqa: NPY002
    weight = np.ones(3)

    def closure(x, scale):
        return scale * sphere(weight * x)

    expected = run()
    monkeypatch.setattr(workers, "_cores", lambda: 2)
    with multiprocessing.Pool(2) as theirs:
        for options in [
            {},
            {"rng": np.random.default_rng(0)},
            {"vectorized": True},
            {"workers": 2},
            {"workers": theirs.map},
            {"workers": map, "vectorized": True},
        ]:
            assert_same(run(closure, args=(1.0,), **options), expected)
    request.getfixturevalue("forking")
    assert_same(run(closure, args=(1.0,), workers=-1, vectorized=True), expected)
    assert run(rng=1).fun != expected.fun != run(rng=None).fun
    np.testing.assert_equal(np.random.get_state(), before)  # noqa: NPY002


def test_workers_that_would_idle_are_pointed_out_to_the_caller(forking):
    with pytest.warns(UserWarning, match="only 2 of 3 workers .* population=3") as caught:
        result = run(workers=3, population=2, budget=6)
    assert caught[0].filename == __file__
    assert_same(result, run(population=2, budget=6))


@pytest.mark.parametrize("error", [ZeroDivisionError, KeyboardInterrupt])
def test_an_exception_in_a_worker_reaches_the_caller_and_ends_the_others(forking, error):
    def fails_first(x):
        if not x.any():
            raise error
        time.sleep(3600)

    with pytest.raises(error):
        run(fails_first, x0=[0, 0, 0], population=20, workers=2)
    assert not multiprocessing.active_children()


def test_a_worker_that_dies_is_an_error():
    with pytest.raises(BrokenProcessPool):
        run(lambda x: os._exit(1), workers=2)
    assert not multiprocessing.active_children()


def test_a_callback_may_keep_what_it_is_handed():
    kept = []
    final = run(callback=kept.append, budget=2001, population=20)
    assert [result.nfev for result in kept] == [*range(20, 2001, 20), 2001]
    for result in kept:
        assert (result.history.x == final.history.x[: result.nfev]).all()
        assert result.fun == sphere(result.x) == result.history.fun.min()
        assert (sphere(result.population) == result.population_energies).all()


def test_a_callback_cannot_change_the_run():
    def vandal(result):
        result.x[:] = result.population[:] = 9
        with pytest.raises(ValueError, match="read-only"):
            result.history.x[:] = 9

    assert_same(run(callback=vandal), run())


@pytest.mark.parametrize("stop", [lambda: True, lambda: next(iter(()))])
def test_a_callback_stops_the_run(stop):
    result = run(callback=lambda result: result.nit == 3 and stop(), population=5)
    assert (result.nfev, result.reason, result.success) == (15, "callback", False)


def test_progress_is_shown_only_on_request(capsys):
    run()
    assert capsys.readouterr() == ("", "")
    result = run(progress=True)
    shown = capsys.readouterr().err
    assert "60/60" in shown and f"best {result.fun:.6g}" in shown


def test_memory_follows_the_evaluations_made():
    run()
    tracemalloc.start()
    run(budget=20_000_000, callback=lambda result: result.nfev > 100)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 2e6


def test_the_variants_differ_and_two_have_the_names_of_the_paper():
    best = {variant: run(variant=variant, budget=200).fun for variant in VARIANTS}
    assert len(set(best.values())) == 8
    assert run(variant="cnrga", budget=200).fun == best["incremental-box-revisit"]
    assert run(budget=200).fun == best["reshuffled-gene-always"]


@pytest.mark.parametrize(("variant", "checksum"), [("rp-ogf", 3414046525), ("cnrga", 1920929100)])
def test_a_call_with_a_seed_gives_the_run_of_version_1_0(variant, checksum):
    """With 23 restarts. It needs only the basic arithmetic, which all processors agree on."""
    bounds = [(-1, 2), (0, 5), (2, 2)]
    result = run(lambda x: abs(x - 0.3).max(), bounds, budget=3000, variant=variant, rng=5)
    assert zlib.crc32(result.history.x.tobytes()) == checksum


def test_importing_is_light():
    code = (
        "import sys, cnrga; assert not {'numba', 'scipy'} & set(sys.modules); cnrga.minimize; "
        "assert not {'snakemake', 'matplotlib', 'pandas', 'cma'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], check=True)
    assert cnrga.__version__ == version("cnrga")


@pytest.mark.parametrize("dimension", [2, 3, 4])
@pytest.mark.parametrize("population", [2, 4])
def test_a_function_of_columns_is_refused_even_if_the_batch_is_square(dimension, population):
    with pytest.raises(ValueError, match="a point in each row"):
        run(lambda x: x.sum(axis=0), [(0, 1)] * dimension, population=population, vectorized=True)


def test_a_square_batch_changes_no_result():
    options = {"bounds": [(0, 1)] * 4, "population": 4}
    assert_same(run(**options, vectorized=True), run(**options))


@pytest.mark.parametrize(
    "other",
    [{"rng": 2}, {"population": 6}, {"polish": True}, {"variant": "cnrga"}, {"memory": None}],
)
def test_resuming_warns_of_what_it_ignores(tmp_path, other):
    options = {"rng": 1, "population": 4, "checkpoint": tmp_path / "run.npz"}
    saved = run(**options)
    assert_same(run(**options), saved)
    with pytest.warns(UserWarning, match=f"keeps its own {next(iter(other))}:"):
        assert_same(run(**options | other), saved)


@pytest.mark.parametrize(
    "call", [lambda **options: run(never, **options), partial(cnrga.Optimizer, BOX)]
)
@pytest.mark.parametrize(
    ("theirs", "ours"),
    [("seed", "rng="), ("maxiter", "budget="), ("popsize", "population="), ("tol", "callback=")],
)
def test_an_option_of_scipys_is_told_what_to_write(call, theirs, ours):
    with pytest.raises(TypeError, match=f"for {theirs}, .*{ours}"):
        call(**{theirs: 4})


def test_scipys_callbacks_work_or_are_told_what_to_write():
    assert run(callback=lambda *, intermediate_result: intermediate_result.nit == 2).nit == 2
    with pytest.raises(TypeError, match=r"write callback\(intermediate_result\)"):
        run(never, callback=lambda xk, convergence: False)
    with pytest.raises(KeyError, match=r"write callback\(intermediate_result\)"):
        run(callback=lambda xk, convergence=0: xk[0] > 9)


def test_a_function_that_indexes_columns_is_told_to_transpose():
    with pytest.raises(IndexError, match="transpose x"):
        run(lambda x: x[0] + x[2], population=2, vectorized=True)


def test_args_that_scipy_reads_otherwise():
    def bowl(x, centre=0, floor=0):
        return sphere(x - centre) + floor

    assert_same(run(bowl, args=None), run())
    assert_same(run(lambda x, given: sphere(x) * (given is None), args=None), run())
    assert_same(run(lambda x, data: sphere(x) + data.sum(), args=np.zeros(2)), run())
    assert_same(run(lambda x, a, b: sphere(x) + a + b, args=np.zeros(2)), run())
    with pytest.raises(ValueError, match="could take whole or unpacked"):
        run(bowl, args=np.zeros(2))


def test_bounds_may_be_a_table():
    table = pd.DataFrame(BOX, list("abc"), ["low", "high"])
    assert_same(run(bounds=table), run())
    with pytest.raises(ValueError, match="transpose the table"):
        run(never, bounds=table[:2].T)
