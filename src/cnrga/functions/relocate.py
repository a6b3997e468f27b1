"""A problem with its optimum moved, its axes turned, or both. Box and optimal value stay.

Each run draws another shift or rotation, which is the same for all algorithms.
"""

from dataclasses import replace

import numpy as np

from cnrga.functions.problem import Problem
from cnrga.functions.transforms import multiply, orthogonal_matrix
from cnrga.support.arrays import Floats

MARGIN = 0.1  # As in CEC 2005, the optimum lands in the middle 80% of each range.


def shifted_anew(problem: Problem, rng: np.random.Generator) -> Problem:
    return _relocate(problem, "shifted-anew", _shift(problem, rng), None)


def rotated_anew(problem: Problem, rng: np.random.Generator) -> Problem:
    return _relocate(problem, "rotated-anew", None, orthogonal_matrix(problem.dimension, rng))


def shifted_rotated_anew(problem: Problem, rng: np.random.Generator) -> Problem:
    place, turn = _shift(problem, rng), orthogonal_matrix(problem.dimension, rng)
    return _relocate(problem, "shifted-rotated-anew", place, turn)


def _relocate(problem: Problem, how: str, place: Floats | None, turn: Floats | None) -> Problem:
    """g(x) = f(x* + (x - place) turn), where x* minimises f; no `place` means x* itself."""
    minimiser = problem.minimiser
    if minimiser is None:
        raise ValueError(
            f"{problem.title} cannot be shifted or rotated: the place of its optimum is not known. "
            "A function of your own states it as optimum_at"
        )
    target = minimiser if place is None else place

    def formula(points: Floats) -> Floats:
        offsets = points - target
        moved = minimiser + (offsets if turn is None else multiply(offsets, turn))
        values = problem(moved)
        # Beyond its box a function may fall below its optimum, as Schwefel 2.26 does. So no
        # point out there counts as better than the nearest one inside.
        nearest = np.clip(moved, problem.lower, problem.upper)
        if (outside := (nearest != moved).any(axis=1)).any():
            values[outside] = np.maximum(values[outside], problem(nearest[outside]))
        return values

    key, title = f"{problem.key}-{how}", f"{problem.title}, {how}"
    return replace(problem, key=key, title=title, formula=formula, minimiser=target)


def _shift(problem: Problem, rng: np.random.Generator) -> Floats:
    fractions = rng.uniform(MARGIN, 1 - MARGIN, problem.dimension)
    return problem.lower + fractions * (problem.upper - problem.lower)
