"""Where a child's region comes from (the first of the three switches)."""

import numpy as np

from cnrga.ga.archive import Archive
from cnrga.ga.brood import Brood, place, place_in_tree, revisits
from cnrga.ga.mutation import Mutation
from cnrga.ga.user_operator import UserOperator
from cnrga.ga.user_step import UserStep
from cnrga.partition.sampler import NO_ROWS, Sampler
from cnrga.partition.tree import DensityTree
from cnrga.support.arrays import Floats, Integers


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


class UserRegions(WholeBox):
    """A user's rule for the regions, which are cut to the box."""

    def __init__(self, archive: Archive, box: Floats, rule: UserOperator) -> None:
        super().__init__(archive, box, None, rule.rng)
        self.rule = rule

    def regions(self, children: Floats, population: Integers) -> tuple[Floats, Floats]:
        points = self.archive.points[self.origin :]
        points.flags.writeable = False  # A copy in each generation would take most of the time.
        returned = self.rule(points, children.copy(), self.lower.copy(), self.upper.copy())
        what = "low and high, each of the shape of children"
        low, high = self.rule.numbers(returned, (2, *children.shape), what)
        if (low > high).any():
            raise ValueError(f"{self.rule.title} returned a low above its high")
        return low.clip(*self.box), high.clip(*self.box)


class Chronological(WholeBox):
    """A control: A1 without its shuffle, which gives one tree that grows between generations."""

    def regions(self, children: Floats, population: Integers) -> tuple[Floats, Floats]:
        return self.current_tree(population, spare=0).cells(children)[1:]

    def current_tree(self, population: Integers, spare: int) -> DensityTree:
        if self.memory is not None and self.archive.count - self.tree.first > self.memory:
            self.tree = DensityTree(self.lower, self.upper, *self._rows_of_new_tree(population))
        self.tree.catch_up(self.archive.points, spare)
        return self.tree

    def reshuffle(self, population: Integers) -> None:
        """Build the tree anew, from its points in a random order."""
        first, also = self._rows_of_new_tree(population)
        order = self.rng.permutation(np.r_[also, first : self.archive.count])
        self.tree = DensityTree(self.lower, self.upper, first, order)
        self.tree.next_row = self.archive.count

    def _rows_of_new_tree(self, population: Integers) -> tuple[int, Integers]:
        """A tree cannot drop a point, so a new one fills only half of the memory."""
        return self.window(self.memory and self.memory // 2, population)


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
