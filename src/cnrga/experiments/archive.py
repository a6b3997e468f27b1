"""Is the archive needed? The GA with other steps, and replaying its steps."""

from itertools import product
from typing import Any

import numpy as np
from numpy.random import Generator

from cnrga.experiments.observed import Generation, begin, generations
from cnrga.functions import SCALABLE, Problem
from cnrga.ga.genetic import GeneticAlgorithm
from cnrga.ga.user_operator import UserOperator
from cnrga.ga.user_step import UserStep
from cnrga.partition.a1 import NONE, Tree
from cnrga.study.loop import spend
from cnrga.support.arrays import Floats, Integers

PAPERS, TREELESS, SCALED = "reshuffled-gene-always", "whole-gene-always", "whole-scaled-always"
Run = tuple[GeneticAlgorithm, Problem]

TREES = 4  # In so many generations of a run, a tree is built to count the cuts.


def repeats(
    seed: int,
    function: str,
    suites: list[str],
    variants: list[str],
    runs: int,
    population: int,
    budget: int,
) -> list[dict[str, Any]]:
    """How many of a run's `mutants` are `repeats`: all that a control needs the archive for."""
    rows = []
    for suite, variant, run in product(suites, variants, range(runs)):
        description = {"name": function, "suite": suite}
        ga, problem = begin(seed, description, variant, run, population, budget)
        mutants = len(spend(ga, problem, budget)) - population
        place = {"function": function, "suite": suite, "variant": variant, "run": run}
        rows.append(place | {"mutants": mutants, "repeats": ga.partition.repeats})
    return rows


def replay(
    seed: int, function: str, dimensions: list[int], runs: int, population: int, budget: int
) -> list[dict[str, Any]]:
    """Does the tree give more than step lengths? A GA without an archive replays another run's.

    A row has the final error of each contender from the same start.
    `own` is cNrGA/RP/OGF. `ordered` and `shuffled` replay the lengths of its run with the next
    seed, whose own error is `twin`, and `foreign` those of a run on the function `donor`.
    `treeless` and `scaled` are the steps of those names.

    In the second half of `own`, `mutants_N` and `survivors_N` count those whose gene had N cut
    faces. `cuts` is the mean depth of a child's leaf, and `chance_N` the share that this predicts.
    """
    return [
        _row(seed, function, dimension, run, population, budget)
        for dimension, run in product(dimensions, range(runs))
    ]


class Replay:
    """A step that takes the given lengths, in units of the range, each with a random sign."""

    lengths: Floats

    def __call__(self, x: Floats, low: Floats, high: Floats, rng: Generator) -> Floats:
        signs = rng.choice([-1.0, 1.0], len(x))
        steps = signs * rng.permutation(self.lengths)[: len(x)] * (high - low)
        leaves_box = (x + steps < low) | (x + steps > high)
        moved: Floats = np.where(leaves_box, x - steps, x + steps)
        return moved  # The GA clips what is still outside.


def step_lengths(ga: GeneticAlgorithm, problem: Problem, budget: int) -> Floats:
    """Run the GA. (generations, population): how far each child moved, in units of the range."""
    ranges = ga.upper - ga.lower
    moves = (mutants - ga.brood.children for mutants in generations(ga, problem, budget))
    return np.array([(np.abs(move) / ranges).max(axis=1) for move in moves])


def run_replay(ga: GeneticAlgorithm, problem: Problem, lengths: Floats) -> None:
    """Run the GA for as many generations as there are rows of `lengths`, each with its row."""
    step = Replay()
    ga.partition.user_step = UserStep(UserOperator("step", step, ga.rng, {}))
    ga.tell(start := ga.ask(), problem(start))
    for row in lengths:
        step.lengths = row
        ga.tell(mutants := ga.ask(), problem(mutants))


