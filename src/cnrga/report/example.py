"""The paper's Figs. 1 to 4: its worked example of A1, and the flow of a generation.

Our copy of the paper has no pictures, and its text no coordinates. Ours are chosen to fit the text.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from pathlib import Path

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from cnrga.partition.a1 import NONE, Tree, tree_for_order
from cnrga.report import colours
from cnrga.report.output import save_figure
from cnrga.report.plotting import Picture
from cnrga.support.arrays import Floats

SOLUTIONS = {1: (0.15, 0.35), 2: (0.85, 0.75), 3: (0.8, 0.15), 4: (0.6, 0.9)}
CHILDREN = np.array([(0.25, 0.75), (0.6, 0.3), (0.9, 0.36)])
OTHER_ORDERS = ((1, 4, 2, 3), (1, 2, 4, 3))
LOWER, UPPER = np.zeros(2), np.ones(2)
_SHADING = "Shaded cells hold a child, which mutates in them."
_FONT_SIZE = 8.5
_REGION = "#FBE5D6"
_STEP, _MEMORY = "#EEEEEE", "#D6EAF6"
_BOXES = {
    "population": (0, 2, "population\nof μ parents", _MEMORY),
    "cross": (1, 2, "① uniform\ncrossover", _STEP),
    "partition": (2, 2, "② shuffle the archive, and\nbuild a new tree (A1)", _STEP),
    "archive": (1, 1, "archive of all evaluated\npoints (the paper's ESL)", _MEMORY),
    "mutate": (2, 0, "③ redraw one gene within\nthe child's region (A2)", _STEP),
    "evaluate": (1, 0, "④ evaluate\nthe mutants", _STEP),
    "select": (0, 0, "⑤ keep the\nbest μ of 2μ", _STEP),
}
_CYCLE = ("population", "cross", "partition", "mutate", "evaluate", "select", "population")
_ARROWS = (*pairwise(_CYCLE), ("evaluate", "archive"), ("archive", "partition"))


def main(folder: str) -> None:
    pictures = {
        "fig1": Picture(_start, 1.55, width=2.7),
        "fig2": Picture(_steps, 2.85, width=5.4),
        "fig3": Picture(_orders, 1.65, width=3.3),
        "fig4": Picture(_flow, 1.65, width=5.0),
    }
    for name, picture in pictures.items():
        save_figure(picture, Path(folder, name))


def tree_of(order: Sequence[int]) -> Tree:
    return tree_for_order([SOLUTIONS[number] for number in order], CHILDREN, LOWER, UPPER)


def _start(fig: Figure) -> None:
    matplotlib.rc("font", size=_FONT_SIZE)
    ax = fig.subplots()
    _points(ax, tuple(SOLUTIONS))
    ax.set(xticks=[0, 1], yticks=[0, 1])
    ax.set_xlabel("$x_1$", labelpad=-6)
    ax.set_ylabel("$x_2$", labelpad=-6)
    kinds = {"evaluated\npoint": ax.lines[0], "child to\nbe mutated": ax.lines[-1]}
    fig.legend(kinds.values(), kinds, loc="outside right center")


def _steps(fig: Figure) -> None:
    matplotlib.rc("font", size=_FONT_SIZE)
    axes = fig.subplots(2, 3, height_ratios=[1.3, 1])
    for (above, below), last, letters in zip(axes.T, (2, 3, 4), ("ab", "cd", "ef"), strict=True):
        order = range(1, last + 1)
        _partition(above, order)
        _tree(below, order)
        above.set_title(f"({letters[0]}) after $s_{last}$")
        below.text(0, 1, f"({letters[1]})", va="top", transform=below.transAxes)
    fig.supxlabel(f"{_SHADING} A grey point lies in none, and is skipped.", size="small")


def _orders(fig: Figure) -> None:
    matplotlib.rc("font", size=_FONT_SIZE)
    for ax, order, letter in zip(fig.subplots(1, 2), OTHER_ORDERS, "ab", strict=True):
        _partition(ax, order)
        ax.set_title(f"({letter}) ${', '.join(f's_{number}' for number in order)}$")
    fig.supxlabel(_SHADING, size="small")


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
        (f"$s_{n}$", SOLUTIONS[n], "o", "#A0A0A0" if n in skipped else colours.BLACK) for n in order
    ]
    marks += [(f"$p_{n}$", tuple(p), "D", colours.VERMILION) for n, p in enumerate(CHILDREN, 1)]
    for label, place, marker, colour in marks:
        ax.plot(*place, marker, color=colour, markersize=4)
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


def _flow(fig: Figure) -> None:
    matplotlib.rc("font", size=_FONT_SIZE)
    ax = fig.subplots()
    boxes = {}
    for name, (x, y, label, face) in _BOXES.items():
        box = {"boxstyle": "round,pad=0.4", "facecolor": face, "linewidth": 0.5}
        boxes[name] = ax.text(x, y, label, ha="center", va="center", bbox=box)
    for start, end in _ARROWS:
        patches = {"patchA": boxes[start].get_bbox_patch(), "patchB": boxes[end].get_bbox_patch()}
        arrow = {"arrowstyle": "<->" if end == "population" else "->", "linewidth": 0.7, **patches}
        ax.annotate("", _BOXES[end][:2], _BOXES[start][:2], arrowprops=arrow)
    ax.text(2.04, 1, "children\nand their\nregions", va="center", style="italic")
    ax.text(-0.04, 1, "parents,\nsurvivors", ha="right", va="center", style="italic")
    ax.set(xlim=(-0.45, 2.55), ylim=(-0.4, 2.4))
    ax.set_axis_off()
