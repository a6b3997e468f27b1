"""Algorithm A1 of Chow and Yuen (2010) as printed: the reference for every faster version."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from cnrga.support.arrays import Floats, Integers
from cnrga.support.jit import kernel, light_kernel

NONE = -1

INFINITY = int(np.float64(np.inf).view(np.int64))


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


def checked(
    archive: ArrayLike, points: ArrayLike, lower: ArrayLike, upper: ArrayLike
) -> tuple[Floats, Floats, Floats, Floats]:
    """The arguments in the form that the kernels take, or a ValueError."""
    lower, upper = _finite("lower", lower), _finite("upper", upper)
    if lower.ndim != 1 or lower.shape != upper.shape or not len(lower):
        raise ValueError(
            f"lower and upper must have the same shape (D,), not {lower.shape} and {upper.shape}"
        )
    if (lower > upper).any():
        raise ValueError(f"lower exceeds upper in variable {np.argmax(lower > upper)}")
    archive = _rows_in_box("archive", archive, lower, upper)
    return archive, _rows_in_box("points", points, lower, upper), lower, upper


def _floats(name: str, values: ArrayLike) -> Floats:
    try:
        return np.require(values, np.float64, ["C", "A", "W", "E"])  # No needless copy.
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} must be a rectangular array of numbers") from error


def _finite(name: str, values: ArrayLike) -> Floats:
    if not np.isfinite(array := _floats(name, values)).all():
        raise ValueError(f"{name} must be finite, but holds NaN or infinity")
    return array


def _rows_in_box(name: str, values: ArrayLike, lower: Floats, upper: Floats) -> Floats:
    rows = _floats(name, values)
    if rows.shape == (0,):
        rows = rows.reshape(0, len(lower))
    if rows.ndim != 2 or rows.shape[1] != len(lower):
        raise ValueError(f"{name} must have the shape (n, {len(lower)}), not {rows.shape}")
    if not _all_inside(rows, lower, upper):
        row, variable = np.argwhere((_finite(name, rows) < lower) | (rows > upper))[0]
        raise ValueError(f"{name}[{row}] is outside the box in variable {variable}")
    return rows


@kernel
def _all_inside(rows: Floats, lower: Floats, upper: Floats) -> bool:
    inside = 0
    for i in range(len(rows)):
        for j in range(len(lower)):
            inside += (lower[j] <= rows[i, j]) & (rows[i, j] <= upper[j])
    return inside == rows.size


# How a cell that holds the point y is split by a new point s (steps 9 and 21).


@light_kernel
def magnitude(difference: float) -> int:
    """The bits of |difference|. They order like it, and grow like its logarithm."""
    return int(np.float64(abs(difference)).view(np.int64))


@light_kernel
def widest_gene(y: Floats, s: Floats) -> int:
    """The gene with the largest |y − s|, the first on a tie; −1 if the points are equal."""
    scale, widest, gene = 1.0, 0, len(y)
    for k in range(len(y)):  # Loops over integers are vectorized, those over floats are not.
        widest = max(widest, magnitude(y[k] - s[k]))
    if widest == INFINITY:  # A distance overflowed: compare the halves.
        scale, widest = 0.5, 0
        for k in range(len(y)):
            widest = max(widest, magnitude(scale * y[k] - scale * s[k]))
    for k in range(len(y)):
        gene = min(gene, k if magnitude(scale * y[k] - scale * s[k]) == widest else len(y))
    return gene if widest else -1


@kernel
def midpoint(a: float, b: float) -> float:
    """The cut between two different values: the smaller is below it, the larger is not."""
    middle = 0.5 * a + 0.5 * b  # a + b may overflow.
    return middle if middle > min(a, b) else max(a, b)  # Adjacent floats have none between.
