"""The size and work of one re-partitioning: the full tree, A1, and the sampler."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from cnrga.experiments.observed import observe
from cnrga.ga.genetic import GeneticAlgorithm
from cnrga.partition.a1 import Tree, a1
from cnrga.partition.sampler import Sampler
from cnrga.study.cells import streams
from cnrga.support.arrays import Floats

SKIPS = {"full": False, "a1": True}  # Whether the method skips the cells without an individual.


class Generation(NamedTuple):
    """The archive as a generation's children met it."""

    archive: Floats
    children: Floats
    lower: Floats
    upper: Floats

    def tree(self, skip: bool, rng: np.random.Generator) -> Tree:
        order = rng.permutation(len(self.archive))
        return Tree(*a1(self.archive, order, self.children, self.lower, self.upper, skip))


def measure(
    seed: int, functions: list[str], runs: int, population: int, archives: list[int], draws: int
) -> list[dict[str, Any]]:
    """A row for each draw of each method.

    visits: how often an archived point is held against a cut.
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
    """Those of runs of cNrGA/RP/OGF that first reach each size, with columns and a generator."""
    for function in functions:
        for run in range(runs):
            _, rng, _ = streams(seed, f"cost/{function}", run)
            for generation in _one_run(seed, function, run, population, archives):
                place = {"function": function, "run": run, "archive": len(generation.archive)}
                yield place, generation, rng


def _one_run(
    seed: int, function: str, run: int, population: int, archives: list[int]
) -> list[Generation]:
    found = []

    def look(ga: GeneticAlgorithm, _: Floats) -> None:
        size = ga.brood.first
        if any(wanted <= size < wanted + population for wanted in archives):
            found.append(Generation(ga.archive.points[:size], ga.brood.children, *ga.box))

    observe(seed, function, "rp-ogf", run, population, max(archives) + 2 * population, look)
    return found
