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

GENE_DRAWS = 3  # For a gene that has another value in the region. The last one moves regardless.
MOST_MOVES = 4  # If so many moves at once find nothing new, the child's surroundings are full.


@light_kernel
def draw_point(p: Floats, low: Floats, high: Floats, whole: Booleans, stream: Stream) -> None:
    """A uniform point of the region."""
    for j in range(len(p)):
        if whole[j]:
            first, last = np.ceil(low[j]), np.floor(high[j])
            p[j] = min(np.floor(interpolate(first, last + 1, random_fraction(stream))), last) + 0.0
        else:
            p[j] = interpolate(low[j], high[j], random_fraction(stream))


@light_kernel
def move_gene(p: Floats, low: Floats, high: Floats, whole: Booleans, how: Mutation) -> None:
    """One-gene-flip. An integer always changes: by one, if the step is too short to do so."""
    for _ in range(GENE_DRAWS):
        j = how.free[random_index(how.stream, len(how.free))]
        if not whole[j] or np.ceil(low[j]) < np.floor(high[j]):
            break
    x, first, last = p[j], low[j], high[j]
    if whole[j]:
        first, last = min(np.ceil(first), x) - 0.5, max(np.floor(last), x) + 0.5
    p[j] = aim = take_step(how.kind, x, first, last, how.spread[j], how.stream)
    if whole[j]:
        lower, upper = how.box[0, j], how.box[1, j]
        p[j] = min(max(np.rint(aim), lower), upper) + 0.0  # −0.0 + 0.0 is 0.0.
        if p[j] == x:
            p[j] = x + 1 if x == lower or (aim > x and x < upper) else x - 1


@kernel
def place(
    table: Table,
    first: int,
    children: Floats,
    regions: tuple[Floats, Floats],
    always: bool,
    whole: Booleans,
    how: Mutation,
) -> None:
    """Append the children. One that is not new mutates, ever more strongly; if `always`, all do."""
    low, high = regions
    for i in range(len(children)):
        point, tries = table.points[first + i], 0
        copy(children[i], point)
        while (always and not tries) or not claim(table, first + i):
            copy(children[i], point)
            moves, tries = 1 + tries // REDRAWS, tries + 1
            if moves > MOST_MOVES:
                draw_point(point, how.box[0], how.box[1], whole, how.stream)
            elif how.kind == EVERY_GENE and moves == 1:
                draw_point(point, low[i], high[i], whole, how.stream)
            else:
                for _ in range(moves):
                    move_gene(point, low[i], high[i], whole, how)


@kernel
def uniform_points(box: Floats, whole: Booleans, count: int, stream: Stream) -> Floats:
    points = np.empty((count, box.shape[1]))
    for i in range(count):
        draw_point(points[i], box[0], box[1], whole, stream)
    return points


class IntegerGA(GeneticAlgorithm):
    """The bounds and the start must be whole in the variables that `whole` marks."""

    def __init__(self, whole: Booleans, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.whole = whole
        counts = [int(high - low) + 1 for low, high in self.box.T[whole]]
        self.room = math.prod(counts) * floats_in_box(self.lower[~whole], self.upper[~whole])

    def ask(self) -> Floats:
        first = self.archive.count
        count = min(self.size, self.room - first)
        self.archive.reserve(count)
        stream = reseeded(self.mutation.stream, self.rng)
        if count and self.start is None and len(self.population) > 1:
            children, always = self.cross(count), self.variant.trigger == "always"
            regions = self.partition.regions(children, self.population)
        else:
            start, self.start, always = self.start, None, False
            seeds = uniform_points(self.box, self.whole, count, stream) if start is None else start
            children, regions = seeds[:count], whole_box(self.box, count)
        place(self.archive.table, first, children, regions, always, self.whole, self.mutation)
        self.archive.count += count
        return self.archive.points[first:].copy()
