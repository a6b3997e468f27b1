"""A guard for a user's function of many points."""

from collections.abc import Callable

import numpy as np

from cnrga.support.arrays import Floats


class RowGuard:
    """Lets no square batch reach `evaluate` until one of another shape has passed.

    On a square batch, a function that takes its points from the columns would give wrong values
    of the right shape. On any other, `evaluate` must raise an error for their number.
    So the batch's first point goes ahead alone. With `evaluate_again`, it is then evaluated with
    the others too, since the last bits of a matrix product depend on the number of rows.
    """

    def __init__(self, evaluate: Callable[[Floats], Floats], evaluate_again: bool = False) -> None:
        self.evaluate, self.evaluate_again, self.takes_rows = evaluate, evaluate_again, False

    def __call__(self, points: Floats) -> Floats:
        count, dimension = points.shape
        if count == dimension > 1 and not self.takes_rows:
            first = self(points[:1])
            if not self.evaluate_again:
                return np.concatenate([first, self(points[1:])])
        values = self.evaluate(points)
        self.takes_rows = True
        return values
