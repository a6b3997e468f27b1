"""The genetic algorithm of Chow and Yuen (2010), with its three switches."""

from collections.abc import Iterable
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from cnrga.ga.archive import Archive, floats_in_box
from cnrga.ga.breeding import PAIRINGS, select, uniform_crossover
from cnrga.ga.brood import Brood, place, revisits
from cnrga.ga.mutation import EVERY_GENE, MUTATIONS, Mutation
from cnrga.ga.partitions import PARTITIONS, Chronological, UserRegions, WholeBox, whole_box
from cnrga.ga.steps import spread_of
from cnrga.ga.user_operator import Operator, user_operators
from cnrga.ga.user_step import UserStep
from cnrga.support.arrays import Booleans, Floats, Integers
from cnrga.support.random_stream import reseeded
from cnrga.support.settings import choice, number, whole_number


class Variant(NamedTuple):
    partition: str  # incremental: one tree; reshuffled: A1 in every generation.
    mutation: str  # box: every gene is redrawn in the region; otherwise one moves (steps.py).
    trigger: str  # revisit: only a child that is not new mutates; always: every child does.


def _variants(partitions: Iterable[str], mutations: Iterable[str]) -> dict[str, Variant]:
    switches = product(partitions, mutations, ("revisit", "always"))
    return {"-".join(setting): Variant(*setting) for setting in switches}


ALL_VARIANTS = _variants(PARTITIONS, MUTATIONS)
VARIANTS = _variants(("incremental", "reshuffled"), ("box", "gene"))
PAPER_NAMES = {"cnrga": "incremental-box-revisit", "rp-ogf": "reshuffled-gene-always"}
# cNrGA/RP/OGF with another step inside its regions. All other variants are the ablation's controls.
CANDIDATES = ("reshuffled-sided-always", "reshuffled-scaled-always")


class _Unset(str):
    """A default that `is` tells from the same text given by a caller."""


PAIRING, CROSSOVER_RATE = _Unset("random"), 0.5


def parse_variant(name: str) -> Variant:
    if not isinstance(name, str) or PAPER_NAMES.get(name, name) not in ALL_VARIANTS:
        choices = ", ".join([*PAPER_NAMES, *VARIANTS, *CANDIDATES])
        raise ValueError(f"variant must be one of {choices}; got {name!r}")
    return ALL_VARIANTS[PAPER_NAMES.get(name, name)]


