"""How the order of a fixed archive, taken from a run of cNrGA, shapes its children's regions."""

from typing import Any

import numpy as np

from cnrga.experiments.observed import Generation, log_relative, snapshots
from cnrga.partition.a1 import regions_for_order
from cnrga.partition.sampler import Sampler
from cnrga.study.cells import streams
from cnrga.support.arrays import Floats


def measure(
    seed: int, function: str, runs: int, population: int, archives: list[int], orders: int
) -> list[dict[str, Any]]:
    """A row for each run and size of the archive, with the figures of `compare_orders`."""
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
