"""Algorithm A1 of Chow and Yuen (2010) as printed: the reference for every faster version."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from cnrga.partition.split import midpoint, widest_gene
from cnrga.partition.validation import checked
from cnrga.support.arrays import Floats, Integers
from cnrga.support.jit import kernel

NONE = -1


class Tree(NamedTuple):
    """A1's density tree, one entry a node. Node 0 is the root; parents precede children."""

    gene: Integers  # The comparing dimension; NONE at a leaf.
    cut: Floats  # Values below it go left.
    left: Integers  # The left child; the right child is the next node.
    row: Integers  # The archive's row that the node records (or did, before it was split).
    low: Floats  # The mutation regions, one row for each individual.
    high: Floats
    visits: int  # Comparisons of an archived point with a cut.


@kernel
def a1(
    archive: Floats, order: Integers, points: Floats, lower: Floats, upper: Floats, skip: bool
) -> tuple[Integers, Floats, Integers, Integers, Floats, Floats, int]:
    """Steps 2 to 30 on the rows `order` of the archive. Without `skip`, step 7 always passes."""
    low, high = np.empty_like(points), np.empty_like(points)
    for a, j in np.ndindex(points.shape):
        low[a, j], high[a, j] = lower[j], upper[j]  # 2
    capacity = 2 * len(order) + 1
    gene, cut = np.empty(capacity, np.int64), np.empty(capacity)
    left, row = np.empty(capacity, np.int64), np.empty(capacity, np.int64)
    gene[0], cut[0], left[0], row[0], nodes = NONE, np.nan, NONE, NONE, 1  # 3
    # The mutation set L(node) is a linked list: head[node], following[head[node]], ...
    head, following = np.empty(capacity, np.int64), np.arange(len(points)) - 1
    head[0] = len(points) - 1  # 4
    visits = 0

    for i in order:  # 5
        s, node = archive[i], 0
        while gene[node] != NONE:  # 6
            node = left[node] + (s[gene[node]] >= cut[node])
            visits += 1
        if row[node] == NONE:  # Not in the paper: the first point just occupies the root.
            row[node] = i
            continue
        if skip and head[node] == NONE:  # 7
            continue
        y = archive[row[node]]  # 8
        j = widest_gene(y, s)  # 9
        if j == NONE:  # Not in the paper: a point equal to y splits nothing.
            continue
        middle = midpoint(s[j], y[j])
        gene[node], cut[node], left[node] = j, middle, nodes
        below, above, nodes = nodes, nodes + 1, nodes + 2
        if s[j] < y[j]:  # 10
            row[below], row[above] = i, row[node]  # 11, 12
        else:
            row[below], row[above] = row[node], i  # 14, 15
        for child in (below, above):
            gene[child], cut[child], left[child], head[child] = NONE, np.nan, NONE, NONE  # 17, 18
        a = head[node]
        while a != NONE:  # 19, 20
            after = following[a]
            if points[a, j] < middle:  # 21
                following[a], head[below] = head[below], a  # 22
                high[a, j] = middle  # 23
            else:
                following[a], head[above] = head[above], a  # 25
                low[a, j] = middle  # 26
            a = after
    return gene[:nodes], cut[:nodes], left[:nodes], row[:nodes], low, high, visits


def tree_for_order(
    archive: ArrayLike, points: ArrayLike, lower: ArrayLike, upper: ArrayLike, skip: bool = True
) -> Tree:
    """A1's tree for the archive's rows in the given order; the full tree if not `skip`."""
    archive, points, lower, upper = checked(archive, points, lower, upper)
    return Tree(*a1(archive, np.arange(len(archive)), points, lower, upper, skip))


def regions_for_order(
    archive: ArrayLike, points: ArrayLike, lower: ArrayLike, upper: ArrayLike
) -> tuple[Floats, Floats]:
    """The corners (low, high) of each point's cell, with the archive's rows in the given order."""
    tree = tree_for_order(archive, points, lower, upper)
    return tree.low, tree.high
