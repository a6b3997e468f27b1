"""A search under constraints. Infeasible points guide the GA, and never reach the objective."""

import math

import numpy as np

from cnrga.ga.archive import EMPTY, Archive
from cnrga.optimize import defaults
from cnrga.optimize.constraints.violations import TOTAL, Constraints
from cnrga.optimize.search.core import Search, enter_distinct
from cnrga.optimize.search.state import Settings, State
from cnrga.support.arrays import Floats, Integers

ROUNDS = 20  # With a feasible point in hand, `ask` breeds this often to fill the generation.


class ConstrainedSearch(Search):
    """Points rank by their total violation, and then by their value (Deb 2000).

    An infeasible one is told as infinite at once. A feasible one waits until `ask` hands it out.
    """

    def __init__(
        self, box: Floats, settings: Settings, rng: np.random.Generator, constraints: Constraints
    ) -> None:
        super().__init__(box, settings, rng, constraints)
        self.evaluations = Archive(box.shape[1], self.archive.expected)
        self.violations, self.checked = np.empty((0, 2)), 0  # So many rows have theirs.
        self.rejected = 0
        self.waiting: list[int] = []

    def ask(self) -> Floats:
        """As many feasible points as the population has, unless they are hard to find."""
        self._check()
        size, rounds = self.engine.size, 0
        while len(self.waiting) < size and rounds < ROUNDS and not self._limit():
            if rounds and self.stalled():
                break
            super().ask()
            self._check()
            rounds += 1
        points = self.archive.points[self.waiting[:size]]
        self.evaluations.enter(points)
        del self.waiting[:size]
        return points

    def tell(self, points: Floats, values: Floats) -> None:
        self._admit(self._record(points, values))

    def tell_aside(self, points: Floats, values: Floats) -> None:
        self._set_aside(self._record(points, values))

    @property
    def end(self) -> str | None:
        return None if self.waiting else self._limit()

    def ranked(self, ordered: Integers, others: Integers, size: int) -> Integers:
        rows = np.concatenate([ordered, others])
        values = self.archive.values[rows]
        standing = np.where(np.isfinite(values), values, np.inf)
        return rows[np.lexsort((rows, standing, self.violations[rows, TOTAL]))[:size]]

    def violation(self, row: int) -> tuple[float, float]:
        total, largest = self.violations[row].tolist()
        return total, largest

    def state(self) -> State:
        candidates, violations = self.archive.points, self.violations[: self.checked]
        return super().state()._replace(candidates=candidates, violations=violations)

    def restore(self, state: State) -> None:
        super().restore(state)
        enter_distinct(self.archive, state.candidates)
        self._note(state.violations)
        if EMPTY in (rows := self.archive.find(self.evaluations.points)):
            raise ValueError("an evaluated point is not among its candidates")
        told = self.evaluations.told
        self.archive.record(rows[told], self.evaluations.values[told])
        self._stop_waiting(rows)

    def _limit(self) -> str | None:
        allowed = defaults.rejections(self.archive.evaluated - self.rejected, len(self.engine.free))
        return super().end or ("constraints" if self.rejected > allowed else None)

    def _race(self) -> tuple[float, float]:
        total, _ = self.violation(self.engine.population[0])
        return (total, 0.0) if total else super()._race()

    def _check(self) -> None:
        """Hold the new rows to the constraints. If one raises, the next call tries them again."""
        if self.checked < self.archive.count:
            points = self.archive.points[self.checked :]
            self._admit(self._note(self.constraints.violations(points)))

    def _note(self, violations: Floats) -> Integers:
        """Store those of the next rows, and return the rows that are infeasible."""
        rows = self.checked + np.arange(len(violations))
        if len(self.violations) < self.archive.count:
            self.violations = np.resize(self.violations, (2 * self.archive.count, 2))
        self.violations[rows], feasible = violations, violations[:, TOTAL] == 0
        self.checked += len(rows)
        self.waiting += rows[feasible].tolist()
        self.rejected += len(rows) - int(feasible.sum())
        return self.archive.record(rows[~feasible], np.full(len(rows), np.inf))

    def _record(self, points: Floats, values: Floats) -> Integers:
        """Store the values, and return the rows that are told by that."""
        self._check()
        unknown = dict.fromkeys(map(tuple, points[self.archive.find(points) == EMPTY].tolist()))
        violations = self.constraints.violations(np.array([*unknown])) if unknown else None
        rows = self.archive.enter(points)
        rejected = rows[:0] if violations is None else self._note(violations)
        self.evaluations.record(self.evaluations.enter(points), values)
        self._stop_waiting(rows)
        return np.concatenate([rejected, self.archive.record(rows, values)])

    def _stop_waiting(self, rows: Integers) -> None:
        taken = set(rows.tolist())
        self.waiting = [row for row in self.waiting if row not in taken]

    def _admit(self, rows: Integers) -> None:
        engine, late = self.engine, rows < self.engine.partition.origin
        self._crown(rows[late])  # They would draw a new population back to the old one's place.
        was_feasible = self._leads_feasibly()
        engine.population = self.ranked(engine.population, rows[~late], engine.size)
        if self._leads_feasibly() and not was_feasible:
            self.course.bar = math.inf  # It was a violation, and is now a value.

    def _leads_feasibly(self) -> bool:
        return any(self.violations[self.engine.population[:1], TOTAL] == 0)