class GeneticAlgorithm:
    """The paper's GA, one generation at a time: `ask` crosses and mutates, and `tell` selects.

    No point is ever asked for twice. Points must be finite and inside the box:
    `cnrga.Optimizer` is the version that checks.

    Parameters
    ----------
    lower, upper
        The bounds, each of shape (D,).
    start
        The first generation, (population, D).
    budget
        The number of evaluations to expect. It only sizes the archive.
    rng
        The source of all random numbers.
    variant
        "rp-ogf", "cnrga", or three switches such as "reshuffled-gene-always".
    pairing
        How parents are chosen: "random", "permutation" or "tournament".
    memory
        How many of the latest points shape the regions, beside the population. None is all.
    crossover_rate
        The chance that two parents swap a gene.
    reshuffle_every
        An incremental tree is rebuilt from the shuffled archive every so many generations.
    step, regions, crossover, selection
        Each replaces that operator: a function, a class of such, or the name of either as
        "module:name". A class is made once, and may have `tell(survived)`. The functions are
        `step(x, low, high, rng)`, `regions(archive, children, lower, upper, rng)`,
        `crossover(population, rng)` and `selection(points, values, size, rng)`.
    **settings
        Each goes to the operators whose signatures name it. So do `memory` and `reshuffle_every`
        if `regions` is given, and `pairing` and `crossover_rate` if `crossover` is.

    Examples
    --------
    >>> import numpy as np
    >>> from cnrga.ga.genetic import GeneticAlgorithm
    >>> rng = np.random.default_rng(1)
    >>> ga = GeneticAlgorithm(np.zeros(2), np.ones(2), rng.random((10, 2)), 500, rng)
    >>> for generation in range(50):
    ...     points = ga.ask()
    ...     ga.tell(points, points.sum(axis=1))
    >>> bool(points.sum(axis=1).min() < 0.01)
    True
    """

    brood: Brood  # The generation of the last `ask`.

    def __init__(
        self,
        lower: Floats,
        upper: Floats,
        start: Floats,
        budget: int,
        rng: np.random.Generator,
        variant: str = "rp-ogf",
        pairing: str = PAIRING,
        memory: int | None = None,
        step: Operator | None = None,
        crossover_rate: float = CROSSOVER_RATE,
        *,
        reshuffle_every: int | None = None,
        regions: Operator | None = None,
        crossover: Operator | None = None,
        selection: Operator | None = None,
        **settings: Any,
    ) -> None:
        if len(start) < 2:
            raise ValueError(f"population must be at least 2; got {len(start)}")
        if regions is not None:
            of_tree = {"memory": memory, "reshuffle_every": reshuffle_every}
            settings |= {name: value for name, value in of_tree.items() if value is not None}
            memory = reshuffle_every = None
        if crossover is not None:
            # What a caller has set is another object than the default, even if they are equal.
            if pairing is not PAIRING:
                settings["pairing"] = pairing
            if crossover_rate is not CROSSOVER_RATE:
                settings["crossover_rate"] = crossover_rate
            pairing, crossover_rate = PAIRING, CROSSOVER_RATE
        given = {"step": step, "regions": regions, "crossover": crossover, "selection": selection}
        self.operators = user_operators(given, rng, settings)
        self.variant, self.rng = parse_variant(variant), rng
        self.pair = PAIRINGS[choice("pairing", pairing, *PAIRINGS)]
        self.crossover_rate = number("crossover_rate", crossover_rate, most=1)
        self.memory = whole_number("memory", memory, "points")
        self.reshuffle_every = whole_number("reshuffle_every", reshuffle_every, "generations")
        self.box = np.array([lower, upper], np.float64)
        self.lower, self.upper = self.box
        self.free = np.flatnonzero(self.lower < self.upper)
        stream = np.empty(1, np.uint64)  # Each generation seeds it from `rng`.
        kind, spread = MUTATIONS[self.variant.mutation], np.zeros_like(self.lower)
        self.mutation = Mutation(kind, self.box, self.free, spread, stream)
        self.room = floats_in_box(self.lower, self.upper)
        self.archive = Archive(len(self.lower), expected=budget + 2 * len(start))
        self.partition = self._partition()
        if step is not None:
            self.partition.user_step = UserStep(self.operators["step"])
        self.restart(start)

    def _partition(self) -> WholeBox:
        if "regions" in self.operators:
            return UserRegions(self.archive, self.box, self.operators["regions"])
        kind = PARTITIONS[self.variant.partition]
        if self.reshuffle_every and not issubclass(kind, Chronological):
            raise ValueError(
                "reshuffle_every needs a variant that keeps its tree, such as "
                f"incremental-gene-always, not {'-'.join(self.variant)}"
            )
        return kind(self.archive, self.box, self.memory, self.rng)

    def restart(self, start: Floats) -> None:
        """Begin anew from `start`. Earlier points stay taken, but shape no partition."""
        self.start: Floats | None = np.array(start, np.float64, order="C")
        self.size = len(start)
        self.population: Integers = np.empty(0, np.int64)  # Rows of the archive, best first.
        self.last_told = self.population
        self._is_bred = False  # Whether `brood` consists of children, and not of starting points.
        self.generation = 0  # Those that were bred.
        self.partition.restart()

    def ask(self) -> Floats:
        """A generation of new points: fewer if the box runs out of them, in the end none."""
        count = min(self.size, self.room - self.archive.count)
        if count == 0:
            return np.empty((0, len(self.lower)))
        self.archive.reserve(count)
        reseeded(self.mutation.stream, self.rng)
        self._is_bred = self.start is None and len(self.population) > 1
        if self.partition.user_step:
            self.partition.user_step.first = self.archive.count
        if self._is_bred:
            self.generation += 1
            if self.reshuffle_every and self.generation % self.reshuffle_every == 0:
                assert isinstance(self.partition, Chronological)
                self.partition.reshuffle(self.population)
            children, always = self.cross(count), self.variant.trigger == "always"
            self.brood = self.partition.mutate(children, self.population, always, self.mutation)
        else:
            self.brood = self._sow(count)
        self.archive.count += count
        return self.archive.table.points[self.brood.first : self.archive.count].copy()

    def tell(self, points: Floats, values: Floats) -> None:
        """Take values for any points of the box, asked for or not, in any order."""
        if len(points) != len(values):
            raise ValueError(f"got {len(values)} values for {len(points)} points")
        self.last_told = self.archive.enter(np.ascontiguousarray(points, np.float64))
        fresh = self.archive.record(self.last_told, np.ascontiguousarray(values, np.float64))
        if "selection" in self.operators and len(self.population) + len(fresh) > self.size:
            self.population, fresh = self.population[:0], self._selected_by_user(fresh)
        self.population = select(self.population, fresh, self.archive.values, self.size)
        if self.operators and self._is_bred:
            children = self.brood.first + np.arange(len(self.brood.children))
            for operator in self.operators.values():
                operator.tell(children, self.population)

    def _selected_by_user(self, newcomers: Integers) -> Integers:
        selection, rows = self.operators["selection"], np.r_[self.population, newcomers]
        values = self.archive.values[rows]
        values[~np.isfinite(values)] = np.inf  # The worst, as in the built-in selection.
        returned = selection(self.archive.points[rows], values, self.size)
        return np.asarray(rows[selection.indices(returned, self.size, len(rows))])

    @property
    def survivors(self) -> Booleans:
        """Which rows of the last `tell` are in the population."""
        return np.isin(self.last_told, self.population)

    @property
    def revisited(self) -> Booleans:
        """Which children of the last `ask` were not new before their mutation."""
        return revisits(self.archive, self.brood.first, self.brood.children)

    def cross(self, count: int) -> Floats:
        """Children of the population, ready for `self.mutation`."""
        stream, points = self.mutation.stream, self.archive.table.points
        if self.variant.mutation == "spread":
            self.mutation.spread[:] = spread_of(points[self.population], self.box)
        if "crossover" in self.operators:
            return self._crossed_by_user(count)
        pairs = self.pair(self.population, (count + 1) // 2, stream)
        return uniform_crossover(points, pairs, stream, self.crossover_rate)[:count]

    def _crossed_by_user(self, count: int) -> Floats:
        """A population that is not yet full is crossed several times."""
        crossover, members = self.operators["crossover"], self.archive.points[self.population]
        broods = [
            crossover.numbers(crossover(members.copy()), members.shape, "a child for each member")
            for _ in range(0, count, len(members))
        ]
        return np.vstack(broods)[:count].clip(self.lower, self.upper)

    def _sow(self, count: int) -> Brood:
        """The starting points, or uniform ones while there are no two parents."""
        low, high = whole_box(self.box, count)
        seeds = low if self.start is None else self.start[:count]
        brood = Brood(self.archive.count, seeds, np.full(count, self.start is None), low, high)
        self.start = None
        place(self.archive.table, brood, self.mutation._replace(kind=EVERY_GENE))
        return brood
