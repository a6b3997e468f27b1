"""A user's step in place of the variant's own."""

import numpy as np

from cnrga.ga.archive import Archive
from cnrga.ga.brood import Brood, place, revisits
from cnrga.ga.mutation import EVERY_GENE, REDRAWS, Mutation
from cnrga.ga.user_operator import UserOperator
from cnrga.support.arrays import Floats, Integers

NUDGE = 2**20  # A move that gains nothing, in units of the last bit of the bounds.


class UserStep:
    def __init__(self, step: UserOperator) -> None:
        self.step, self.rng = step, step.rng
        self.first = 0  # The archive's row of the generation's first child.
        self.indices = {"child", "variable"} & step.parameters.keys()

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
            returned = self.step(x, low, high, **asked_for)
            moved = self.step.numbers(returned, rows.shape, "a number for each gene in x")
        mutants[rows, genes] = np.clip(moved, *bounds)
        return mutants[chosen]
