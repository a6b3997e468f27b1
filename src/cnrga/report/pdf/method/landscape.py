"""The mutation regions of a real two-dimensional run, over its function."""

import numpy as np
import pandas as pd
from matplotlib.patches import Rectangle

from cnrga.functions import get_problem
from cnrga.report import colours
from cnrga.report.pdf import latex, plotting
from cnrga.report.pdf.output import Output


def render(run: pd.DataFrame, out: Output) -> None:
    name = run["name"].iloc[0]
    problem = get_problem(name, run["suite"].iloc[0], dimension=2, rng=0)
    x, y = np.meshgrid(*np.linspace(problem.lower, problem.upper, 70).T)
    error = problem(np.column_stack([x.ravel(), y.ravel()])).reshape(x.shape) - problem.optimum
    levels = np.unique(np.quantile(error, [0, 0.01, 0.04, 0.12, 0.3, 0.55, 0.8, 1]))
    greys = [str(shade) for shade in np.linspace(1, 0.68, len(levels) - 1)]

    fig = plotting.figure(1.75)
    axes = fig.subplots(1, 4, sharex=True, sharey=True)
    shown = np.geomspace(1, run["generation"].max(), len(axes)).round().astype(int)
    for ax, generation in zip(axes, shown, strict=True):
        archive = run[run["generation"] < generation]
        regions = run.loc[run["generation"] == generation, ["left", "bottom", "right", "top"]]
        ax.contourf(x, y, error, levels, colors=greys)
        for left, bottom, right, top in regions.drop_duplicates().to_numpy():
            region = Rectangle((left, bottom), right - left, top - bottom, linewidth=0.4)
            region.set(facecolor=(colours.VERMILION, 0.18), edgecolor=colours.VERMILION)
            ax.add_patch(region)
        ax.plot(archive["x"], archive["y"], "o", color=colours.BLACK, markersize=1.3, mew=0)
        ax.set(title=f"generation {generation}", xlabel="$x_1$", box_aspect=1)
    axes[0].set_ylabel("$x_2$")
    out.figure("landscape", fig)
    out.value("function", f"{latex.function(name)} ({latex.escape(problem.title)})")
    out.value("population", (run["generation"] == 0).sum())
