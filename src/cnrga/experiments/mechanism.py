"""What mutation does over the generations: its regions, its steps, and the fate of its mutants."""

from typing import Any

import numpy as np

from cnrga.experiments.observed import log_relative, observe
from cnrga.ga.genetic import GeneticAlgorithm
from cnrga.support.arrays import Floats

VARIANTS = (
    "incremental-box-revisit",
    "reshuffled-box-revisit",
    "incremental-gene-revisit",
    "reshuffled-gene-revisit",
    "reshuffled-gene-always",
    "whole-gene-always",
)
COUNTS = ("children", "revisits", "mutants", "survivors")


def measure(
    seed: int, function: str, runs: int, population: int, budget: int, stages: int
) -> list[dict[str, Any]]:
    """A row for each variant, run and stage: a block of generations that ends at `generation`.

    `children`, `revisits`, `mutants` and `survivors` (mutants that entered the population) are
    counts. `width` and `step` are means of log10 over the mutants, in units of a gene's range:
    the region's sides, and the Euclidean distance from child to mutant.
    """
    return [
        {"function": function, "variant": variant, "run": run, **stage}
        for variant in VARIANTS
        for run in range(runs)
        for stage in _stages(seed, function, variant, run, population, budget, stages)
    ]


def tally(ga: GeneticAlgorithm, points: Floats) -> list[float]:
    """The last generation's four counts, and its sums of log width and log step."""
    brood, ranges = ga.brood, ga.upper - ga.lower
    mutated = brood.mutated
    widths = log_relative((brood.high - brood.low)[mutated], ranges).mean(axis=1)
    distances = np.linalg.norm((points - brood.children)[mutated] / ranges, axis=1)
    counts = ga.revisited.sum(), mutated.sum(), (ga.survivors & mutated).sum()
    return [len(points), *counts, widths.sum(), log_relative(distances, np.ones(1)).sum()]


def _stages(
    seed: int, function: str, variant: str, run: int, population: int, budget: int, stages: int
) -> list[dict[str, float]]:
    tallies = [tally(*each) for each in observe(seed, function, variant, run, population, budget)]
    rows, generation = [], 0
    for block in np.array_split(np.array(tallies), min(stages, len(tallies))):
        *sums, width, step = block.sum(axis=0)
        counts = dict(zip(COUNTS, map(int, sums), strict=True))
        mutants, generation = counts["mutants"] or np.nan, generation + len(block)
        means = {"width": round(width / mutants, 3), "step": round(step / mutants, 3)}
        rows.append({"generation": generation, **counts, **means})
    return rows
