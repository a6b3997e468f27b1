"""The loop through which an algorithm spends its budget, and the box that it stays in."""

from collections.abc import Callable
from typing import Protocol

import numpy as np

from cnrga.support.arrays import Floats

Evaluate = Callable[[Floats], Floats]


class Algorithm(Protocol):
    def ask(self) -> Floats:
        """The next points to evaluate, (n, D). No rows means that the search has ended."""

    def tell(self, points: Floats, values: Floats, /) -> object:
        """Take the values of the points of the last `ask`."""


def spend(algorithm: Algorithm, problem: Evaluate, budget: int) -> Floats:
    """Every value evaluated, in order: at most `budget` of them."""
    values = np.empty(budget)
    spent = 0
    while spent < budget:
        if (points := algorithm.ask()) is None:
            raise ValueError("ask must return points, of shape (n, D), but returned None")
        if not len(points):
            break
        affordable = np.asarray(points[: budget - spent], float)
        batch = problem(affordable)
        values[spent : spent + len(affordable)] = batch
        spent += len(affordable)
        if len(affordable) == len(points):
            algorithm.tell(points, batch)
    if not spent:
        raise ValueError("the algorithm asked for no point at all")
    return values[:spent]


def within(lower: Floats, upper: Floats, problem: Evaluate) -> Evaluate:
    """The problem, for which a point beyond the box moves onto it. One with NaN is the worst."""

    def evaluate(points: Floats) -> Floats:
        # The problem itself refuses a wrong shape.
        if points.shape[1:] != lower.shape or ((lower <= points) & (points <= upper)).all():
            return problem(points)
        values, valid = np.full(len(points), np.inf), ~np.isnan(points).any(axis=1)
        if valid.any():
            values[valid] = problem(points[valid].clip(lower, upper))
        return values

    return evaluate


def raised(problem: Evaluate, offset: float) -> Evaluate:
    return (lambda points: problem(points) + offset) if offset else problem
