"""How a generation's children become new rows of the archive."""

from typing import Any, NamedTuple

import numpy as np

from cnrga.ga.archive import EMPTY, Archive, Slots, Table, claim, empty_slots, home_slot, slot_of
from cnrga.ga.mutation import Mutation, copy, mutate, redraw
from cnrga.partition.tree import Nodes, leaf_of, narrow, split
from cnrga.partition.vectors import prefetch
from cnrga.support.arrays import Booleans, Floats, Integers
from cnrga.support.jit import kernel


class Brood(NamedTuple):
    """One generation. Row i becomes the archive's row `first + i`."""

    first: int
    children: Floats  # Before mutation.
    mutated: Booleans
    low: Floats  # The mutation regions; valid where mutated.
    high: Floats


def revisits(archive: Archive, count: int, children: Floats) -> Booleans:
    """Which children equal one of the archive's first `count` rows, or an earlier sibling."""
    return _revisits(*archive.table, count, children, empty_slots(len(children)))


@kernel
def _revisits(points: Floats, slots: Slots, count: int, children: Floats, spare: Slots) -> Booleans:
    revisited = np.empty(len(children), np.bool_)
    for i in range(len(children)):
        row = slots[slot_of(Table(points, slots), children, i)]
        revisited[i] = not claim(Table(children, spare), i) or EMPTY < row < count
    return revisited


def place(table: Table, brood: Brood, how: Mutation) -> int:
    """Append the children, those marked after a mutation in their given regions.

    Returns how many were not new, and so were mutated anew.
    """
    return _place(table[:], brood[:], how[:])  # numba is slow to recognise named tuples.


@kernel
def _place(plain_table: Any, plain_brood: Any, plain_how: Any) -> int:
    table, how = Table(*plain_table), Mutation(*plain_how)
    first, children, mutated, low, high = plain_brood
    for i in range(len(children)):
        row = first + i
        copy(children[i], table.points[row])
        if mutated[i]:
            mutate(table.points[row], low[i], high[i], how)
        # The slot has left the cache by now.
        prefetch(table.slots, home_slot(table.slots, table.points, row))
    repeats = 0
    for i in range(len(children)):
        if not claim(table, first + i):
            repeats += 1
            mutated[i] = True  # An unmarked child can coincide with a sibling's mutant.
            redraw(table, first + i, children[i], low[i], high[i], how)
    return repeats


@kernel
def place_in_tree(
    table: Table, brood: Brood, how: Mutation, nodes: Nodes, size: int, leaves: Integers
) -> int:
    """cNrGA's way: each point enters the tree before its next sibling's region is looked up.

    `leaves` and the brood's regions are those from before the generation. A child mutates if it
    is marked or not new. Returns the new number of nodes.
    """
    first, children, mutated, low, high = brood
    for i in range(len(children)):
        row = first + i
        point = table.points[row]
        copy(children[i], point)
        mutated[i] = mutated[i] or not claim(table, row)
        leaf, inside = narrow(nodes, leaves[i], point, low[i], high[i]), True
        if mutated[i]:
            mutate(point, low[i], high[i], how)
            if not claim(table, row):
                redraw(table, row, children[i], low[i], high[i], how)
            for j in range(len(point)):
                inside &= (low[i, j] <= point[j]) & (point[j] < high[i, j])
        size = split(nodes, size, leaf if inside else leaf_of(nodes, point), table.points, row)
    return size
