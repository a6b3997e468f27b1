"""A user's step in place of the variant's own."""

from collections.abc import Callable
from inspect import isclass, signature
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from cnrga.ga.archive import Archive
from cnrga.ga.brood import Brood, place, revisits
from cnrga.ga.mutation import EVERY_GENE, REDRAWS, Mutation
from cnrga.support.arrays import Floats, Integers
from cnrga.support.callables import load_callable

Step = Callable[..., Any]  # `step(x, low, high, rng, **settings)`, or a class of such steps.
NUDGE = 2**20  # A move that gains nothing, in units of the last bit of the bounds.


class UserStep:
    """A function gets `settings` in each call. A class gets them once, and may keep a state."""

    def __init__(self, step: Step | str, rng: np.random.Generator, /, **settings: Any) -> None:
        given: Any = load_callable(step) if isinstance(step, str) else step
        self.name, self.rng = getattr(given, "__name__", step), rng
        self.step: Any = given(**settings) if isclass(given) else given
        self.first = 0  # The archive's row of the generation's first child.
        self.settings = {} if isclass(given) else settings
        if not callable(self.step):
            raise ValueError(
                "step must be a function or a class with __call__, or its name as module:name; "
                f"got {step!r}"
            )
        self.indices = {"child", "variable"} & signature(self.step).parameters.keys()

    def tell(self, children: Integers, population: Integers) -> None:
        """Let a step that learns know which of these rows are in the new population."""
        if hasattr(self.step, "tell"):
            self.step.tell(np.isin(children, population))

    def place(self, archive: Archive, brood: Brood, how: Mutation) -> int:
        """Append the children to the archive, those marked after the step, as `brood.place` does.

        A mutant that is not new takes the step again. If that keeps failing, it is nudged, so that
        the step gets no credit for the variant's own mutation. That serves only in a full box.
        """
        mutants, waiting, repeats = brood.children.copy(), np.flatnonzero(brood.mutated), 0
        for attempt in range(2 * REDRAWS):
            if not len(waiting):
                break
            mutants[waiting] = self._mutants(brood, waiting, how, nudged=attempt >= REDRAWS)
            waiting = np.flatnonzero(revisits(archive, brood.first, mutants) & brood.mutated)
            repeats += len(waiting)
        settled = brood._replace(children=mutants, mutated=np.zeros_like(brood.mutated))
        repeats += place(archive.table, settled, how)
        brood.mutated[settled.mutated] = True
        return repeats

    def _mutants(self, brood: Brood, chosen: Integers, how: Mutation, nudged: bool) -> Floats:
        if how.kind == EVERY_GENE:
            rows, genes = chosen.repeat(len(how.free)), np.tile(how.free, len(chosen))
        else:
            rows, genes = chosen, how.free[self.rng.integers(len(how.free), size=len(chosen))]
        mutants, bounds = brood.children.copy(), how.box[:, genes]
        x, low, high = mutants[rows, genes], brood.low[rows, genes], brood.high[rows, genes]
        if nudged:
            reach = NUDGE * np.spacing(abs(bounds).max(axis=0))
            moved = x + reach * self.rng.uniform(-1, 1, len(x))
        else:
            indices = {"child": brood.first - self.first + rows, "variable": genes.copy()}
            asked_for = {name: indices[name] for name in self.indices}
            moved = self.step(x, low, high, self.rng, **self.settings, **asked_for)
        mutants[rows, genes] = np.clip(self._checked(moved, len(rows)), *bounds)
        return mutants[chosen]

    def _checked(self, moved: ArrayLike, count: int) -> Floats:
        array = np.ma.filled(moved, np.nan) if np.ma.isMaskedArray(moved) else np.asarray(moved)
        if array.shape != (count,) or array.dtype.kind not in "fiu":
            found = "None" if moved is None else f"{array.dtype} of shape {array.shape}"
            raise ValueError(
                f"the step {self.name} must return a number for each gene in x, that is an array "
                f"of shape ({count},), but returned {found}"
            )
        if np.isnan(array).any():
            raise ValueError(f"the step {self.name} returned NaN")
        return array.astype(float)
