"""The mutations, and the redrawing that keeps every mutant new."""

from typing import NamedTuple

import numpy as np

from cnrga.ga.archive import Table, claim
from cnrga.ga.steps import STEPS, take_step
from cnrga.support.arrays import Floats, Integers
from cnrga.support.jit import kernel, light_kernel
from cnrga.support.random_stream import Stream, interpolate, random_fraction, random_index

EVERY_GENE = -1
MUTATIONS = {"box": EVERY_GENE} | {name: number for number, name in enumerate(STEPS)}
REDRAWS = 8  # A region that yields this many old points in a row is taken to be full.


class Mutation(NamedTuple):
    """All that a mutation needs besides the child and its region."""

    kind: int  # A value of MUTATIONS.
    box: Floats
    free: Integers  # The genes that can vary.
    spread: Floats  # The population's, in each gene. It is measured only for the step of that name.
    stream: Stream


@light_kernel
def one_gene_flip(p: Floats, low: Floats, high: Floats, how: Mutation) -> None:
    """Algorithm A2: redraw one random gene of the child p, in place, within its region."""
    j = how.free[random_index(how.stream, len(how.free))]
    p[j] = take_step(how.kind, p[j], low[j], high[j], how.spread[j], how.stream)


@light_kernel
def box_mutation(p: Floats, low: Floats, high: Floats, stream: Stream) -> None:
    """cNrGA's mutation: a uniform point of the region."""
    for j in range(len(p)):
        p[j] = interpolate(low[j], high[j], random_fraction(stream))


@light_kernel
def mutate(p: Floats, low: Floats, high: Floats, how: Mutation) -> None:
    if how.kind == EVERY_GENE:
        box_mutation(p, low, high, how.stream)
    else:
        one_gene_flip(p, low, high, how)


@light_kernel
def copy(source: Floats, target: Floats) -> None:
    for j in range(len(source)):  # Several times faster than numba's slice assignment.
        target[j] = source[j]


@kernel
def widen(low: Floats, high: Floats, lower: Floats, upper: Floats) -> bool:
    """Grow the region by its width on every side, within the box. False if it is the box."""
    grew = False
    for j in range(len(low)):
        grew |= low[j] > lower[j] or high[j] < upper[j]
        width = high[j] - low[j]
        low[j] = max(lower[j], np.nextafter(low[j] - width, -np.inf))
        high[j] = min(upper[j], np.nextafter(high[j] + width, np.inf))
    return grew


@kernel
def redraw(table: Table, row: int, child: Floats, low: Floats, high: Floats, how: Mutation) -> None:
    """Mutate the child into `row` until the mutant is new. The box must hold a new point."""
    low, high, mutant = low.copy(), high.copy(), table.points[row]
    while True:
        for _ in range(REDRAWS):
            copy(child, mutant)
            mutate(mutant, low, high, how)
            if claim(table, row):
                return
        if not widen(low, high, how.box[0], how.box[1]):
            # Every line through the child may be full.
            how = Mutation(EVERY_GENE, how.box, how.free, how.spread, how.stream)
