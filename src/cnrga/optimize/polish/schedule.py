"""The turns of the polish, and how it draws on the archive.

A polish is known by the row where it began and by how far it may go. To continue one, after a
pause or from a checkpoint, we start it again: it finds its earlier values in the archive.
No turn depends on the budget, so a run that is extended equals one that was long from the start.
"""

from collections.abc import Callable

import numpy as np

from cnrga.ga.archive import EMPTY
from cnrga.optimize import defaults
from cnrga.optimize.polish import refinement
from cnrga.optimize.polish.descent import Task
from cnrga.optimize.search.core import Search
from cnrga.partition.sampler import NO_ROWS
from cnrga.support.arrays import Floats

DURING_TURN = -1


class _Pause(Exception):
    """The polish has gone as far as this turn lets it."""


def widest_batch(search: Search) -> int:
    return 2 * len(search.continuous) if search.settings.polish else 0


def has_turn(search: Search) -> bool:
    """Whether the polish goes next. If so, the course says from where and how far."""
    course, engine = search.course, search.engine
    if course.turn_ended == DURING_TURN:
        return True
    if not len(engine.population):
        return False
    origin, leader = engine.partition.origin, int(engine.population[0])
    is_first = course.polished_from < origin  # For this population.
    overtaken = leader != course.polished_to and (
        course.polished_to < 0
        or search.ranked(np.array([course.polished_to]), np.array([leader]), 1)[0] == leader
    )
    age = 0 if is_first else course.turn_ended - origin
    counts = len(search.continuous), len(search.integers)
    waited = search.archive.evaluated - origin - age
    merit = age if overtaken else (course.polished_from - origin) / 2
    if waited < defaults.wait(*counts, age, merit) and not search.stalled():
        return False
    if course.reach and not overtaken:
        course.reach *= defaults.REACH_GROWTH
    elif overtaken or is_first:
        course.polished_from, course.reach = leader, defaults.reach(*counts)
    else:
        return False
    course.turn_ended = DURING_TURN
    return True


def take_turn(search: Search, spend: Callable[[Floats], None]) -> None:
    """`spend` evaluates new points, and tells them aside."""
    course, engine, evaluations = search.course, search.engine, search.evaluations
    seen: set[int] = set()

    def values_of(points: Floats) -> Floats:
        if len(seen) > course.reach:
            raise _Pause
        if EMPTY in (rows := evaluations.find(points)):
            spend(np.array([*dict.fromkeys(map(tuple, points[rows == EMPTY].tolist()))]))
            rows = evaluations.find(points)
        seen.update(search.archive.find(points).tolist())
        return evaluations.values[rows]

    task = Task(values_of, search.constraints, engine.box, search.continuous)
    start = search.archive.points[course.polished_from].copy()
    try:
        refinement.refine(task, start, search.integers)
        course.reach = 0
    except _Pause:
        pass
    best = search.ranked(NO_ROWS, np.array([*seen]), 1)
    course.polished_to, course.turn_ended = int(best[0]), search.archive.evaluated
    # Any sooner, the GA would overtake by a hair, and the solver would lose what it has learnt.
    if not course.reach and course.polished_from >= engine.partition.origin:
        engine.population = search.ranked(
            engine.population, np.setdiff1d(best, engine.population), engine.size
        )
