"""The box in which a tree that is never rebuilt holds its population.

A node's box is closed under uniform crossover, and a mutant stays in its child's leaf. So once all
members lie in one node's box, every later point does.
"""

from itertools import product
from typing import Any

import numpy as np

from cnrga.experiments.observed import begin, generations
from cnrga.functions import SUITES, Problem
from cnrga.ga.genetic import GeneticAlgorithm
from cnrga.partition.tree import LEAF
from cnrga.support.arrays import Floats

# These grow with each |x_j|, so their minimum over a box is at its point nearest to the origin.
MONOTONE = "f1", "f2", "f4", "f15"
SEVERAL_OPTIMA = "f12", "f13", "f20", "f21"  # A box that lacks one of them may hold another.


def trap_of(ga: GeneticAlgorithm) -> Floats:
    """The corners (low, high) of the smallest node's box that holds the whole population."""
    members, nodes = ga.archive.points[ga.population], ga.partition.tree.nodes
    least, most, box, node = members.min(axis=0), members.max(axis=0), ga.box.copy(), nodes[0]
    while (gene := node["gene"]) != LEAF and not least[gene] < node["cut"] <= most[gene]:
        is_above = bool(least[gene] >= node["cut"])
        box[0 if is_above else 1, gene] = node["cut"]
        node = nodes[node["link"] + is_above]
    return box


def trap_bounds(
    seed: int,
    function: str,
    variants: list[str],
    runs: int,
    population: int,
    budget: int,
    interval: int,
) -> list[dict[str, Any]]:
    """A row for each variant and run, after every `interval` evaluations, with its best `error`.

    `is_trapped` is 1 if the population's box lacks the optimum, and `bound` is the least error in
    that box. Each is empty where it cannot be known.
    """
    rows = []
    for variant, run in product(variants, range(runs)):
        ga, problem = begin(seed, _described(function), variant, run, population, budget)
        for _ in generations(ga, problem, budget):
            if (spent := ga.archive.count) % interval < population:
                place = {"function": function, "variant": variant, "run": run}
                rows.append(place | {"evaluations": spent} | _state(ga, function, problem))
    return rows


def _described(function: str) -> dict[str, str]:
    return {"name": function, "suite": "further" if function in SUITES["further"] else "authors"}


def _state(ga: GeneticAlgorithm, function: str, problem: Problem) -> dict[str, Any]:
    def error(value: float) -> float:
        return float(f"{value - problem.optimum:.6g}")

    state = {"error": error(ga.archive.values[ga.population[0]]), "is_trapped": "", "bound": ""}
    if problem.minimiser is not None and function not in SEVERAL_OPTIMA:
        nearest = problem.minimiser.clip(*trap_of(ga))
        state["is_trapped"] = int((nearest != problem.minimiser).any())
        if function in MONOTONE:
            state["bound"] = error(problem(nearest[None])[0])
    return state


def trapped_population(
    seed: int, function: str, variant: str, population: int, budget: int
) -> list[dict[str, Any]]:
    """Run 0, in the two variables in which its last box is farthest from the optimum.

    A row is a member (`x`, `y`) and its population's box, after 1/8, 1/4, 1/2 and all of the
    budget. Coordinates are measured from the optimum.
    """
    ga, problem = begin(seed, _described(function), variant, 0, population, budget)
    assert problem.minimiser is not None
    wanted, snapshots = [budget // share for share in (8, 4, 2, 1)], {}
    for _ in generations(ga, problem, budget):
        if any(mark - population < ga.archive.count <= mark for mark in wanted):
            points = np.vstack([trap_of(ga), ga.archive.points[ga.population]])
            snapshots[ga.archive.count] = points - problem.minimiser
    low, high, *_ = snapshots[max(snapshots)]
    variables = np.sort(np.argsort(-abs(np.clip(0, low, high)), kind="stable")[:2])
    rows = []
    for spent, points in snapshots.items():
        (left, bottom), (right, top), *members = points[:, variables].round(6).tolist()
        place = {"function": function, "variant": variant, "evaluations": spent}
        place |= dict(zip(("x_variable", "y_variable"), variables.tolist(), strict=True))
        box = {"left": left, "bottom": bottom, "right": right, "top": top}
        rows += [place | box | {"x": x, "y": y} for x, y in members]
    return rows
