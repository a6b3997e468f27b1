"""The size and work of one re-partitioning: the full tree, A1, and the sampler."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from cnrga.experiments.observed import Generation, snapshots
from cnrga.partition.sampler import Sampler
from cnrga.study.cells import streams

SKIPS = {"full": False, "a1": True}  # Whether the method skips the cells without an individual.


def measure(
    seed: int, functions: list[str], runs: int, population: int, archives: list[int], draws: int
) -> list[dict[str, Any]]:
    """A row for each draw of each method.

    visits: how often an archived point is compared with a cut.
    comparisons: how many that takes. One of the sampler's may cover 64 points.
    """
    rows = []
    for place, generation, rng in generations(seed, functions, runs, population, archives):
        sampler = Sampler(generation.lower, generation.upper)
        for draw in range(draws):
            trees = {method: generation.tree(skip, rng) for method, skip in SKIPS.items()}
            counts = {method: (len(t.gene), t.visits, t.visits) for method, t in trees.items()}
            sampler.regions(generation.archive, generation.children, rng)
            splits, visits, words, ties = sampler.work
            counts["sampler"] = 2 * splits + 1, visits, words + ties
            for method, (nodes, visits, comparisons) in counts.items():
                work = {"nodes": nodes, "visits": visits, "comparisons": comparisons}
                rows.append({**place, "draw": draw, "method": method, **work})
    return rows


def generations(
    seed: int, functions: list[str], runs: int, population: int, archives: list[int]
) -> Iterator[tuple[dict[str, Any], Generation, np.random.Generator]]:
    """Snapshots of runs of cNrGA/RP/OGF, each with its row's first columns and a generator."""
    for function in functions:
        for run in range(runs):
            _, rng, _ = streams(seed, f"cost/{function}", run)
            for generation in snapshots(seed, function, "rp-ogf", run, population, archives):
                place = {"function": function, "run": run, "archive": len(generation.archive)}
                yield place, generation, rng
