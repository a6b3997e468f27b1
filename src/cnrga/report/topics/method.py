"""The figures that explain the method: the paper's Figs. 1 to 4, and a real run's regions.

The paper's worked example gives no coordinates. Ours are chosen to fit its account.
"""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import pairwise

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from cnrga import plot
from cnrga.functions import Problem, get_problem
from cnrga.partition.a1 import NONE, Tree, tree_for_order
from cnrga.record.reader import Record
from cnrga.report import colours, latex
from cnrga.report.output import Output
from cnrga.report.plotting import Picture
from cnrga.support.arrays import Floats

SOLUTIONS = {1: (0.15, 0.35), 2: (0.85, 0.75), 3: (0.8, 0.15), 4: (0.6, 0.9)}
CHILDREN = np.array([(0.25, 0.75), (0.6, 0.3), (0.9, 0.36)])
OTHER_ORDERS = ((1, 4, 2, 3), (1, 2, 4, 3))
LOWER, UPPER = np.zeros(2), np.ones(2)
_REGION = "#FBE5D6"
_STEP, _MEMORY = "#EEEEEE", "#D6EAF6"
_BOXES = {
    "population": (0, 2, "population", _MEMORY),
    "cross": (1, 2, "① uniform\ncrossover", _STEP),
    "partition": (2, 2, "② shuffle and\npartition (A1)", _STEP),
    "archive": (1, 1, "archive of all\nevaluated points", _MEMORY),
    "mutate": (2, 0, "③ redraw one\ngene (A2)", _STEP),
    "evaluate": (1, 0, "④ evaluate", _STEP),
    "select": (0, 0, "⑤ keep the\nbest μ of 2μ", _STEP),
}
_CYCLE = ("population", "cross", "partition", "mutate", "evaluate", "select", "population")
_ARROWS = (*pairwise(_CYCLE), ("evaluate", "archive"), ("archive", "partition"))


def write(record: Record, out: Output) -> None:
    out.figure("points", Picture(_start, 1.45, width=1.5))
    out.figure("steps", Picture(_steps, 2.3, width=4.6))
    out.figure("orders", Picture(_orders, 1.45, width=2.6))
    out.figure("flow", Picture(_flow, 1.45, width=3.5))
    run = record.table("landscape")
    name = run["function"].iloc[0]
    problem = get_problem(name, run["suite"].iloc[0], dimension=2, rng=0)
    out.figure("landscape", Picture(partial(_landscape, run, problem), 1.75))
    out.value("function", f"{latex.function(name)} ({latex.escape(problem.title)})")
    out.value("population", (run["generation"] == 0).sum())


def tree_of(order: Sequence[int]) -> Tree:
    return tree_for_order([SOLUTIONS[number] for number in order], CHILDREN, LOWER, UPPER)


def _start(fig: Figure) -> None:
    ax = fig.subplots()
    _points(ax, tuple(SOLUTIONS))
    ax.set(xticks=[0, 1], yticks=[0, 1])
    ax.set_xlabel("$x_1$", labelpad=-6)
    ax.set_ylabel("$x_2$", labelpad=-6)


def _steps(fig: Figure) -> None:
    axes = fig.subplots(2, 3, height_ratios=[1.3, 1])
    for (above, below), last, letters in zip(axes.T, (2, 3, 4), ("ab", "cd", "ef"), strict=True):
        order = range(1, last + 1)
        _partition(above, order)
        _tree(below, order)
        above.set_title(f"({letters[0]}) after $s_{last}$")
        below.text(0, 1, f"({letters[1]})", va="top", transform=below.transAxes)


def _orders(fig: Figure) -> None:
    for ax, order, letter in zip(fig.subplots(1, 2), OTHER_ORDERS, "ab", strict=True):
        _partition(ax, order)
        ax.set_title(f"({letter}) ${', '.join(f's_{number}' for number in order)}$")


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


def _flow(fig: Figure) -> None:
    ax = fig.subplots()
    boxes = {}
    for name, (x, y, label, face) in _BOXES.items():
        box = {"boxstyle": "round,pad=0.4", "facecolor": face, "linewidth": 0.5}
        boxes[name] = ax.text(x, y, label, ha="center", va="center", bbox=box)
    for start, end in _ARROWS:
        patches = {"patchA": boxes[start].get_bbox_patch(), "patchB": boxes[end].get_bbox_patch()}
        arrow = {"arrowstyle": "<->" if end == "population" else "->", "linewidth": 0.7, **patches}
        ax.annotate("", _BOXES[end][:2], _BOXES[start][:2], arrowprops=arrow)
    ax.text(2.04, 1, "children\nand their\nregions", va="center", fontsize=6.5)
    ax.text(-0.04, 1, "parents,\nsurvivors", ha="right", va="center", fontsize=6.5)
    ax.set(xlim=(-0.45, 2.48), ylim=(-0.4, 2.4))
    ax.set_axis_off()


def _landscape(run: pd.DataFrame, problem: Problem, fig: Figure) -> None:
    x, y = np.meshgrid(*np.linspace(problem.lower, problem.upper, 70).T)
    error = problem(np.column_stack([x.ravel(), y.ravel()])).reshape(x.shape) - problem.optimum
    levels = np.unique(np.quantile(error, [0, 0.01, 0.04, 0.12, 0.3, 0.55, 0.8, 1]))
    greys = [str(shade) for shade in np.linspace(1, 0.68, len(levels) - 1)]
    axes = fig.subplots(1, 4, sharex=True, sharey=True)
    shown = np.geomspace(1, run["generation"].max(), len(axes)).round().astype(int)
    for ax, generation in zip(axes, shown, strict=True):
        ax.contourf(x, y, error, levels, colors=greys)
        plot.regions(_scene(run, generation, np.array([problem.lower, problem.upper])), ax)
        ax.set(title=f"generation {generation}", box_aspect=1)
        ax.label_outer()


def _scene(run: pd.DataFrame, generation: int, box: Floats) -> plot.Scene:
    now, point = run[run["generation"] == generation], ["x", "y"]
    parts = ["left", "bottom"], ["right", "top"], ["child_x", "child_y"], point
    archive = run.loc[run["generation"] < generation, point].to_numpy()
    return plot.Scene(box, archive, *(now[columns].to_numpy() for columns in parts))
