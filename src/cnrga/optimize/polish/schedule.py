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
LIMIT_GROWTH = 4  # With each further turn of a polish that the GA has not overtaken.


class _Pause(Exception):
    """The polish has gone as far as this turn lets it."""


def largest_batch(search: Search) -> int:
    """The most points evaluated at once: a generation, or a gradient by central differences."""
    return max(search.ga.size, 2 * len(search.continuous) if search.settings.polish else 0)


def has_turn(search: Search) -> bool:
    """Whether the polish goes next. If so, `search.progress` then says from where and how far."""
    progress, ga = search.progress, search.ga
    if progress.turn_ended == DURING_TURN:
        return True
    if not len(ga.population):
        return False
    origin, leader = ga.partition.origin, int(ga.population[0])
    is_first = progress.polished_from < origin  # For this population.
    overtaken = leader != progress.polished_to and (
        progress.polished_to < 0
        or search.ranked(np.array([progress.polished_to]), np.array([leader]), 1)[0] == leader
    )
    continuous, integers = len(search.continuous), len(search.integers)
    age = 0 if is_first else progress.turn_ended - origin  # The population's, at the last turn.
    if age:  # A GA that has overtaken the polish is the better search here, and gets more time.
        earned = 2 * age if overtaken else progress.polished_from - origin
        wait = max(40 * continuous, earned * continuous / (continuous + integers))
    else:
        wait = 20 * continuous + 5 * integers
    if integers:  # The polish then costs more: it makes a whole descent for each integer move.
        wait *= 4
    if search.archive.evaluated - origin - age < wait and not search.stalled():
        return False
    if progress.polish_limit and not overtaken:
        progress.polish_limit *= LIMIT_GROWTH
    elif overtaken or is_first:  # Start anew: a dozen gradients, and as many for each integer.
        progress.polished_from = leader
        progress.polish_limit = 12 * (continuous + 1) * (1 + integers)
    else:
        return False
    progress.turn_ended = DURING_TURN
    return True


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
    leader = search.archive.points[progress.polished_from].copy()
    is_outside = search.violation(progress.polished_from)[0] > 0
    start = refinement.feasible_near(problem, leader, search.integers) if is_outside else leader
    try:
        if start is not None:
            refinement.refine(problem, start, search.integers)
        progress.polish_limit = 0
    except _Pause:
        pass
    best = search.ranked(NO_ROWS, np.array([*seen] or [progress.polished_from]), 1)
    progress.polished_to, progress.turn_ended = int(best[0]), search.archive.evaluated
    # Only a converged point joins the population. The GA would improve any other by a hair, and
    # the polish would then begin anew and lose what the solver has learnt.
    if not progress.polish_limit and progress.polished_from >= ga.partition.origin:
        ga.population = search.ranked(ga.population, np.setdiff1d(best, ga.population), ga.size)
