"""Pictures of the genetic algorithm at work."""

from copy import deepcopy
from typing import Any, NamedTuple, Self

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.patches import Rectangle

from cnrga.ga.genetic import GeneticAlgorithm
from cnrga.ga.partitions import Chronological, Reshuffled, UserRegions
from cnrga.partition.tree import DensityTree
from cnrga.support.arrays import Floats

__all__ = ["partition", "regions"]

_ARCHIVE, _REGION, _CHILD = "#222222", "#D55E00", "#0072B2"


class Scene(NamedTuple):
    """What `regions` draws. The article makes one from the record, without a run."""

    box: Floats  # The lower and the upper bounds.
    archive: Floats  # As it was before the generation.
    low: Floats  # The regions of the children that mutated.
    high: Floats
    children: Floats  # Before their mutation...
    mutants: Floats  # ...and after it. A child that did not mutate is the same in both.

    @classmethod
    def of(cls, ga: GeneticAlgorithm) -> Self:
        if not hasattr(ga, "brood"):
            raise ValueError("there is no generation to draw: call the GA's ask first")
        first, children, mutated, low, high = ga.brood
        points = ga.archive.points
        mutants = points[first : first + len(children)]
        return cls(ga.box, points[:first], low[mutated], high[mutated], children, mutants)


def regions(
    ga: GeneticAlgorithm | Scene, ax: Axes | None = None, variables: tuple[int, int] = (0, 1)
) -> Axes:
    """Draw the generation of the last `ask`: the archive, the children and their mutations.

    Parameters
    ----------
    ga : cnrga.ga.genetic.GeneticAlgorithm
    ax : matplotlib.axes.Axes, optional
        By default, pyplot's current axes. Call `ax.legend()` for a legend.
    variables : pair of int
        The variables on the two axes, counted from 0. With more than two variables the picture is
        a projection, in which regions overlap and a move of any other variable does not show.
    """
    if not isinstance(ga, GeneticAlgorithm | Scene):
        raise TypeError(f"regions draws a GeneticAlgorithm, not a {type(ga).__name__}")
    scene = ga if isinstance(ga, Scene) else Scene.of(ga)
    ax = _axes(ax, scene.box, variables)
    _, archive, low, high, children, mutants = (each[:, list(variables)] for each in scene)
    mutated, size = (scene.mutants != scene.children).any(axis=1), _size_of_marks(ax)
    for number, corners in enumerate(np.unique(np.hstack([low, high]), axis=0)):
        region = Rectangle(tuple(corners[:2]), *(corners[2:] - corners[:2]), linewidth=0.6 * size)
        region.set(facecolor=(_REGION, 0.15), edgecolor=_REGION)
        ax.add_patch(region).set_label("" if number else "regions")
    ax.plot(*archive.T, "o", color=_ARCHIVE, markersize=2 * size, mew=0, label="archive")
    moves = list(np.stack([children, mutants], axis=1)[mutated])
    ax.add_collection(LineCollection(moves, colors=_CHILD, linewidths=0.7 * size))
    marks: dict[str, Any] = {"color": _CHILD, "markersize": 3 * size, "markeredgewidth": 0.6 * size}
    ax.plot(*children.T, "o", markerfacecolor="white", label="children", **marks)
    ax.plot(*mutants[mutated].T, "o", label="mutants", **marks)
    return ax


def partition(
    ga: GeneticAlgorithm, ax: Axes | None = None, variables: tuple[int, int] = (0, 1)
) -> Axes:
    """Draw every cell of the tree of all points asked for so far. The run goes on unchanged.

    cNrGA has one such tree. cNrGA/RP/OGF never completes one, so its picture is the tree of one
    random order of the archive, which is another in each generation.

    The parameters are those of `regions`.
    """
    if not isinstance(ga, GeneticAlgorithm):
        raise TypeError(f"partition draws a GeneticAlgorithm, not a {type(ga).__name__}")
    if not len(ga.archive):
        raise ValueError("there is no partition to draw: call the GA's ask first")
    ax = _axes(ax, ga.box, variables)
    size, (x, y) = _size_of_marks(ax), variables
    points, low, high = cells(ga)
    outlines = rectangles(low[:, [x, y]], high[:, [x, y]])
    outlines.set(facecolor="none", edgecolor=_REGION, linewidth=0.6 * size, label="cells")
    ax.add_collection(outlines)
    ax.plot(*points[:, [x, y]].T, "o", color=_ARCHIVE, markersize=2 * size, mew=0, label="archive")
    return ax


def cells(ga: GeneticAlgorithm) -> tuple[Floats, Floats, Floats]:
    """The points that shape the partition, and the corners (low, high) of each one's cell."""
    points, kind = ga.archive.points, ga.partition
    if isinstance(kind, Chronological):
        tree = deepcopy(kind.tree)
    elif isinstance(kind, Reshuffled):
        first, also = kind.window(kind.memory, ga.population)
        order = deepcopy(ga.rng).permutation(np.r_[also, first : len(points)])
        tree = DensityTree(ga.lower, ga.upper, len(points), order)
    elif isinstance(kind, UserRegions):
        raise ValueError("a GA with regions of your own has no tree: draw it with plot.regions")
    else:
        return points, ga.box[:1], ga.box[1:]
    tree.catch_up(points)
    entered = points[np.union1d(tree.also, np.arange(tree.first, len(points)))]
    _, low, high = tree.cells(entered)
    return entered, low, high


def rectangles(low: Floats, high: Floats) -> PolyCollection:
    (left, bottom), (right, top) = low.T, high.T
    corners = np.array([(left, bottom), (right, bottom), (right, top), (left, top)])
    return PolyCollection(list(corners.transpose(2, 0, 1)))


def _axes(ax: Axes | None, box: Floats, variables: tuple[int, int]) -> Axes:
    """They show the box in these variables."""
    count = box.shape[1]
    if len(set(variables)) != 2 or not set(variables) <= set(range(count)):
        raise ValueError(f"variables must be two of the numbers 0 to {count - 1}; got {variables}")
    if ax is None:
        from matplotlib import pyplot  # It chooses a backend, which a caller with axes has done.

        ax = pyplot.gca()
    x, y = variables
    ax.set(xlim=box[:, x], ylim=box[:, y], xlabel=f"$x_{{{x + 1}}}$", ylabel=f"$x_{{{y + 1}}}$")
    return ax


def _size_of_marks(ax: Axes) -> float:
    """They follow the font."""
    return ax.xaxis.label.get_fontproperties().get_size_in_points() / 10
