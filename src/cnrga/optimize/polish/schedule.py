"""When the polish takes a turn, and how far it goes. docs/mixed-problems.md has the rules.

A polish is known by the row where it began and by its limit of points. To continue one, after a
pause or from a checkpoint, we start it again: it finds its earlier values in the archive.
No turn depends on the budget, so a run that is extended equals one that was long from the start.
"""

from collections.abc import Callable

import numpy as np

from cnrga.ga.archive import EMPTY
from cnrga.optimize.polish import refinement
from cnrga.optimize.polish.descent import LocalProblem
from cnrga.optimize.search.core import Search
from cnrga.partition.sampler import NO_ROWS
from cnrga.support.arrays import Floats

DURING_TURN = -1  # The value of `Progress.turn_ended` while the polish runs.
GRADIENTS = 12
LIMIT_GROWTH = 4  # With each further turn of a polish that the GA has not overtaken.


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


def has_turn(search: Search) -> bool:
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
        due = max(40 * continuous, earned * continuous / (continuous + integers))
    else:
        since, due = max(origin, progress.turn_ended), 20 * continuous + 5 * integers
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
    start = refinement.feasible_near(problem, leader, search.integers) if is_outside else leader
    try:
        if start is not None:
            refinement.refine(problem, start, search.integers)
        progress.polish_limit = 0
    except _Pause:
        if is_opening:
            progress.polish_limit = 0
    best = search.ranked(NO_ROWS, np.array([*seen] or [row]), 1)
    progress.polished_to, progress.turn_ended = int(best[0]), search.archive.evaluated
    # Only a converged point joins the population. The GA would improve any other by a hair, and
    # the polish would then begin anew and lose what the solver has learnt.
    if not progress.polish_limit and progress.polished_from >= ga.partition.origin:
        ga.population = search.ranked(ga.population, np.setdiff1d(best, ga.population), ga.size)
