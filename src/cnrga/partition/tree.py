"""cNrGA's density tree: one tree for the whole run, which every point enters as it is made."""

import numpy as np
from numpy.typing import NDArray

from cnrga.partition.a1 import midpoint, widest_gene
from cnrga.support.arrays import Floats, Integers
from cnrga.support.jit import kernel, light_kernel

LEAF = NOBODY = -1
# `link` is the left child, which the right one follows; at a leaf, the row that it records.
NODE = np.dtype([("cut", np.float64), ("gene", np.int32), ("link", np.int32)])
Nodes = NDArray[np.void]


@light_kernel
def leaf_of(nodes: Nodes, point: Floats) -> int:
    node = 0
    while nodes[node]["gene"] != LEAF:
        node = nodes[node]["link"] + (point[nodes[node]["gene"]] >= nodes[node]["cut"])
    return node


@light_kernel
def narrow(nodes: Nodes, node: int, point: Floats, low: Floats, high: Floats) -> int:
    """Narrow (low, high), the cell of `node`, to that of the point's leaf, and return the leaf."""
    while nodes[node]["gene"] != LEAF:
        j, cut = nodes[node]["gene"], nodes[node]["cut"]
        above = point[j] >= cut
        low[j], high[j] = (cut, high[j]) if above else (low[j], cut)
        node = nodes[node]["link"] + above
    return node


@light_kernel
def split(nodes: Nodes, size: int, leaf: int, points: Floats, row: int) -> int:
    """Enter points[row], which lies in `leaf`. Returns the new number of nodes."""
    resident = nodes[leaf]["link"]
    j = LEAF if resident == NOBODY else widest_gene(points[resident], points[row])
    if resident == NOBODY:
        nodes[leaf]["link"] = row
    elif j != LEAF:
        y, s = points[resident, j], points[row, j]
        nodes[leaf]["gene"], nodes[leaf]["cut"], nodes[leaf]["link"] = j, midpoint(y, s), size
        nodes[size]["gene"], nodes[size]["link"] = LEAF, row if s < y else resident
        nodes[size + 1]["gene"], nodes[size + 1]["link"] = LEAF, resident if s < y else row
        size += 2
    return size


@kernel
def enter(nodes: Nodes, size: int, points: Floats, rows: Integers) -> int:
    for row in rows:
        size = split(nodes, size, leaf_of(nodes, points[row]), points, row)
    return size


@kernel
def descend(nodes: Nodes, points: Floats, lower: Floats, upper: Floats) -> tuple[Integers, Floats]:
    """The points' leaves, and the corners (low, high) of their cells.

    Paths are hundreds of nodes long, and one walk waits for memory at each. So all points step
    down together, which lets the processor overlap the waits.
    """
    count, dimension = points.shape
    corners = np.empty((2, count, dimension))
    for i in range(count):
        for j in range(dimension):
            corners[0, i, j], corners[1, i, j] = lower[j], upper[j]
    reached, walking = np.zeros(count, np.uint32), np.arange(count, dtype=np.uint32)
    count = 0 if nodes[0]["gene"] == LEAF else count
    while count:
        left = np.uint32(0)  # Unsigned indices spare numba's check for negative ones.
        for k in range(count):
            i = walking[k]
            node = nodes[reached[i]]
            gene, cut = np.uint32(node["gene"]), node["cut"]
            below = np.uint32(points[i, gene] < cut)
            corners[below, i, gene] = cut
            reached[i] = node["link"] + 1 - below
            walking[left] = i
            left += np.uint32(nodes[reached[i]]["gene"] != LEAF)
        count = int(left)
    return reached.astype(np.int64), corners


class DensityTree:
    """The tree of an archive's rows `also`, and then of its rows from `first` on."""

    def __init__(
        self, lower: Floats, upper: Floats, first: int = 0, also: Integers | None = None
    ) -> None:
        self.lower, self.upper = lower, upper
        self.first = self.next_row = first
        self.also = np.empty(0, np.int64) if also is None else also
        self.nodes: Nodes = np.array([(0.0, LEAF, NOBODY)], NODE)
        self.size = 1

    def catch_up(self, archive: Floats, spare: int = 0) -> None:
        """Enter the rows that the archive has gained, and make room for `spare` more."""
        rows = np.arange(self.next_row, len(archive))
        if self.size == 1 and self.nodes[0]["link"] == NOBODY:
            rows = np.concatenate([self.also, rows])
        needed = self.size + 2 * (len(rows) + spare)
        if needed > len(self.nodes):
            nodes = np.empty(2 * needed, NODE)
            nodes[: self.size] = self.nodes[: self.size]
            self.nodes = nodes
        if len(rows):
            self.size, self.next_row = enter(self.nodes, self.size, archive, rows), len(archive)

    def cells(self, points: Floats) -> tuple[Integers, Floats, Floats]:
        """Each point's leaf, and the corners (low, high) of its cell."""
        leaves, corners = descend(self.nodes, points, self.lower, self.upper)
        return leaves, corners[0], corners[1]
