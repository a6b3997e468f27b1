"""The two mutations, and the redrawing that keeps every mutant new."""

import numpy as np

from cnrga.arrays import Floats, Integers
from cnrga.ga.archive import Slots, claim
from cnrga.ga.chance import Stream, interpolate, random_fraction, random_index
from cnrga.jit import kernel, light_kernel

REDRAWS = 8  # A region that yields this many old points in a row is taken to be full.


@light_kernel
def one_gene_flip(p: Floats, low: Floats, high: Floats, free: Integers, stream: Stream) -> None:
    """Algorithm A2, on the copy p that step 1 makes. `free` lists the genes that can vary."""
    j = free[random_index(stream, len(free))]  # 2
    p[j] = interpolate(low[j], high[j], random_fraction(stream))  # 3


@light_kernel
def box_mutation(p: Floats, low: Floats, high: Floats, stream: Stream) -> None:
    """cNrGA's mutation: a uniform point of the region."""
    for j in range(len(p)):
        p[j] = interpolate(low[j], high[j], random_fraction(stream))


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
def redraw(
    points: Floats,
    slots: Slots,
    row: int,
    child: Floats,
    low: Floats,
    high: Floats,
    box: Floats,
    free: Integers,
    one_gene: bool,
    stream: Stream,
) -> None:
    """Mutate the child into `row` until the mutant is new. The box must hold a new point."""
    low, high, mutant = low.copy(), high.copy(), points[row]
    while True:
        for _ in range(REDRAWS):
            copy(child, mutant)
            if one_gene:
                one_gene_flip(mutant, low, high, free, stream)
            else:
                box_mutation(mutant, low, high, stream)
            if claim(points, slots, row):
                return
        if not widen(low, high, box[0], box[1]):
            one_gene = False  # Every line through the child may be full.
