"""The polish: local solvers take turns with the GA.

`begin_turn_if_due` decides when, and `refine` how.
A polish is known by the row where it began and by its limit of points. To continue one, after a
pause or from a checkpoint, we start it again: it finds its earlier values in the archive.
No turn depends on the budget, so a run that is extended equals one that was long from the start.
"""

from collections.abc import Callable
from itertools import cycle, product
from math import inf

import numpy as np

from cnrga.ga.archive import EMPTY
from cnrga.optimize.constraints import TOTAL
from cnrga.optimize.descent import Descent, LocalProblem, ScoredPoint
from cnrga.optimize.search import Search
from cnrga.partition.sampler import NO_ROWS
from cnrga.support.arrays import Floats, Integers

DURING_TURN = -1  # The value of `Progress.turn_ended` while the polish runs.
GRADIENTS = 12  # The length of a first turn.
# The least evaluations that the GA makes before a turn, for each continuous variable and integer.
WAIT, FIRST_WAIT_PER_INTEGER = 20, 5
LIMIT_GROWTH = 4  # With each further turn of a polish that the GA has not overtaken.

MARGINS = (1e-12, 1e-9, 1e-6)  # How far to tighten the constraints: further after each miss.


class _Pause(Exception):
    """The polish has gone as far as this turn lets it."""


def largest_batch(search: Search) -> int:
    """The most points evaluated at once: a generation, or a gradient by central differences."""
    return max(search.ga.size, 2 * len(search.continuous) if search.settings.polish else 0)


def schedule_opening(search: Search, has_x0: bool) -> None:
    """Give a turn to the first generation, so that even the smallest budget has a polish.

    It begins at x0, and is then long: a good guess is worth following to its end. Otherwise it
    begins at the best point, and is never continued, since the GA soon finds a better start.
    """
    search.progress.turn_ended = DURING_TURN
    if has_x0:
        search.progress.polished_from = 0
        search.progress.polish_limit = LIMIT_GROWTH**2 * _first_limit(search)
    else:
        search.progress.polish_limit = GRADIENTS * (len(search.continuous) + 1)


def begin_turn_if_due(search: Search) -> bool:
    """Whether the polish goes next. If so, `search.progress` then says from where and how far."""
    progress, population = search.progress, search.ga.population
    if not len(population):
        return False
    if progress.turn_ended == DURING_TURN:
        return True
    is_overtaken = _is_overtaken(search)
    if not _has_waited(search, is_overtaken) and not search.stalled():
        return False
    if progress.polish_limit and not is_overtaken:
        progress.polish_limit *= LIMIT_GROWTH
    elif is_overtaken or not _has_had_turn(search):
        progress.polish_limit = _first_limit(search)
        progress.polished_from = int(population[0])
    else:
        return False  # It has converged, and the GA has nothing better.
    progress.turn_ended = DURING_TURN
    return True


def _first_limit(search: Search) -> int:
    """A dozen gradients, and as many again for each integer."""
    return GRADIENTS * (len(search.continuous) + 1) * (1 + len(search.integers))


def _has_had_turn(search: Search) -> bool:
    """Whether a polish has begun since the last restart."""
    return search.progress.polished_from >= search.ga.partition.origin


def _is_overtaken(search: Search) -> bool:
    """Whether the population's best point is better than the last polish's."""
    polished, leader = search.progress.polished_to, search.ga.population[:1]
    return polished < 0 or bool(search.ranked(np.array([polished]), leader, 1)[0] != polished)


def _has_waited(search: Search, is_overtaken: bool) -> bool:
    """Whether the GA has made the evaluations that are due to it before the next turn."""
    progress, origin = search.progress, search.ga.partition.origin
    continuous, integers = len(search.continuous), len(search.integers)
    if _has_had_turn(search):
        # A GA that has overtaken the polish is the better search here, and gets more time.
        since, age = progress.turn_ended, progress.turn_ended - origin
        earned = 2 * age if is_overtaken else progress.polished_from - origin
        due = max(WAIT * continuous, earned * continuous / (continuous + integers))
    else:
        since = max(origin, progress.turn_ended)
        due = WAIT * continuous + FIRST_WAIT_PER_INTEGER * integers
    if integers:  # The polish then costs more: it makes a whole descent for each integer move.
        due *= 4
    return search.archive.evaluated - since >= due


def take_turn(search: Search, spend: Callable[[Floats], None]) -> None:
    """Polish up to the limit. `spend` evaluates new points and tells their values to the search."""
    progress, ga, evaluations = search.progress, search.ga, search.evaluations
    seen: set[int] = set()

    def values_of(points: Floats) -> Floats:
        if len(seen) > progress.polish_limit:
            raise _Pause
        if EMPTY in (rows := evaluations.find(points)):
            spend(np.array([*dict.fromkeys(map(tuple, points[rows == EMPTY].tolist()))]))
            rows = evaluations.find(points)
        seen.update(search.archive.find(points).tolist())
        return evaluations.values[rows]

    problem = LocalProblem(values_of, search.constraints, ga.box, search.continuous)
    is_opening = progress.polished_from < 0
    row = int(ga.population[0]) if is_opening else progress.polished_from
    leader, is_outside = search.archive.points[row].copy(), search.violation(row)[0] > 0
    start = feasible_near(problem, leader, search.integers) if is_outside else leader
    try:
        if start is not None:
            refine(problem, start, search.integers)
        progress.polish_limit = 0
    except _Pause:
        if is_opening:  # It is never continued.
            progress.polish_limit = 0
    best = search.ranked(NO_ROWS, np.array([*seen] or [row]), 1)
    progress.polished_to, progress.turn_ended = int(best[0]), search.archive.evaluated
    # Only a converged point joins the population. The GA would improve any other by a hair, and
    # the polish would then begin anew and lose what the solver has learnt.
    if not progress.polish_limit and progress.polished_from >= ga.partition.origin:
        ga.population = search.ranked(ga.population, np.setdiff1d(best, ga.population), ga.size)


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
    No random number is drawn, so a polish can be replayed.
    """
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
