"""The time and memory of single runs."""

import multiprocessing
import resource
import sys
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks import runs
from benchmarks.runs import BUDGET, DIMENSION, POPULATION
from benchmarks.table import Row

Run = Callable[[int, int], int]  # (seed, budget) -> evaluations
MEMORY = 10_000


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
    repeats = {runs.rp_ogf: 3, printed: 1, runs.vectorized_de: 3, gaussian: 3}
    contenders = ((run, BUDGET, count) for run, count in repeats.items())
    ours, a1, de, own = (BUDGET * seconds for seconds in side_by_side(9, *contenders))
    yield Row(
        "a run with a user's Gaussian step against the built-in one",
        f"{own / ours:.2f} times the time ({own:.3f} s)",
    )
    yield Row(
        "a cNrGA/RP/OGF run against the same with A1 as printed, also compiled",
        f"{a1 / ours:.1f} times faster ({ours:.3f} s, {a1:.2f} s)",
    )
    yield Row(
        "the same run against SciPy's vectorized DE",
        f"{ours / de:.2f} of the time ({de:.3f} s)",
    )


def per_evaluation() -> Iterator[Row]:
    for dimension in (5, 20):
        plain = runs.plain_minimize, runs.plain_de, runs.plain_cma
        contenders = [(partial(run, dimension=dimension), 1000 * dimension, 1) for run in plain]
        ours, de, cma = (1e6 * seconds for seconds in side_by_side(3, *contenders))
        yield Row(
            f"`minimize` with defaults and a one-point objective, per evaluation, D = {dimension}",
            f"{ours:.1f} µs (SciPy's DE {de:.1f}, `cma` {cma:.1f})",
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
