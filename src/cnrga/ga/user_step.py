"""A mutation step that a user wrote in NumPy, in place of the compiled ones of steps.py."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from cnrga.ga.archive import Archive
from cnrga.ga.brood import Brood, place, revisits
from cnrga.ga.mutation import EVERY_GENE, REDRAWS, Mutation
from cnrga.support.arrays import Floats
from cnrga.support.callables import load_callable

Step = Callable[[Floats, Floats, Floats, np.random.Generator], ArrayLike]


class UserStep:
    def __init__(self, step: Step | str, rng: np.random.Generator) -> None:
        self.step = load_callable(step) if isinstance(step, str) else step
        if not callable(self.step):
            raise ValueError(f"step must be a function, or its name as module:name; got {step!r}")
        self.name, self.rng = getattr(self.step, "__name__", step), rng

    def place(self, archive: Archive, brood: Brood, how: Mutation) -> int:
        """Append the children to the archive, those marked after the step, as `brood.place` does.

        A mutant that is not new takes the step again. If that keeps failing, the variant's own
        mutation finds a new point.
        """
        mutants, waiting, repeats = brood.children.copy(), np.flatnonzero(brood.mutated), 0
        for _ in range(REDRAWS):
            if not len(waiting):
                break
            regions = brood.low[waiting], brood.high[waiting]
            mutants[waiting] = self._mutants(brood.children[waiting], *regions, how)
            waiting = np.flatnonzero(revisits(archive, brood.first, mutants) & brood.mutated)
            repeats += len(waiting)
        settled = brood._replace(children=mutants, mutated=np.zeros_like(brood.mutated))
        repeats += place(archive.table, settled, how)
        brood.mutated[settled.mutated] = True
        return repeats

    def _mutants(self, children: Floats, low: Floats, high: Floats, how: Mutation) -> Floats:
        rows = np.arange(len(children))
        if how.kind == EVERY_GENE:
            rows, genes = rows.repeat(len(how.free)), np.tile(how.free, len(rows))
        else:
            genes = how.free[self.rng.integers(len(how.free), size=len(rows))]
        moved = self.step(children[rows, genes], low[rows, genes], high[rows, genes], self.rng)
        children[rows, genes] = np.clip(self._checked(moved, len(rows)), *how.box[:, genes])
        return children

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
