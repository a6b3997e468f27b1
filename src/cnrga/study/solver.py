"""An optimiser in SciPy's style, which calls the function itself, as an algorithm of a study."""

import threading
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from cnrga.study.loop import Evaluate
from cnrga.support.arrays import Floats
from cnrga.support.callables import load_callable


class BudgetSpent(BaseException):
    """Ends the solver. It is no `Exception`, so that a solver's usual handlers let it pass."""


class Solver:
    """`solver(f, lower, upper, budget, rng, **settings)`, called until the budget is spent."""

    def __init__(
        self,
        lower: Floats,
        upper: Floats,
        start: Floats,
        budget: int,
        rng: np.random.Generator,
        /,
        solver: str,
        **settings: Any,
    ) -> None:
        self.lower, self.upper, self.budget, self.rng = lower, upper, budget, rng
        self.name, self.solver, self.settings = solver, load_callable(solver), settings

    def spend(self, problem: Evaluate) -> Floats:
        """Every value evaluated, in order."""
        values: list[float] = []
        calls = 0
        one_at_a_time = threading.Lock()  # The solver may have threads.

        def f(x: ArrayLike) -> float:
            nonlocal calls
            with one_at_a_time:
                if len(values) == self.budget:
                    raise BudgetSpent
                calls += 1
                values.append(float(problem(self._one_point(x))[0]))
                return values[-1]

        last_share = 0
        while (left := self.budget - len(values)) > 0:
            calls = 0
            try:
                with suppress(BudgetSpent):
                    bounds = self.lower.copy(), self.upper.copy()
                    self.solver(f, *bounds, left, self.rng, **self.settings)
            except Exception:
                refuses_the_rest = not calls and left < last_share
                stumbles_over_the_stop = len(values) == self.budget
                if not (refuses_the_rest or stumbles_over_the_stop):
                    raise
            if not values:
                raise ValueError(f"the solver {self.name} returned without calling f")
            if not (last_share := left - (self.budget - len(values))):
                break  # The rest is too little for it, such as less than its population.
        return np.array(values)

    def _one_point(self, x: ArrayLike) -> Floats:
        point = np.asarray(x, float)
        if point.shape != self.lower.shape:
            raise ValueError(
                f"the solver {self.name} must call f with one point, of shape {self.lower.shape}, "
                f"not with an array of shape {point.shape}"
            )
        return point[None]
