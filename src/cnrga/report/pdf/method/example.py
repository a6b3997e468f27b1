"""The paper's worked example. It gives no coordinates; ours are chosen to fit its account."""

from collections.abc import Iterator, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from cnrga.partition.a1 import NONE, Tree, tree_for_order
from cnrga.report import colours
from cnrga.report.pdf import plotting
from cnrga.support.arrays import Floats

SOLUTIONS = {1: (0.15, 0.35), 2: (0.85, 0.75), 3: (0.8, 0.15), 4: (0.6, 0.9)}
CHILDREN = np.array([(0.25, 0.75), (0.6, 0.3), (0.9, 0.36)])
OTHER_ORDERS = ((1, 4, 2, 3), (1, 2, 4, 3))
LOWER, UPPER = np.zeros(2), np.ones(2)
_REGION = "#FBE5D6"


def tree_of(order: Sequence[int]) -> Tree:
    return tree_for_order([SOLUTIONS[number] for number in order], CHILDREN, LOWER, UPPER)


def points_figure() -> Figure:
    fig = plotting.figure(1.45, 1.5)
    ax = fig.subplots()
    _points(ax, tuple(SOLUTIONS))
    ax.set(xticks=[0, 1], yticks=[0, 1])
    ax.set_xlabel("$x_1$", labelpad=-6)
    ax.set_ylabel("$x_2$", labelpad=-6)
    return fig


def steps_figure() -> Figure:
    fig = plotting.figure(2.3, 4.6)
    axes = fig.subplots(2, 3, height_ratios=[1.3, 1])
    for (above, below), last, letters in zip(axes.T, (2, 3, 4), ("ab", "cd", "ef"), strict=True):
        order = range(1, last + 1)
        _partition(above, order)
        _tree(below, order)
        above.set_title(f"({letters[0]}) after $s_{last}$")
        below.text(0, 1, f"({letters[1]})", va="top", transform=below.transAxes)
    return fig


def orders_figure() -> Figure:
    fig = plotting.figure(1.45, 2.6)
    for ax, order, letter in zip(fig.subplots(1, 2), OTHER_ORDERS, "ab", strict=True):
        _partition(ax, order)
        ax.set_title(f"({letter}) ${', '.join(f's_{number}' for number in order)}$")
    return fig


def _cells(
    tree: Tree, node: int = 0, low: Floats = LOWER, high: Floats = UPPER
) -> Iterator[tuple[int, Floats, Floats]]:
    """Every node with the corners of its cell."""
    yield node, low, high
    if tree.gene[node] != NONE:
        cut = np.arange(2) == tree.gene[node]
        yield from _cells(tree, tree.left[node], low, np.where(cut, tree.cut[node], high))
        yield from _cells(tree, tree.left[node] + 1, np.where(cut, tree.cut[node], low), high)


def _points(ax: Axes, order: Sequence[int], skipped: Sequence[int] = ()) -> None:
    marks = [
        (f"$s_{n}$", SOLUTIONS[n], "o", "#B0B0B0" if n in skipped else colours.BLACK) for n in order
    ]
    marks += [(f"$p_{n}$", tuple(p), "D", colours.VERMILION) for n, p in enumerate(CHILDREN, 1)]
    for label, place, marker, colour in marks:
        ax.plot(*place, marker, color=colour, markersize=3)
        ax.text(place[0], place[1] - 0.04, label, color=colour, ha="center", va="top")
    ax.set(xlim=(0, 1), ylim=(0, 1), xticks=[], yticks=[], aspect="equal")
    ax.spines[:].set_visible(True)


def _partition(ax: Axes, order: Sequence[int]) -> None:
    tree = tree_of(order)
    for low, high in zip(tree.low, tree.high, strict=True):
        ax.add_patch(Rectangle(tuple(low), *(high - low), facecolor=_REGION))
    for node, low, high in _cells(tree):
        if tree.gene[node] != NONE:
            ends = np.array([low, high])
            ends[:, tree.gene[node]] = tree.cut[node]
            ax.plot(*ends.T, "--", color=colours.BLACK, linewidth=0.7)
    _points(ax, order, skipped=[number for row, number in enumerate(order) if row not in tree.row])


def _tree(ax: Axes, order: Sequence[int]) -> None:
    tree = tree_of(order)
    places = {0: (0.42, 0)}
    for node, low, high in _cells(tree):
        x, y = places[node]
        if tree.gene[node] == NONE:
            inside = np.flatnonzero(((low <= CHILDREN) & (high > CHILDREN)).all(axis=1))
            members = ",".join(f"p_{number + 1}" for number in inside)
            label, face = f"$s_{order[tree.row[node]]}$", _REGION if members else "white"
            ax.text(x, y - 0.32, rf"$\{{{members}\}}$" if members else "∅", ha="center", va="top")
        else:
            label, face = f"$x_{tree.gene[node] + 1} < {tree.cut[node]:.2f}$", "#EEEEEE"
            for child, side in enumerate((-1, 1), tree.left[node]):
                places[child] = (x + side * 0.22, y - 1)
                ax.plot([x, places[child][0]], [y, y - 1], color=colours.BLACK, linewidth=0.6)
        box = {"boxstyle": "round,pad=0.25", "facecolor": face, "linewidth": 0.5}
        ax.text(x, y, label, ha="center", va="center", bbox=box)
    ax.set(xlim=(0, 1), ylim=(-2.75, 0.35))
    ax.set_axis_off()
