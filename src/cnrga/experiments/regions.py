"""What the mutation regions look like, what they do to the mutants, and what they cost."""

import time
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np

from cnrga.experiments.observed import Generation, begin, log_relative, observe, snapshots
from cnrga.ga.genetic import GeneticAlgorithm
from cnrga.partition.a1 import regions_for_order
from cnrga.partition.sampler import Sampler
from cnrga.study.cells import streams
from cnrga.support.arrays import Floats

WATCHED = (
    "incremental-box-revisit",
    "reshuffled-box-revisit",
    "incremental-gene-revisit",
    "reshuffled-gene-revisit",
    "reshuffled-gene-always",
    "whole-gene-always",
)
COUNTS = ("children", "revisits", "mutants", "survivors")

SKIPS = {"full": False, "a1": True}  # Whether the method skips the cells without an individual.

# The point, its region, and the child that it was before its mutation.
LANDSCAPE_COLUMNS = "x", "y", "left", "bottom", "right", "top", "child_x", "child_y"


def order(
    seed: int, function: str, runs: int, population: int, archives: list[int], orders: int
) -> list[dict[str, Any]]:
    """How the order of a fixed archive, taken from a run of cNrGA, shapes its children's regions.

    A row for each run and size of the archive has the figures of `compare_orders`.
    """
    rows = []
    for run in range(runs):
        _, rng, _ = streams(seed, f"order/{function}", run)
        for generation in snapshots(seed, function, "cnrga", run, population, archives):
            place = {"function": function, "run": run, "archive": len(generation.archive)}
            rows.append({**place, "orders": orders, **compare_orders(generation, orders, rng)})
    return rows


def compare_orders(now: Generation, orders: int, rng: np.random.Generator) -> dict[str, float]:
    """A width is the mean log10 of a region's sides, as shares of the range, over the children.

    chronological, reversed: the width under A1 as printed, in that order of the archive.
    changed: the share of children whose region is another one after a single shuffle.
    random, random_sd: the width's mean and deviation over `orders` draws of the sampler.
    random_reversed, random_reversed_sd: the same when the sampler gets the archive reversed.
    spread: the deviation of one child's width over the draws, averaged over the children.
    narrower: the share of the draws whose width is below the chronological one.
    """
    archive, children, lower, upper = now

    def widths(low: Floats, high: Floats) -> Floats:
        return np.asarray(log_relative(high - low, upper - lower).mean(axis=1))

    def a1(ordered: Floats) -> Floats:
        return np.array(regions_for_order(ordered, children, lower, upper))

    def draws(stored: Floats) -> Floats:
        sampler = Sampler(lower, upper)
        return np.array([widths(*sampler.regions(stored, children, rng)) for _ in range(orders)])

    backwards = np.ascontiguousarray(archive[::-1])
    chronological, forward, backward = a1(archive), draws(archive), draws(backwards)
    width = widths(*chronological).mean()
    figures = {
        "chronological": width,
        "reversed": widths(*a1(backwards)).mean(),
        "changed": (chronological != a1(rng.permutation(archive))).any(axis=(0, 2)).mean(),
        "random": forward.mean(),
        "random_sd": forward.mean(axis=1).std(ddof=1),
        "random_reversed": backward.mean(),
        "random_reversed_sd": backward.mean(axis=1).std(ddof=1),
        "spread": forward.std(axis=0, ddof=1).mean(),
        "narrower": (forward.mean(axis=1) < width).mean(),
    }
    return {name: float(f"{value:.6g}") for name, value in figures.items()}


def mechanism(
    seed: int, function: str, runs: int, population: int, budget: int, stages: int
) -> list[dict[str, Any]]:
    """What mutation does over the generations: its regions, its steps, and its mutants' fate.

    A row is for a variant, a run and a block of generations that ends at `generation`.
    `children`, `revisits`, `mutants` and `survivors` (mutants that entered the population) are
    counts. `width` and `step` are means of log10 over the mutants, in units of a gene's range:
    the region's sides, and the Euclidean distance from child to mutant.
    """
    return [
        {"function": function, "variant": variant, "run": run, **stage}
        for variant in WATCHED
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


def cost(
    seed: int, function: str, runs: int, population: int, archives: list[int], draws: int
) -> list[dict[str, Any]]:
    """The size and work of one re-partitioning, for each draw of the full tree, A1 and the sampler.

    visits: how often an archived point is compared with a cut.
    comparisons: how many that takes. One of the sampler's may cover 64 points.
    """
    rows = []
    for place, generation, rng in _snapshots_of_runs(seed, function, runs, population, archives):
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


def _snapshots_of_runs(
    seed: int, function: str, runs: int, population: int, archives: list[int]
) -> Iterator[tuple[dict[str, Any], Generation, np.random.Generator]]:
    """Snapshots of runs of cNrGA/RP/OGF, each with its row's first columns and a generator."""
    for run in range(runs):
        _, rng, _ = streams(seed, f"cost/{function}", run)
        for generation in snapshots(seed, function, "rp-ogf", run, population, archives):
            place = {"function": function, "run": run, "archive": len(generation.archive)}
            yield place, generation, rng


def timings(
    seed: int, function: str, runs: int, population: int, archives: list[int], draws: int
) -> list[dict[str, Any]]:
    """The CPU time of the draws that `cost` counts. The methods take turns, to share any noise."""
    rows = []
    for place, generation, rng in _snapshots_of_runs(seed, function, runs, population, archives):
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


def landscape(
    seed: int, function: str, suite: str, population: int, generations: int
) -> list[dict[str, object]]:
    """A run in the plane, with a row for each point. In generation 0, the region is the box."""
    planar = {"name": function, "suite": suite, "dimension": 2}
    budget = population * (generations + 1)
    algorithm, problem = begin(seed, planar, "rp-ogf", 0, population, budget)
    rows: list[dict[str, object]] = []
    for generation in range(generations + 1):
        points = algorithm.ask()
        brood = algorithm.brood
        for values in np.hstack([points, brood.low, brood.high, brood.children]):
            place = dict(
                zip(LANDSCAPE_COLUMNS, (float(f"{value:.6g}") for value in values), strict=True)
            )
            rows.append({"function": function, "suite": suite, "generation": generation, **place})
        algorithm.tell(points, problem(points))
    return rows
