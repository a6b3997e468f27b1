"""The one loop through which every algorithm spends its budget."""

from collections.abc import Callable
from typing import Protocol

import numpy as np

from cnrga.support.arrays import Floats


class Algorithm(Protocol):
    def ask(self) -> Floats:
        """The next points to evaluate, (n, D). No rows means that the search has ended."""

    def tell(self, points: Floats, values: Floats, /) -> object:
        """Take the values of the points of the last `ask`."""


def spend(algorithm: Algorithm, problem: Callable[[Floats], Floats], budget: int) -> Floats:
    """Every value evaluated, in order: at most `budget` of them."""
    values = np.empty(budget)
    spent = 0
    while spent < budget and len(points := algorithm.ask()):
        affordable = points[: budget - spent]
        batch = problem(affordable)
        values[spent : spent + len(affordable)] = batch
        spent += len(affordable)
        if len(affordable) == len(points):
            algorithm.tell(points, batch)
    return values[:spent]
