"""The search that `minimize` and `Optimizer` share: the GA, its restarts and its best point."""

import math
from dataclasses import replace
from functools import partial

import numpy as np

from cnrga.ga.archive import Archive
from cnrga.ga.genetic import GeneticAlgorithm
from cnrga.ga.selection import select
from cnrga.optimize.constraints.violations import Constraints
from cnrga.optimize.search.integers import IntegerGA, uniform_points
from cnrga.optimize.search.restarts import RestartRule
from cnrga.optimize.search.state import NO_VIOLATIONS, Progress, Settings, State
from cnrga.partition.sampler import NO_ROWS
from cnrga.partition.tree import DensityTree
from cnrga.support.arrays import Floats, Integers
from cnrga.support.random_stream import new_stream


class Search:
    """`archive` holds every point that the GA has tried, and a "row" is an index into it.

    `evaluations` holds those that reach the objective. Without constraints it is the same object.
    """

    def __init__(
        self, box: Floats, settings: Settings, rng: np.random.Generator, constraints: Constraints
    ) -> None:
        self.settings, self.constraints, self.progress = settings, constraints, Progress()
        self.is_integer = np.isin(np.arange(box.shape[1]), settings.integers)
        constraints.bind(box, self.is_integer)
        start = uniform_points(box, self.is_integer, settings.population, new_stream(rng))
        kind = partial(IntegerGA, self.is_integer) if settings.integers else GeneticAlgorithm
        self.ga: GeneticAlgorithm = kind(
            box[0], box[1], start, settings.budget, rng, settings.variant, memory=settings.memory
        )
        self.archive = self.evaluations = self.ga.archive
        free = self.ga.free
        self.continuous, self.integers = free[~self.is_integer[free]], free[self.is_integer[free]]
        self.restart_rule = RestartRule(
            settings.population, len(self.continuous), len(self.integers), settings.polish
        )

    def ask(self) -> Floats:
        if self.archive.count < self.ga.room:
            if self.stalled():
                self._restart()
            self.progress.generations += 1
        return self.ga.ask()

    def tell(self, points: Floats, values: Floats) -> None:
        self.ga.tell(points, values)

    def tell_polished(self, points: Floats, values: Floats) -> None:
        """Take points of the polish. They may become the result, but do not join the population."""
        self._note_polished(self.archive.record(self.archive.enter(points), values))

    @property
    def stop_reason(self) -> str | None:
        """The reason why `ask` has nothing more to give, if that is so."""
        return "exhausted" if self.archive.count == self.ga.room else None

    @property
    def pending(self) -> Floats:
        """The points that were asked for and not told."""
        return self.evaluations.points[pending_rows(self.evaluations)]

    @property
    def best(self) -> int | None:
        """The best row of the whole run."""
        leader, champion = self.ga.population[:1], self.progress.champion
        if champion >= 0:
            leader = self.ranked(leader, np.array([champion]), 1)
        return int(leader[0]) if len(leader) else None

    def ranked(self, ordered: Integers, others: Integers, size: int) -> Integers:
        """The best `size` rows of both arrays, best first. `ordered` is already sorted."""
        return select(ordered, others, self.archive.values, size)

    def violation(self, row: int) -> tuple[float, float]:
        """The row's total violation of the constraints, 0 if it is feasible, and its largest."""
        return 0.0, 0.0

    def stalled(self) -> bool:
        """Apply the restart rule: whether the population has gone too long without progress."""
        if not len(self.ga.population):
            return False
        leader, target = self._leader_and_target()
        evaluated, origin = self.archive.evaluated, self.ga.partition.origin
        return self.restart_rule.stalled(self.progress, leader, target, evaluated, origin)

    def _leader_and_target(self) -> tuple[float, float]:
        """The population's best value, and the champion's, which it has to catch up with."""
        values, champion = self.archive.values, self.progress.champion
        leader = values.item(self.ga.population.item(0))
        return leader, values.item(champion) if champion >= 0 else leader

    def _note_polished(self, rows: Integers) -> None:
        self._update_champion(rows)
        self.progress.last_progress += len(rows)  # The polish does not count towards a restart.

    def _update_champion(self, rows: Integers) -> None:
        if len(rows):
            champion = self.progress.champion
            current = np.array([champion]) if champion >= 0 else NO_ROWS
            self.progress.champion = int(self.ranked(current, rows, 1)[0])

    def _restart(self) -> None:
        progress, ga = self.progress, self.ga
        self._update_champion(ga.population[:1])
        progress.restarts += 1
        progress.progress_threshold, progress.last_progress = math.inf, self.archive.evaluated
        ga.restart(uniform_points(ga.box, self.is_integer, ga.size, new_stream(ga.rng)))

    def state(self) -> State:
        ga, evaluations = self.ga, self.evaluations
        return State(
            settings=self.settings,
            progress=replace(self.progress),
            rng=dict(ga.rng.bit_generator.state),
            origin=ga.partition.origin,
            tree_first=ga.partition.tree.first,
            tree_also=ga.partition.tree.also,
            box=ga.box,
            points=evaluations.points,
            values=evaluations.values,
            pending=pending_rows(evaluations),
            population=ga.population,
            start=ga.box[:0] if ga.start is None else ga.start,
            candidates=ga.box[:0],
            violations=NO_VIOLATIONS,
        )

    def restore(self, state: State) -> None:
        """Turn a new search into the one whose state this is."""
        ga = self.ga
        self.progress = replace(state.progress)
        ga.rng.bit_generator.state = state.rng
        told = np.delete(enter_distinct(self.evaluations, state.points), state.pending)
        self.evaluations.record(told, state.values[told])
        ga.population = state.population
        ga.start = state.start if len(state.start) else None
        tree = DensityTree(ga.lower, ga.upper, state.tree_first, state.tree_also)
        ga.partition.origin, ga.partition.tree = state.origin, tree


def pending_rows(archive: Archive) -> Integers:
    return NO_ROWS if archive.evaluated == archive.count else np.flatnonzero(~archive.told)


def enter_distinct(archive: Archive, points: Floats) -> Integers:
    rows = archive.enter(points)
    if len(archive) != len(points):
        raise ValueError("a point occurs twice")
    return rows
