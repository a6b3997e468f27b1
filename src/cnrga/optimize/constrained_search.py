"""A search under constraints. Infeasible points guide the GA, and never reach the objective."""

import math

import numpy as np

from cnrga.ga.archive import EMPTY, Archive
from cnrga.optimize.arguments import points_that_fit
from cnrga.optimize.constraints import TOTAL, Constraints
from cnrga.optimize.search import Search, Settings, State, enter_distinct
from cnrga.support.arrays import Floats, Integers

MOST_GENERATIONS = 20  # One `ask` breeds at most this many, to collect enough feasible points.
MOST_GENES = 2**25  # Those of the infeasible points that any run may keep: a quarter of a GB.


class ConstrainedSearch(Search):
    """Points rank by their total violation, and then by their value (Deb 2000).

    An infeasible point gets an infinite value at once. A feasible one waits for `ask`.
    """

    def __init__(
        self, box: Floats, settings: Settings, rng: np.random.Generator, constraints: Constraints
    ) -> None:
        super().__init__(box, settings, rng, constraints)
        self.evaluations = Archive(box.shape[1], self.archive.expected)
        self.violations = np.empty((0, 2))  # Of each row; only the first `checked` are filled in.
        self.checked = self.rejected = 0  # The numbers of rows checked, and found infeasible.
        self.waiting: list[int] = []  # The feasible rows that `ask` has not handed out yet.

    def ask(self) -> Floats:
        """As many feasible points as the population has, unless they are hard to find."""
        self._check_new_rows()
        size = self.ga.size
        for generation in range(MOST_GENERATIONS):
            if len(self.waiting) >= size or self._reason_to_give_up():
                break
            if generation and self.stalled():  # Have the waiting points evaluated before a restart.
                break
            children = super().ask()
            if self.constraints.among_integers and len(children):
                self.archive.enter(self.constraints.rebalanced(children, self.ga.rng))
            self._check_new_rows()
        points = self.archive.points[self.waiting[:size]]
        self.evaluations.enter(points)
        del self.waiting[:size]
        return points

    def tell(self, points: Floats, values: Floats) -> None:
        self._select(self._record(points, values))

    def tell_aside(self, points: Floats, values: Floats) -> None:
        self._note_aside(self._record(points, values))

    @property
    def stop_reason(self) -> str | None:
        return None if self.waiting else self._reason_to_give_up()

    def ranked(self, ordered: Integers, others: Integers, size: int) -> Integers:
        rows = np.concatenate([ordered, others])
        values = self.archive.values[rows]
        values = np.where(np.isfinite(values), values, np.inf)
        return rows[np.lexsort((rows, values, self.violations[rows, TOTAL]))[:size]]

    def violation(self, row: int) -> tuple[float, float]:
        total, largest = self.violations[row].tolist()
        return total, largest

    def state(self) -> State:
        candidates, violations = self.archive.points, self.violations[: self.checked]
        return super().state()._replace(candidates=candidates, violations=violations)

    def restore(self, state: State) -> None:
        super().restore(state)
        enter_distinct(self.archive, state.candidates)
        self._store_violations(state.violations)
        if EMPTY in (rows := self.archive.find(self.evaluations.points)):
            raise ValueError("an evaluated point is not among its candidates")
        told = self.evaluations.told
        self.archive.record(rows[told], self.evaluations.values[told])
        self._stop_waiting(rows)

    def _reason_to_give_up(self) -> str | None:
        """The infeasible points are limited, so that a run ends however few are feasible."""
        dimension, feasible = len(self.ga.lower), self.archive.evaluated - self.rejected
        at_first = min(5000 * len(self.ga.free), max(MOST_GENES // dimension, self.settings.budget))
        allowed = min(at_first + 100 * feasible, points_that_fit(dimension) / 4)
        return super().stop_reason or ("constraints" if self.rejected > allowed else None)

    def _leader_and_target(self) -> tuple[float, float]:
        """While no member is feasible, progress means a smaller violation."""
        total, _ = self.violation(self.ga.population[0])
        return (total, 0.0) if total else super()._leader_and_target()

    def _check_new_rows(self) -> None:
        """If a constraint raises, the rows stay unchecked, and the next call tries them again."""
        if self.checked < self.archive.count:
            points = self.archive.points[self.checked :]
            self._select(self._store_violations(self.constraints.violations(points)))

    def _store_violations(self, violations: Floats) -> Integers:
        """Store the violations of the next unchecked rows, and return the infeasible rows."""
        rows = self.checked + np.arange(len(violations))
        if len(self.violations) < self.archive.count:
            self.violations = np.resize(self.violations, (2 * self.archive.count, 2))
        self.violations[rows], feasible = violations, violations[:, TOTAL] == 0
        self.checked += len(rows)
        self.waiting += rows[feasible].tolist()
        self.rejected += len(rows) - int(feasible.sum())
        return self.archive.record(rows[~feasible], np.full(len(rows), np.inf))

    def _record(self, points: Floats, values: Floats) -> Integers:
        """Store the values, and return the rows that had none before."""
        self._check_new_rows()
        unknown = dict.fromkeys(map(tuple, points[self.archive.find(points) == EMPTY].tolist()))
        violations = self.constraints.violations(np.array([*unknown])) if unknown else None
        rows = self.archive.enter(points)
        rejected = rows[:0] if violations is None else self._store_violations(violations)
        self.evaluations.record(self.evaluations.enter(points), values)
        self._stop_waiting(rows)
        return np.concatenate([rejected, self.archive.record(rows, values)])

    def _stop_waiting(self, rows: Integers) -> None:
        taken = set(rows.tolist())
        self.waiting = [row for row in self.waiting if row not in taken]

    def _select(self, rows: Integers) -> None:
        """Rows from before the last restart would undo it, so they can only become the champion."""
        ga, old = self.ga, rows < self.ga.partition.origin
        self._update_champion(rows[old])
        was_feasible = self._leader_is_feasible()
        ga.population = self.ranked(ga.population, rows[~old], ga.size)
        if self._leader_is_feasible() and not was_feasible:
            self.progress.progress_threshold = math.inf  # Values replace violations as the measure.

    def _leader_is_feasible(self) -> bool:
        return any(self.violations[self.ga.population[:1], TOTAL] == 0)
