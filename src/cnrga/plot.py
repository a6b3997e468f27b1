"""Pictures of the genetic algorithm at work."""

from typing import Any, NamedTuple, Self

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.patches import Rectangle

from cnrga.ga.genetic import GeneticAlgorithm
from cnrga.support.arrays import Floats

__all__ = ["regions"]

_ARCHIVE, _REGION, _CHILD = "#222222", "#D55E00", "#0072B2"


class Scene(NamedTuple):
    """What `regions` draws. The article makes one from the record, without a run."""

    box: Floats  # The lower and the upper bounds.
    archive: Floats  # As it was before the generation.
    low: Floats  # The regions of the children that mutated.
    high: Floats
    children: Floats  # Before their mutation...
    mutants: Floats  # ...and after it.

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
    """Draw the generation of the last `ask`: the archive, and each child's region and move.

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
    count = scene.box.shape[1]
    if len(set(variables)) != 2 or not set(variables) <= set(range(count)):
        raise ValueError(f"variables must be two of the numbers 0 to {count - 1}; got {variables}")
    if ax is None:
        from matplotlib import pyplot  # It chooses a backend, which a caller with axes has done.

        ax = pyplot.gca()
    box, archive, low, high, children, mutants = (each[:, list(variables)] for each in scene)
    size = ax.xaxis.label.get_fontproperties().get_size_in_points() / 10  # Marks follow the font.
    for number, corners in enumerate(np.unique(np.hstack([low, high]), axis=0)):
        region = Rectangle(tuple(corners[:2]), *(corners[2:] - corners[:2]), linewidth=0.6 * size)
        region.set(facecolor=(_REGION, 0.15), edgecolor=_REGION)
        ax.add_patch(region).set_label("" if number else "regions")
    ax.plot(*archive.T, "o", color=_ARCHIVE, markersize=2 * size, mew=0, label="archive")
    moves = list(np.stack([children, mutants], axis=1))
    ax.add_collection(LineCollection(moves, colors=_CHILD, linewidths=0.7 * size))
    marks: dict[str, Any] = {"color": _CHILD, "markersize": 3 * size, "markeredgewidth": 0.6 * size}
    ax.plot(*children.T, "o", markerfacecolor="white", label="children", **marks)
    ax.plot(*mutants.T, "o", label="mutants", **marks)
    ax.set(xlim=box[:, 0], ylim=box[:, 1])
    ax.set(xlabel=f"$x_{{{variables[0] + 1}}}$", ylabel=f"$x_{{{variables[1] + 1}}}$")
    return ax
