"""The engine with restarts: what `minimize` and `Optimizer` share."""

import math
from dataclasses import replace
from functools import partial

import numpy as np

from cnrga.ga.archive import Archive
from cnrga.ga.genetic import GeneticAlgorithm
from cnrga.ga.selection import select
from cnrga.optimize import defaults
from cnrga.optimize.constraints.violations import Constraints
from cnrga.optimize.search.integers import IntegerGA, uniform_points
from cnrga.optimize.search.state import NO_VIOLATIONS, Course, Settings, State
from cnrga.partition.sampler import NO_ROWS
from cnrga.partition.tree import DensityTree
from cnrga.support.arrays import Floats, Integers
from cnrga.support.random_stream import new_stream


class Search:
    """`archive` holds the GA's points, and rows are its rows. `evaluations` holds the objective's.

    Without constraints the two are one.
    """

    def __init__(
        self, box: Floats, settings: Settings, rng: np.random.Generator, constraints: Constraints
    ) -> None:
        self.settings, self.constraints, self.course = settings, constraints, Course()
        self.whole = np.isin(np.arange(box.shape[1]), settings.integers)
        start = uniform_points(box, self.whole, settings.population, new_stream(rng))
        kind = partial(IntegerGA, self.whole) if settings.integers else GeneticAlgorithm
        self.engine: GeneticAlgorithm = kind(
            box[0], box[1], start, settings.budget, rng, settings.variant, memory=settings.memory
        )
        self.archive = self.evaluations = self.engine.archive
        free = self.engine.free
        self.continuous, self.integers = free[~self.whole[free]], free[self.whole[free]]
        self.patience = defaults.patience(
            settings.population, len(self.continuous), len(self.integers), settings.polish
        )

    def ask(self) -> Floats:
        if self.archive.count < self.engine.room:
            if self.stalled():
                self._restart()
            self.course.generations += 1
        return self.engine.ask()

    def tell(self, points: Floats, values: Floats) -> None:
        self.engine.tell(points, values)

    def tell_aside(self, points: Floats, values: Floats) -> None:
        """Take points that may become the result, but that the population does not see."""
        self._set_aside(self.archive.record(self.archive.enter(points), values))

    @property
    def end(self) -> str | None:
        """The reason why `ask` has nothing more to give, if that is so."""
        return "exhausted" if self.archive.count == self.engine.room else None

    @property
    def pending(self) -> Floats:
        """The points that were asked for and not told."""
        return self.evaluations.points[untold(self.evaluations)]

    @property
    def best(self) -> int | None:
        """The best row of the whole run."""
        leader, champion = self.engine.population[:1], self.course.champion
        if champion >= 0:
            leader = self.ranked(leader, np.array([champion]), 1)
        return int(leader[0]) if len(leader) else None

    def ranked(self, ordered: Integers, others: Integers, size: int) -> Integers:
        """The best `size` rows, best first."""
        return select(ordered, others, self.archive.values, size)

    def violation(self, row: int) -> tuple[float, float]:
        """The total, which is 0 for a feasible point, and the largest."""
        return 0.0, 0.0

    def stalled(self) -> bool:
        """Note any progress, and say whether the population has run out of patience."""
        course = self.course
        if not len(self.engine.population):
            return False
        leading, goal = self._race()
        if -math.inf < leading < course.bar:
            gap = leading - goal
            catching_up = defaults.CATCHING_UP * gap if 0 < gap < math.inf else 0.0
            course.bar = leading - max(defaults.ROUNDING * abs(leading), catching_up)
            course.progressed = self.archive.evaluated
        idle = self.archive.evaluated - course.progressed
        if self.settings.polish and not len(self.integers):
            # The longer a population has gained, the rarer its leaps, and the more it has to lose.
            return idle > max(self.patience, course.progressed - self.engine.partition.origin)
        return idle > self.patience

    def _race(self) -> tuple[float, float]:
        """The value of the population's leader, and the one that it has to catch up with."""
        values, champion = self.archive.values, self.course.champion
        leading = values.item(self.engine.population.item(0))
        return leading, values.item(champion) if champion >= 0 else leading

    def _set_aside(self, rows: Integers) -> None:
        self._crown(rows)
        self.course.progressed += len(rows)  # They cost the population no patience.

    def _crown(self, rows: Integers) -> None:
        course = self.course
        if len(rows):
            holder = np.array([course.champion]) if course.champion >= 0 else NO_ROWS
            course.champion = int(self.ranked(holder, rows, 1)[0])

    def _restart(self) -> None:
        course, engine = self.course, self.engine
        self._crown(engine.population[:1])
        course.restarts += 1
        course.bar, course.progressed = math.inf, self.archive.evaluated
        engine.restart(uniform_points(engine.box, self.whole, engine.size, new_stream(engine.rng)))

    def state(self) -> State:
        engine, evaluations = self.engine, self.evaluations
        return State(
            self.settings,
            replace(self.course),
            dict(engine.rng.bit_generator.state),
            engine.partition.origin,
            engine.partition.tree.first,
            engine.box,
            evaluations.points,
            evaluations.values,
            untold(evaluations),
            engine.population,
            engine.box[:0] if engine.start is None else engine.start,
            engine.partition.tree.also,
            engine.box[:0],
            NO_VIOLATIONS,
        )

    def restore(self, state: State) -> None:
        """Turn a new search into the one whose state this is."""
        engine = self.engine
        self.course = replace(state.course)
        engine.rng.bit_generator.state = state.rng
        told = np.delete(enter_distinct(self.evaluations, state.points), state.pending)
        self.evaluations.record(told, state.values[told])
        engine.population = state.population
        engine.start = state.start if len(state.start) else None
        tree = DensityTree(engine.lower, engine.upper, state.tree_first, state.tree_also)
        engine.partition.origin, engine.partition.tree = state.origin, tree


def untold(archive: Archive) -> Integers:
    return NO_ROWS if archive.evaluated == archive.count else np.flatnonzero(~archive.told)


def enter_distinct(archive: Archive, points: Floats) -> Integers:
    rows = archive.enter(points)
    if len(archive) != len(points):
        raise ValueError("a point occurs twice")
    return rows
