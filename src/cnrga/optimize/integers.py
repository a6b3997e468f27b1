"""The GA for a box in which some variables take only whole values."""

import math
from typing import Any

import numpy as np

from cnrga.ga.archive import Table, claim, floats_in_box
from cnrga.ga.genetic import GeneticAlgorithm
from cnrga.ga.mutation import EVERY_GENE, REDRAWS, Mutation, copy
from cnrga.ga.partitions import whole_box
from cnrga.ga.steps import take_step
from cnrga.support.arrays import Booleans, Floats
from cnrga.support.jit import kernel, light_kernel
from cnrga.support.random_stream import Stream, interpolate, random_fraction, random_index, reseeded

GENE_DRAWS = 3  # Attempts to pick a gene that can change within the region; the last one stands.
MOST_MOVES = 4  # If this many moves at once find no new point, a uniform point is drawn instead.


@light_kernel
def draw_point(p: Floats, low: Floats, high: Floats, is_integer: Booleans, stream: Stream) -> None:
    """Overwrite `p` with a uniform point between `low` and `high`."""
    for j in range(len(p)):
        if is_integer[j]:
            first, last = np.ceil(low[j]), np.floor(high[j])
            p[j] = min(np.floor(interpolate(first, last + 1, random_fraction(stream))), last) + 0.0
        else:
            p[j] = interpolate(low[j], high[j], random_fraction(stream))


@light_kernel
def move_gene(p: Floats, low: Floats, high: Floats, is_integer: Booleans, how: Mutation) -> None:
    """One-gene-flip. An integer always changes: by one, if the step is too short to do so."""
    for _ in range(GENE_DRAWS):
        j = how.free[random_index(how.stream, len(how.free))]
        if not is_integer[j] or np.ceil(low[j]) < np.floor(high[j]):
            break
    x, first, last = p[j], low[j], high[j]
    if is_integer[j]:
        first, last = min(np.ceil(first), x) - 0.5, max(np.floor(last), x) + 0.5
    p[j] = unrounded = take_step(how.kind, x, first, last, how.spread[j], how.stream)
    if is_integer[j]:
        lower, upper = how.box[0, j], how.box[1, j]
        p[j] = min(max(np.rint(unrounded), lower), upper) + 0.0  # −0.0 + 0.0 is 0.0.
        if p[j] == x:
            p[j] = x + 1 if x == lower or (unrounded > x and x < upper) else x - 1


@kernel
def place(
    table: Table,
    first: int,
    children: Floats,
    regions: tuple[Floats, Floats],
    always: bool,
    is_integer: Booleans,
    how: Mutation,
) -> None:
    """Append the children, each mutated ever more until it is new; if `always`, at least once."""
    low, high = regions
    for i in range(len(children)):
        point, tries = table.points[first + i], 0
        copy(children[i], point)
        while (always and not tries) or not claim(table, first + i):
            copy(children[i], point)
            moves, tries = 1 + tries // REDRAWS, tries + 1
            if moves > MOST_MOVES:
                draw_point(point, how.box[0], how.box[1], is_integer, how.stream)
            elif how.kind == EVERY_GENE and moves == 1:
                draw_point(point, low[i], high[i], is_integer, how.stream)
            else:
                for _ in range(moves):
                    move_gene(point, low[i], high[i], is_integer, how)


@kernel
def uniform_points(box: Floats, is_integer: Booleans, count: int, stream: Stream) -> Floats:
    points = np.empty((count, box.shape[1]))
    for i in range(count):
        draw_point(points[i], box[0], box[1], is_integer, stream)
    return points


class IntegerGA(GeneticAlgorithm):
    """The bounds and the start must be whole in the variables that `is_integer` marks."""

    def __init__(self, is_integer: Booleans, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.is_integer = is_integer
        counts = [int(high - low) + 1 for low, high in self.box.T[is_integer]]
        self.room = math.prod(counts) * floats_in_box(*self.box[:, ~is_integer])

    def ask(self) -> Floats:
        first = self.archive.count
        count = min(self.size, self.room - first)
        self.archive.reserve(count)
        stream = reseeded(self.mutation.stream, self.rng)
        if count and self.start is None and len(self.population) > 1:
            children, always = self.cross(count), self.variant.trigger == "always"
            regions = self.partition.regions(children, self.population)
        else:
            if (start := self.start) is None:
                start = uniform_points(self.box, self.is_integer, count, stream)
            children, regions = start[:count], whole_box(self.box, count)
            self.start, always = None, False
        place(self.archive.table, first, children, regions, always, self.is_integer, self.mutation)
        self.archive.count += count
        return self.archive.points[first:].copy()
