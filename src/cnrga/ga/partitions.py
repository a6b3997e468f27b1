"""Where a child's region comes from (the first of the three switches), and a user's step in it."""

from collections.abc import Callable
from inspect import isclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from cnrga.ga.archive import Archive
from cnrga.ga.brood import Brood, place, place_in_tree, revisits
from cnrga.ga.mutation import EVERY_GENE, REDRAWS, Mutation
from cnrga.partition.sampler import NO_ROWS, Sampler
from cnrga.partition.tree import DensityTree
from cnrga.support.arrays import Floats, Integers
from cnrga.support.callables import load_callable

Step = Callable[..., Any]  # `step(x, low, high, rng, **settings)`, or a class of such steps.


class UserStep:
    """A function gets `settings` in each call. A class gets them once, and may keep a state."""

    def __init__(self, step: Step | str, rng: np.random.Generator, /, **settings: Any) -> None:
        given: Any = load_callable(step) if isinstance(step, str) else step
        self.name, self.rng = getattr(given, "__name__", step), rng
        self.step: Any = given(**settings) if isclass(given) else given
        self.settings = {} if isclass(given) else settings
        if not callable(self.step):
            raise ValueError(
                "step must be a function or a class with __call__, or its name as module:name; "
                f"got {step!r}"
            )

    def tell(self, children: Integers, population: Integers) -> None:
        """Let a step that learns know which of these rows are in the new population."""
        if hasattr(self.step, "tell"):
            self.step.tell(np.isin(children, population))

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
        x, low, high = children[rows, genes], low[rows, genes], high[rows, genes]
        moved = self.step(x, low, high, self.rng, **self.settings)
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


def whole_box(box: Floats, count: int) -> tuple[Floats, Floats]:
    """The box as the region of each of `count` points."""
    return box[:1].repeat(count, axis=0), box[1:].repeat(count, axis=0)


class WholeBox:
    """A control: every region is the box. The other partitions replace its regions."""

    user_step: UserStep | None = None

    def __init__(
        self, archive: Archive, box: Floats, memory: int | None, rng: np.random.Generator
    ) -> None:
        self.archive, self.memory, self.rng = archive, memory, rng
        self.box, (self.lower, self.upper) = box, box
        self.sampler = Sampler(self.lower, self.upper)
        self.repeats = 0  # The mutants that were drawn again because they were not new.
        self.restart()

    def restart(self) -> None:
        """Forget all points so far."""
        self.origin = self.archive.count
        self.tree = DensityTree(self.lower, self.upper, self.origin)

    def window(self, length: int | None, population: Integers) -> tuple[int, Integers]:
        """The first of the latest `length` rows since the restart, and older members' rows."""
        first = self.origin if length is None else max(self.origin, self.archive.count - length)
        return first, population[population < first] if first else NO_ROWS

    def regions(self, children: Floats, population: Integers) -> tuple[Floats, Floats]:
        """The children's cells in a partition of the archive as it is before their generation."""
        return whole_box(self.box, len(children))

    def mutate(self, children: Floats, population: Integers, always: bool, how: Mutation) -> Brood:
        """Append the children to the archive. One that is not new mutates; if `always`, all do."""
        first = self.archive.count
        if always:
            marks = np.ones(len(children), np.bool_)
            low, high = self.regions(children, population)
        else:
            marks = revisits(self.archive, first, children)
            low, high = children.copy(), children.copy()
            if marks.any():
                low[marks], high[marks] = self.regions(children[marks], population)
        brood = Brood(first, children, marks, low, high)
        if self.user_step:
            self.repeats += self.user_step.place(self.archive, brood, how)
        else:
            self.repeats += place(self.archive.table, brood, how)
        return brood


class Reshuffled(WholeBox):
    """Algorithm A1 in every generation."""

    def regions(self, children: Floats, population: Integers) -> tuple[Floats, Floats]:
        first, also = self.window(self.memory, population)
        return self.sampler.regions(self.archive.points, children, self.rng, first, also)


class Chronological(WholeBox):
    """A control: A1 without its shuffle, which gives one tree that grows between generations."""

    def regions(self, children: Floats, population: Integers) -> tuple[Floats, Floats]:
        return self.current_tree(population, spare=0).cells(children)[1:]

    def current_tree(self, population: Integers, spare: int) -> DensityTree:
        if self.memory is not None and self.archive.count - self.tree.first > self.memory:
            # A tree cannot drop a point, so a full one gives way to one of half the size.
            window = self.window(self.memory // 2, population)
            self.tree = DensityTree(self.lower, self.upper, *window)
        self.tree.catch_up(self.archive.points, spare)
        return self.tree


class Incremental(Chronological):
    """cNrGA's tree, which grows with every child."""

    def mutate(self, children: Floats, population: Integers, always: bool, how: Mutation) -> Brood:
        if self.user_step:
            return self._one_by_one(children, population, always, how)
        tree = self.current_tree(population, spare=len(children))
        leaves, low, high = tree.cells(children)
        brood = Brood(self.archive.count, children, np.full(len(children), always), low, high)
        tree.size = place_in_tree(self.archive.table, brood, how, tree.nodes, tree.size, leaves)
        tree.next_row += len(children)
        return brood

    def _one_by_one(
        self, children: Floats, population: Integers, always: bool, how: Mutation
    ) -> Brood:
        """The same tree from generations of one child, since compiled code cannot call the step."""
        first, singles = self.archive.count, []
        try:
            for child in children:
                singles.append(super().mutate(child[None], population, always, how))
                self.archive.count += 1
        finally:
            self.archive.count = first
        _, _, mutated, low, high = zip(*singles, strict=True)
        return Brood(first, children, np.concatenate(mutated), np.vstack(low), np.vstack(high))


PARTITIONS = {
    "incremental": Incremental,
    "reshuffled": Reshuffled,
    "chronological": Chronological,
    "whole": WholeBox,
}