def _row(
    seed: int, function: str, dimension: int, run: int, population: int, budget: int
) -> dict[str, Any]:
    def fresh(variant: str, seed: int = seed, name: str = function) -> Run:
        description = {"name": name, "dimension": dimension}
        return begin(seed, description, variant, run, population, budget)

    others = [name for name in SCALABLE if name != function]
    donor, rng = others[run % len(others)], np.random.default_rng([seed, dimension, run])
    contenders = {"own": fresh(PAPERS), "twin": fresh(PAPERS, seed + 1), "scaled": fresh(SCALED)}
    contenders |= {name: fresh(TREELESS) for name in ("treeless", "ordered", "shuffled", "foreign")}

    counts = _faces(*contenders["own"], budget, rng)
    lengths = step_lengths(*contenders["twin"], budget)
    run_replay(*contenders["ordered"], lengths)
    run_replay(*contenders["shuffled"], rng.permuted(lengths, axis=None))
    run_replay(*contenders["foreign"], step_lengths(*fresh(PAPERS, seed + 1, donor), budget))
    spend(*contenders["treeless"], budget)
    spend(*contenders["scaled"], budget)

    place = {"function": function, "dimension": dimension, "run": run, "donor": donor}
    return place | {name: _error(*each) for name, each in contenders.items()} | counts


def _error(ga: GeneticAlgorithm, problem: Problem) -> float:
    return float(f"{ga.archive.values[ga.population[0]] - problem.optimum:.4g}")


def _faces(ga: GeneticAlgorithm, problem: Problem, budget: int, rng: Generator) -> dict[str, float]:
    """Run the GA, and count over its second half."""
    mutants, survivors, depths = np.zeros(3, int), np.zeros(3, int), []
    late = (points for points in generations(ga, problem, budget) if 2 * ga.brood.first >= budget)
    interval = max(1, budget // (2 * ga.size * TREES))
    for number, points in enumerate(late):
        cut = cut_faces(ga, points)
        mutants += np.bincount(cut, minlength=3)
        survivors += np.bincount(cut[ga.survivors], minlength=3)
        if number % interval == interval // 2:
            met = Generation.of(ga)
            depths.append(leaf_depths(met.tree(skip=True, rng=rng), met.children))
    cuts = np.concatenate(depths)
    chance = by_chance(cuts, problem.dimension).round(4)
    groups = {"mutants": mutants, "survivors": survivors, "chance": chance}
    counts = {f"{name}_{n}": values[n].item() for name, values in groups.items() for n in range(3)}
    return counts | {"cuts": round(float(cuts.mean()), 2)}


def cut_faces(ga: GeneticAlgorithm, mutants: Floats) -> Integers:
    """For each mutant of the last generation: how many ends of its gene's side are cuts."""
    brood = ga.brood
    rows, genes = np.arange(len(mutants)), (mutants != brood.children).argmax(axis=1)
    cut = (brood.low > ga.lower).astype(np.int64) + (brood.high < ga.upper)
    return np.asarray(cut[rows, genes])


def leaf_depths(tree: Tree, points: Floats) -> Integers:
    """The number of cuts on the way to each point's leaf."""
    nodes, counts = np.zeros(len(points), np.int64), np.zeros(len(points), np.int64)
    while len(rows := np.flatnonzero(tree.gene[nodes] != NONE)):
        at = nodes[rows]
        nodes[rows] = tree.left[at] + (points[rows, tree.gene[at]] >= tree.cut[at])
        counts[rows] += 1
    return counts


def by_chance(cuts: Integers, dimension: int) -> Floats:
    """The shares of genes with 0, 1 and 2 cut faces, if each cut fell on any of the 2·D faces."""
    one_spared = np.mean([(1 - 1 / (2 * dimension)) ** count for count in cuts.tolist()])
    both_spared = np.mean([(1 - 1 / dimension) ** count for count in cuts.tolist()])
    only_one = 2 * (one_spared - both_spared)
    return np.array([both_spared, only_one, 1 - both_spared - only_one])
