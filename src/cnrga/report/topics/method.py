"""The regions of a real run, over its function's landscape."""

from functools import partial

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from cnrga import plot
from cnrga.functions import Problem, get_problem
from cnrga.record.reader import Record
from cnrga.report import latex
from cnrga.report.output import Output
from cnrga.report.plotting import Picture
from cnrga.support.arrays import Floats


def write(record: Record, out: Output) -> None:
    run = record.table("landscape")
    name = run["function"].iloc[0]
    problem = get_problem(name, run["suite"].iloc[0], dimension=2, rng=0)
    out.figure("landscape", Picture(partial(_landscape, run, problem), 2.0))
    out.value("function", f"{latex.function(name)} ({latex.escape(problem.title)})")
    out.value("population", (run["generation"] == 0).sum())


def _landscape(run: pd.DataFrame, problem: Problem, fig: Figure) -> None:
    x, y = np.meshgrid(*np.linspace(problem.lower, problem.upper, 70).T)
    error = problem(np.column_stack([x.ravel(), y.ravel()])).reshape(x.shape) - problem.optimum
    levels = np.unique(np.quantile(error, [0, 0.01, 0.04, 0.12, 0.3, 0.55, 0.8, 1]))
    greys = [str(shade) for shade in np.linspace(1, 0.68, len(levels) - 1)]
    axes = fig.subplots(1, 3, sharex=True, sharey=True)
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
