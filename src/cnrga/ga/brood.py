"""How a generation's children become new rows of the archive."""

from dataclasses import dataclass

import numpy as np

from cnrga.arrays import Booleans, Floats, Integers
from cnrga.ga.archive import EMPTY, Archive, Slots, claim, claim_rows, empty_slots, home_slot
from cnrga.ga.chance import Stream
from cnrga.ga.mutation import box_mutation, copy, one_gene_flip, redraw
from cnrga.jit import kernel
from cnrga.partition.instructions import prefetch
from cnrga.partition.tree import Nodes, leaf_of, narrow, split


@dataclass
class Brood:
    """One generation. Row i became the archive's row `first + i`."""

    archive: Archive
    first: int
    children: Floats  # Before mutation.
    mutated: Booleans
    low: Floats  # The mutation regions; valid where mutated.
    high: Floats

    @property
    def revisited(self) -> Booleans:
        return revisits(self.archive, self.first, self.children)


def revisits(archive: Archive, count: int, children: Floats) -> Booleans:
    """Which children equal one of the archive's first `count` rows, or an earlier sibling."""
    rows = archive.find(children)
    eldest = claim_rows(children, empty_slots(len(children)), len(children))
    revisited: Booleans = ((rows != EMPTY) & (rows < count)) | ~eldest
    return revisited


@kernel
def place(
    points: Floats,
    slots: Slots,
    first: int,
    children: Floats,
    mutated: Booleans,
    low: Floats,
    high: Floats,
    box: Floats,
    free: Integers,
    one_gene: bool,
    stream: Stream,
) -> None:
    """Append the children, those marked after a mutation in their given regions."""
    for i in range(len(children)):
        row = first + i
        copy(children[i], points[row])
        if mutated[i] and one_gene:
            one_gene_flip(points[row], low[i], high[i], free, stream)
        elif mutated[i]:
            box_mutation(points[row], low[i], high[i], stream)
        prefetch(slots, home_slot(slots, points, row))  # It has left the cache by now.
    for i in range(len(children)):
        row = first + i
        if not claim(points, slots, row):
            mutated[i] = True  # An unmarked child can coincide with a sibling's mutant.
            redraw(points, slots, row, children[i], low[i], high[i], box, free, one_gene, stream)


@kernel
def place_in_tree(
    points: Floats,
    slots: Slots,
    first: int,
    children: Floats,
    mutated: Booleans,
    low: Floats,
    high: Floats,
    box: Floats,
    free: Integers,
    one_gene: bool,
    stream: Stream,
    nodes: Nodes,
    size: int,
    leaves: Integers,
) -> int:
    """cNrGA's way: each point enters the tree before its next sibling's region is looked up.

    `leaves`, `low` and `high` are those from before the generation. A child mutates if it is
    marked or not new. Returns the new number of nodes.
    """
    for i in range(len(children)):
        row = first + i
        point = points[row]
        copy(children[i], point)
        mutated[i] = mutated[i] or not claim(points, slots, row)
        leaf, inside = narrow(nodes, leaves[i], point, low[i], high[i]), True
        if mutated[i]:
            if one_gene:
                one_gene_flip(point, low[i], high[i], free, stream)
            else:
                box_mutation(point, low[i], high[i], stream)
            if not claim(points, slots, row):
                redraw(
                    points, slots, row, children[i], low[i], high[i], box, free, one_gene, stream
                )
            for j in range(len(point)):
                inside &= (low[i, j] <= point[j]) & (point[j] < high[i, j])
        size = split(nodes, size, leaf if inside else leaf_of(nodes, point), points, row)
    return size


def unmutated(archive: Archive, children: Floats) -> Brood:
    """A brood in which no child is marked yet, and each region is the child itself."""
    marks = np.zeros(len(children), np.bool_)
    return Brood(archive, len(archive), children, marks, children.copy(), children.copy())
