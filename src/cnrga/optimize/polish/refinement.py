"""What the polish does with a point. It draws no random numbers, so it can be played again."""

from itertools import cycle, product
from math import inf

from cnrga.optimize.polish.descent import Descent, Found, Task
from cnrga.support.arrays import Floats, Integers

MARGINS = (1e-12, 1e-9, 1e-6)  # Each is tried if the one before it ended outside the constraints.


def refine(task: Task, start: Floats, integers: Integers) -> None:
    """Descend. Then move each integer by one, and keep the move if a new descent gets lower.

    The GA seldom finds such a move, as it pays only once the other variables have followed.
    """
    descent = Descent(task, start, MARGINS[0], central=False).run()
    moves, failures = list(product(integers.tolist(), (-1, 1))), 0
    for j, step in cycle(moves):
        failures += 1
        while (other := _neighbour(task, descent.best, j, step)) and other.beats(descent.best):
            descent, failures, step = other, 0, 2 * step
        if failures == len(moves):
            break
    _to_the_bottom(task, descent)


def _neighbour(task: Task, best: Found, j: int, step: int) -> Descent | None:
    moved, (violation, value) = best.point.copy(), best.standing
    moved[j] += step
    if not task.box[0, j] <= moved[j] <= task.box[1, j]:
        return None
    return Descent(task, moved, MARGINS[1], central=False).run(inf if violation else value)


def _to_the_bottom(task: Task, descent: Descent) -> None:
    """A solver that has stopped often goes on when it starts afresh."""
    best, margins = descent.best, list(MARGINS)
    while True:
        if outside := descent.last.standing[0] > 0:
            del margins[0]
        if not margins:
            return
        start = descent.last if outside else best
        descent = Descent(task, start.point, margins[0], central=True).run()
        if descent.beats(best):
            best = descent.best
        elif not descent.last.standing[0]:
            return
