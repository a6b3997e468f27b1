"""The genetic algorithm of Chow and Yuen (2010), with its three switches."""

import numpy as np

from cnrga.arrays import Booleans, Floats, Integers
from cnrga.ga.archive import Archive, Slots, floats_in_box
from cnrga.ga.brood import Brood, place, place_in_tree, revisits, unmutated
from cnrga.ga.chance import Stream, new_stream
from cnrga.ga.crossover import PAIRINGS, uniform_crossover
from cnrga.ga.selection import select
from cnrga.ga.variants import parse_variant
from cnrga.partition.sampler import NO_ROWS, Sampler
from cnrga.partition.tree import DensityTree


class GeneticAlgorithm:
    """`ask` crosses and mutates, `tell` selects. No point is ever asked for twice.

    The population is as large as `start`. `budget` only sizes the archive. With `memory`, at most
    that many of the latest points shape the partition, together with the population.
    Points must be finite and inside the box: `cnrga.Optimizer` is the version that checks.
    """

    brood: Brood  # That of the last `ask`.

    def __init__(
        self,
        lower: Floats,
        upper: Floats,
        start: Floats,
        budget: int,
        rng: np.random.Generator,
        variant: str = "rp-ogf",
        pairing: str = "random",
        memory: int | None = None,
    ) -> None:
        if pairing not in PAIRINGS:
            raise ValueError(f"pairing must be one of {', '.join(PAIRINGS)}; got {pairing!r}")
        if len(start) < 2:
            raise ValueError(f"population must be at least 2; got {len(start)}")
        self.variant, self.pair = parse_variant(variant), PAIRINGS[pairing]
        self.rng, self.memory = rng, memory
        self.box = np.array([lower, upper], np.float64)
        self.lower, self.upper = self.box
        self.free = np.flatnonzero(self.lower < self.upper)
        self.room = floats_in_box(self.lower, self.upper)
        self.archive = Archive(len(self.lower), expected=budget + 2 * len(start))
        self.sampler = Sampler(self.lower, self.upper)
        self.restart(start)

    def restart(self, start: Floats) -> None:
        """Begin anew from `start`. Earlier points stay taken, but shape no partition."""
        self.start: Floats | None = np.array(start, np.float64, order="C")
        self.size, self.origin = len(start), len(self.archive)
        self.population: Integers = np.empty(0, np.int64)  # Rows of the archive, best first.
        self.last_told = self.population
        self.tree = DensityTree(self.lower, self.upper, self.origin)

    def ask(self) -> Floats:
        """A generation of new points: fewer if the box runs out of them, in the end none."""
        count = min(self.size, self.room - len(self.archive))
        if count == 0:
            return np.empty((0, len(self.lower)))
        self.archive.reserve(count)
        stream = new_stream(self.rng)
        if self.start is not None or len(self.population) < 2:
            self.brood = self._sow(count, stream)
        else:
            pairs = self.pair(self.population, (count + 1) // 2, stream)
            children = uniform_crossover(self.archive.storage, pairs, stream)[:count]
            self.brood = self._mutate(children, stream)
        self.archive.count += count
        return self.archive.points[-count:].copy()

    def tell(self, points: Floats, values: Floats) -> None:
        """Take values for any points of the box, asked for or not, in any order."""
        if len(points) != len(values):
            raise ValueError(f"got {len(values)} values for {len(points)} points")
        self.last_told = self.archive.enter(np.ascontiguousarray(points, np.float64))
        fresh = self.archive.record(self.last_told, np.ascontiguousarray(values, np.float64))
        self.population = select(self.population, fresh, self.archive.values, self.size)

    @property
    def survivors(self) -> Booleans:
        """Which rows of the last `tell` are in the population."""
        return np.isin(self.last_told, self.population)

    def window(self, length: int | None) -> tuple[int, Integers]:
        """The first of the latest `length` rows since the start, and the members before it."""
        first = self.origin if length is None else max(self.origin, len(self.archive) - length)
        return first, self.population[self.population < first] if first else NO_ROWS

    def regions(self, children: Floats) -> tuple[Floats, Floats]:
        """The children's cells in a partition of the archive as it is before their generation."""
        if self.variant.partition == "reshuffled":
            first, also = self.window(self.memory)
            return self.sampler.regions(self.archive.points, children, self.rng, first, also)
        if self.variant.partition == "chronological":
            return self._current_tree().cells(children)[1:]
        return np.tile(self.lower, (len(children), 1)), np.tile(self.upper, (len(children), 1))

    def _current_tree(self) -> DensityTree:
        if self.memory is not None and len(self.archive) - self.tree.first > self.memory:
            # A tree cannot drop a point, so a full one gives way to one of half the size.
            self.tree = DensityTree(self.lower, self.upper, *self.window(self.memory // 2))
        self.tree.catch_up(self.archive.points, spare=self.size)
        return self.tree

    def _sow(self, count: int, stream: Stream) -> Brood:
        """The starting points, or uniform ones while there are no two parents."""
        seeds = np.tile(self.lower, (count, 1)) if self.start is None else self.start[:count]
        brood = unmutated(self.archive, seeds)
        brood.mutated[:], brood.low[:], brood.high[:] = self.start is None, self.lower, self.upper
        self.start = None
        place(*self._arguments(brood), False, stream)
        return brood

    def _mutate(self, children: Floats, stream: Stream) -> Brood:
        archive, first = self.archive, len(self.archive)
        always, one_gene = self.variant.trigger == "always", self.variant.mutation == "gene"
        if self.variant.partition == "incremental":
            tree = self._current_tree()
            leaves, low, high = tree.cells(children)
            brood = Brood(archive, first, children, np.full(len(children), always), low, high)
            arguments = *self._arguments(brood), one_gene, stream
            tree.size = place_in_tree(*arguments, tree.nodes, tree.size, leaves)
            tree.next_row += len(children)
            return brood
        if always:
            marks = np.ones(len(children), np.bool_)
            brood = Brood(archive, first, children, marks, *self.regions(children))
        else:
            brood = unmutated(archive, children)
            brood.mutated = marks = revisits(archive, first, children)
            if marks.any():
                brood.low[marks], brood.high[marks] = self.regions(children[marks])
        place(*self._arguments(brood), one_gene, stream)
        return brood

    def _arguments(
        self, brood: Brood
    ) -> tuple[Floats, Slots, int, Floats, Booleans, Floats, Floats, Floats, Integers]:
        table = self.archive.storage, self.archive.slots, brood.first
        return *table, brood.children, brood.mutated, brood.low, brood.high, self.box, self.free
