"""The time and memory of single runs."""

import multiprocessing
import resource
import sys
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import numpy as np
from scipy.optimize import differential_evolution

from benchmarks import runs
from benchmarks.runs import BUDGET, DIMENSION, POPULATION
from benchmarks.table import Row
from cnrga import minimize
from cnrga.baselines.pycma import cma
from cnrga.support.arrays import Floats

Run = Callable[[int, int], int]  # (seed, budget) -> evaluations
Function = Callable[[Floats], float]
MEMORY = 10_000
RANGE = (-4, 6)  # The optimum is not in its middle, where our first CMA-ES begins.


def side_by_side(rounds: int, *contenders: tuple[Run, int, int]) -> list[float]:
    """The median CPU seconds per evaluation of each (run, budget, repeats in a round).

    They take turns, so that a slow spell of the machine hits all alike.
    """
    for run, _, _ in contenders:
        run(0, 5 * POPULATION)  # Imports and compilation.
    times: list[list[float]] = [[] for _ in contenders]
    for _ in range(rounds):
        for (run, budget, repeats), own in zip(contenders, times, strict=True):
            for _ in range(repeats):
                began = time.process_time()
                evaluations = run(len(own), budget)
                own.append((time.process_time() - began) / evaluations)
    return [float(np.median(own)) for own in times]


def one_run() -> Iterator[Row]:
    printed = partial(runs.rp_ogf, printed=True)
    gaussian = partial(runs.rp_ogf, step=runs.gaussian)
    pruned = partial(runs.rp_ogf, regions=runs.RandomPruning)
    repeats = {runs.rp_ogf: 3, printed: 1, runs.vectorized_de: 3, gaussian: 3, pruned: 3}
    contenders = ((run, BUDGET, count) for run, count in repeats.items())
    ours, a1, de, own, pruning = (BUDGET * seconds for seconds in side_by_side(9, *contenders))
    yield Row(
        "a run with a user's Gaussian step against the built-in one",
        f"{own / ours:.2f} times the time ({own:.3f} s)",
    )
    yield Row(
        "a run with random pruning against the built-in one",
        f"{pruning / ours:.2f} times the time ({pruning:.3f} s)",
    )
    yield Row(
        "a cNrGA/RP/OGF run against the same with A1 as published, also compiled",
        f"{a1 / ours:.1f} times faster ({ours:.3f} s, {a1:.2f} s)",
    )
    yield Row(
        "the same run against SciPy's vectorized DE",
        f"{ours / de:.2f} of the time ({de:.3f} s)",
    )


def rotated_rastrigin(dimension: int) -> Function:
    rotation = np.linalg.qr(np.random.default_rng(0).normal(size=(dimension, dimension)))[0]

    def rastrigin(point: Floats) -> float:
        z = rotation @ point
        return float(z @ z + 10 * (dimension - np.cos(2 * np.pi * z).sum()))

    return rastrigin


def plain_minimize(func: Function, dimension: int, seed: int, budget: int) -> int:
    return int(minimize(func, [RANGE] * dimension, budget=budget, rng=seed).nfev)


def plain_de(func: Function, dimension: int, seed: int, budget: int) -> int:
    options = {"maxiter": budget // (15 * dimension), "polish": False, "rng": seed}
    return differential_evolution(func, [RANGE] * dimension, **options).nfev


def plain_cma(func: Function, dimension: int, seed: int, budget: int) -> int:
    """Without bounds, which would slow it down."""
    centre = np.random.default_rng(seed).uniform(*RANGE, dimension)
    options = {"maxfevals": budget, "seed": seed + 1, "verbose": -10}
    strategy = cma.CMAEvolutionStrategy(centre, 2, options)
    while not strategy.stop():
        points = strategy.ask()
        strategy.tell(points, [func(point) for point in points])
    return int(strategy.countevals)


def per_evaluation() -> Iterator[Row]:
    for dimension, rounds in (5, 5), (20, 3), (100, 1):
        functions = {"sphere": lambda x: x @ x, "rotated Rastrigin": rotated_rastrigin(dimension)}
        for name, func in functions.items():
            plain = plain_minimize, plain_cma, plain_de
            contenders = [(partial(run, func, dimension), 1000 * dimension, 1) for run in plain]
            ours, theirs, de = (1e6 * seconds for seconds in side_by_side(rounds, *contenders))
            yield Row(
                f"an evaluation in `minimize` with its defaults: {name}, D = {dimension}",
                f"{ours:.0f} µs, {ours / theirs:.2f} of `cma`'s {theirs:.0f} (SciPy's DE {de:.0f})",
            )


def long_runs() -> Iterator[Row]:
    windows = (None, "whole archive", BUDGET), (MEMORY, f"`memory={MEMORY:_}`", 10 * MEMORY)
    for memory, name, budget in windows:
        run = partial(runs.rp_ogf, memory=memory)
        short, long = side_by_side(3, (run, budget, 4), (run, 10 * budget, 1))
        measured = f"{10 * long / short:.1f} times the time ({10 * budget * long:.2f} s)"
        yield Row(f"{10 * budget:,} evaluations against {budget:,}, {name}", measured)


def peak_memory() -> Iterator[Row]:
    with multiprocessing.get_context("spawn").Pool(1) as fresh:
        fresh.apply(runs.rp_ogf, (0, 5 * POPULATION))  # Compiling would leave a peak of its own.
    with multiprocessing.get_context("spawn").Pool(1) as fresh:
        grown = fresh.apply(_growth_of_peak, (10 * BUDGET,))
    ratio = grown / (10 * BUDGET * DIMENSION * 8)
    yield Row(
        f"peak memory at {10 * BUDGET:,} evaluations, above the interpreter's own",
        f"{ratio:.2f} times the points' bytes ({grown / 1e6:.0f} MB)",
    )


def _growth_of_peak(budget: int) -> int:
    runs.rp_ogf(0, 5 * POPULATION)
    before = _peak_bytes()
    runs.rp_ogf(0, budget)
    return _peak_bytes() - before


def _peak_bytes() -> int:
    if sys.platform == "linux":  # There, a new process inherits its parent's `ru_maxrss`.
        return 1024 * int(Path("/proc/self/status").read_text().partition("VmHWM:")[2].split()[0])
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
