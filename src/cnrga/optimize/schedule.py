"""Whose turn it is: the GA's, the polish's or CMA-ES's.

No turn depends on the budget, so a run that is extended equals one that was long from the start.
The numbers were chosen on BBOB instances from 101 up, which no reported result uses.
"""

import numpy as np

from cnrga.optimize.search import Polish, Search, Turn

GRADIENTS = 12  # The length of a polish's first turn.
GROWTH = 4  # Of that length, after each turn that was too short to converge.
# The evaluations between two turns of the polish, for each continuous variable or integer.
WAIT, LONGEST_WAIT, FIRST_WAIT_PER_INTEGER = 20, 200, 5
LEAP = 0.02  # A move by a smaller share of every range stays in the same valley.

HEAD_START = 100  # The evaluations for each variable before CMA-ES joins the race.
WARM_UP = 25  # The generations before which its first run cannot trail.
OPTIMISM = 20  # That run promises to gain its spread this many times, divided by D.
PATIENCE = 3  # A new valley gives the others the lead, until the run is this many times as old.


def open_with_polish(search: Search, has_x0: bool) -> None:
    """Give a turn to the first generation, so that even the smallest budget has a polish.

    It begins at x0, and is then long: a good guess is worth following to its end. Otherwise it
    begins at the best point, and is never continued, since the GA soon finds a better start.
    """
    search.race.due = HEAD_START * len(search.continuous)
    if has_x0:
        search.turn, search.polish = Turn.POLISH, Polish(0, GROWTH**2 * _first_limit(search))
    else:
        search.turn = Turn.OPENING
        search.polish.limit = GRADIENTS * (len(search.continuous) + 1)


def next_turn(search: Search) -> Turn:
    """A turn that was cut short goes on. Any other hands `search.turn` back to the GA."""
    if not (search.settings.polish and len(search.ga.population)):
        return Turn.GA
    if search.turn is Turn.GA:
        if search.has_race and search.archive.evaluated >= search.race.due:
            search.turn = Turn.CMA
        elif polish := _polish_due(search):
            search.turn, search.polish = Turn.POLISH, polish
    return search.turn


def end_turn_of_cma(search: Search, least: float, median: float, has_best: bool) -> None:
    """Judge CMA-ES by its latest generation, and leave the others their share before the next."""
    race, best, dimension = search.race, search.best or 0, len(search.continuous)
    if has_best or race.valley < 0 or not _are_near(search, race.valley, best):
        race.valley, race.claim = best, 0 if has_best else PATIENCE * best
    is_first = not race.doublings
    promise = least - OPTIMISM / dimension * (median - least) if is_first else least
    if not promise > search.archive.values.item(best):  # It leads. Without a value, this is NaN.
        share = 0.9
    elif search.archive.evaluated > race.claim or (is_first and race.generations < WARM_UP):
        share = min(max(0.5, 1 - 3 / dimension), 0.9)  # Nobody leads.
    else:
        share = max(0.05, 1 / dimension)
    race.due += round(search.cma_size / share)
    search.turn = Turn.GA


def _polish_due(search: Search) -> Polish | None:
    last, is_overtaken = search.polish, _is_overtaken(search)
    if not _has_waited(search, is_overtaken) and not search.stalled():
        return None
    if last.is_paused and not is_overtaken:
        return Polish(last.start, GROWTH * last.limit)
    if not is_overtaken and _has_had_turn(search):
        return None  # It has converged, and the GA has nothing better.
    # A GA that creeps along a valley overtakes every short polish, so the next one is longer.
    leader = int(search.ga.population[0])
    has_crept = last.is_paused and _are_near(search, last.best, leader)
    return Polish(leader, GROWTH * last.limit if has_crept else _first_limit(search))


def _are_near(search: Search, row: int, other: int) -> bool:
    points, (lower, upper) = search.archive.points, search.ga.box
    with np.errstate(all="ignore"):
        return bool((abs(points[row] - points[other]) <= LEAP * upper - LEAP * lower).all())


def _first_limit(search: Search) -> int:
    """A dozen gradients, and as many again for each integer."""
    return GRADIENTS * (len(search.continuous) + 1) * (1 + len(search.integers))


def _has_had_turn(search: Search) -> bool:
    """Whether a polish has begun since the last restart."""
    return search.polish.start >= search.ga.partition.origin


def _is_overtaken(search: Search) -> bool:
    """Whether the population's best point is better than the last polish's."""
    polished, leader = search.polish.best, search.ga.population[:1]
    return polished < 0 or bool(search.ranked(np.array([polished]), leader, 1)[0] != polished)


def _has_waited(search: Search, is_overtaken: bool) -> bool:
    """Whether the others have made the evaluations that are due before the polish's next turn."""
    last, origin = search.polish, search.ga.partition.origin
    continuous, integers = len(search.continuous), len(search.integers)
    if _has_had_turn(search):
        # A GA that has overtaken the polish is the better search here, and gets more time.
        earned = 2 * (last.ended - origin) if is_overtaken else last.start - origin
        due = max(WAIT * continuous, earned * continuous / (continuous + integers))
    else:
        due = WAIT * continuous + FIRST_WAIT_PER_INTEGER * integers
    # With integers the polish costs more: it makes a whole descent for each of their moves.
    due = 4 * due if integers else min(due, LONGEST_WAIT * continuous)
    return search.archive.evaluated - max(origin, last.ended) >= due
