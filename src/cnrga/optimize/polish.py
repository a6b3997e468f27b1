"""The polish: local solvers refine a point, in the turns that `schedule.py` gives them.

A polish is known by the row where it began and by its limit of points. To continue one, after a
pause or from a checkpoint, we start it again: it finds its earlier values in the archive.
"""

from itertools import cycle, product
from math import ceil, inf

import numpy as np

from cnrga.optimize.constraints import TOTAL
from cnrga.optimize.descent import Descent, Function, LocalProblem, ScoredPoint
from cnrga.optimize.search import Search, Turn
from cnrga.partition.sampler import NO_ROWS
from cnrga.support.arrays import Floats, Integers

MOST_AT_ONCE, SWEEPS = 250, 4  # Under constraints, more variables are polished in blocks.
MARGINS = (1e-12, 1e-9, 1e-6)  # How far to tighten the constraints: further after each miss.


class _Pause(Exception):
    """The polish has gone as far as this turn lets it."""


def take_turn(search: Search, values_of: Function) -> None:
    """Polish up to the limit. `values_of` evaluates the new points, and looks up the others."""
    polish, ga = search.polish, search.ga
    seen: set[int] = set()

    def up_to_limit(points: Floats) -> Floats:
        if len(seen) > polish.limit:
            raise _Pause
        values = values_of(points)
        seen.update(search.archive.find(points).tolist())
        return values

    problem = LocalProblem(up_to_limit, search.constraints, ga.box, search.continuous)
    row = int(ga.population[0]) if search.turn is Turn.OPENING else polish.start
    leader, is_outside = search.archive.points[row].copy(), search.violation(row)[0] > 0
    start = feasible_near(problem, leader, search.integers) if is_outside else leader
    try:
        if start is not None:
            refine(problem, start, search.integers)
    except _Pause:
        polish.is_paused = search.turn is not Turn.OPENING
    best = search.ranked(NO_ROWS, np.array([*seen] or [row]), 1)
    polish.best, polish.ended, search.turn = int(best[0]), search.archive.evaluated, Turn.GA
    # Only a converged point joins the population. The GA would improve any other by a hair, and
    # the polish would then begin anew and lose what the solver has learnt.
    if not polish.is_paused and polish.start >= ga.partition.origin:
        search.admit(polish.best)


class _Feasible(Exception):
    """Its argument is a feasible point."""


def feasible_near(problem: LocalProblem, start: Floats, integers: Integers) -> Floats | None:
    """A feasible point, if the polish finds one by the constraints alone, which cost no budget."""

    def distance(points: Floats) -> Floats:
        if len(points) == 1 and problem.constraints.violations(points)[0, TOTAL] == 0:
            raise _Feasible(points[0])
        with np.errstate(all="ignore"):
            shares = (points / 2 - start / 2) / (problem.box[1] / 2 - problem.box[0] / 2)
            return np.asarray(np.nansum(shares**2, axis=1))

    try:
        refine(problem._replace(values_of=distance), start, integers)
    except _Feasible as found:
        return np.asarray(found.args[0])
    return None


def refine(problem: LocalProblem, start: Floats, integers: Integers) -> None:
    """Descend. Then move each integer by one, and keep the move if a new descent gets lower.

    The GA seldom finds such a move, as it pays only once the other variables have followed.
    """
    if problem.constraints and len(problem.variables) > MOST_AT_ONCE:
        _descend_in_blocks(problem, start)
        return
    descent = Descent(problem, start, MARGINS[0], central=False).run()
    problem = problem._replace(step=descent.frame.step)
    moves, failures = list(product(integers.tolist(), (-1, 1))), 0
    for j, step in cycle(moves):
        failures += 1
        while (other := _neighbour(problem, descent.best, j, step)) and other.beats(descent.best):
            descent, failures, step = other, 0, 2 * step
        if failures == len(moves):
            break
    _descend_until_converged(problem, descent)


def _descend_in_blocks(problem: LocalProblem, point: Floats) -> None:
    """One step of SLSQP on thousands of variables would take minutes."""
    rng = np.random.default_rng(0)  # Other blocks in each sweep, and the same in a replay.
    count = ceil(len(problem.variables) / MOST_AT_ONCE)
    for _ in range(SWEEPS):
        for block in np.array_split(rng.permutation(problem.variables), count):
            part = problem._replace(variables=block)
            point = Descent(part, point, MARGINS[1], central=False).run().best.point


def _neighbour(problem: LocalProblem, best: ScoredPoint, j: int, step: int) -> Descent | None:
    moved, (violation, value) = best.point.copy(), best.score
    moved[j] += step
    if not problem.box[0, j] <= moved[j] <= problem.box[1, j]:
        return None
    return Descent(problem, moved, MARGINS[1], central=False).run(inf if violation else value)


def _descend_until_converged(problem: LocalProblem, descent: Descent) -> None:
    """A solver that has stopped often goes on when it starts afresh."""
    best, margins = descent.best, list(MARGINS)
    while True:
        if outside := descent.last.score[0] > 0:
            del margins[0]
        if not margins:
            return
        start = descent.last if outside else best
        descent = Descent(problem, start.point, margins[0], central=True).run()
        if descent.beats(best):
            best = descent.best
        elif not descent.last.score[0]:
            return
