"""The CPU time of one re-partitioning, on the generations that `cost` counts."""

import time
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from cnrga.experiments.cost import SKIPS, generations
from cnrga.experiments.observed import Generation
from cnrga.partition.sampler import Sampler


def measure(
    seed: int, functions: list[str], runs: int, population: int, archives: list[int], draws: int
) -> list[dict[str, Any]]:
    """A row for each draw of each method. The methods take turns, so noise hits them alike."""
    rows = []
    for place, generation, rng in generations(seed, functions, runs, population, archives):
        for draw in range(draws):
            for method in (*SKIPS, "sampler"):
                task = _prepared(method, generation, rng)
                began = time.process_time()
                task()
                seconds = float(f"{time.process_time() - began:.4g}")
                rows.append({**place, "draw": draw, "method": method, "seconds": seconds})
    return rows


def _prepared(method: str, now: Generation, rng: np.random.Generator) -> Callable[[], object]:
    """The method's task, just after it has done the same without the latest points, as in a run.

    So the kernels are loaded, and the sampler has yet to code one generation.
    """
    before = now._replace(archive=now.archive[: -len(now.children)])
    if method in SKIPS:
        before.tree(SKIPS[method], rng)
        return partial(now.tree, SKIPS[method], rng)
    sampler = Sampler(now.lower, now.upper)
    sampler.regions(before.archive, before.children, rng)
    return partial(sampler.regions, now.archive, now.children, rng)
