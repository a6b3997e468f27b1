"""The paper's Fig. 5: each algorithm's rank on each function."""

from functools import partial

import matplotlib
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure

from cnrga.analysis.errata import tabulated
from cnrga.analysis.ranks import ranks
from cnrga.published.results import FUNCTIONS, NAMES
from cnrga.record.reader import Record
from cnrga.report import colours, items, plotting
from cnrga.report.output import Output, save_figure
from cnrga.report.plotting import Picture
from cnrga.report.topics.results import ranks_by_study

_SHADES = ListedColormap(["#00507D", "#8CC3E6", "#CFE5F3", "#F2F2F2"])  # Rank 1, 2, 3 and the rest.


def write(record: Record, out: Output) -> None:
    tables = {"published: from the means of the paper's Tables 3 and 4": ranks(tabulated())}
    for study, table in ranks_by_study(record).items():
        tables[f"ours, {study}: {items.STUDIES[study]}"] = table
    picture = Picture(partial(_draw, tables), 1.38 * len(tables))
    save_figure(picture, out.figures.with_name("fig5"))


def _draw(tables: dict[str, pd.DataFrame], fig: Figure) -> None:
    matplotlib.rc("font", size=8)
    axes = fig.subplots(len(tables), squeeze=False)[:, 0]
    for ax, (title, table) in zip(axes, tables.items(), strict=True):
        _grid(ax, table.reindex(index=list(FUNCTIONS), columns=list(NAMES)))
        ax.set_title(title, loc="left", weight="bold")
    axes[0].text(3, 3, "not in our copy\nof the paper", ha="center", va="center", style="italic")
    if any("as-run" in title for title in tables):
        fig.supxlabel(f"{items.UNLIKE_TASK} That can favour it.", size="small")


def _grid(ax: Axes, table: pd.DataFrame) -> None:
    grid = table.to_numpy(dtype=float).T
    edges = [np.arange(size + 1) - 0.5 for size in table.shape]
    ax.pcolormesh(*edges, grid, cmap=_SHADES, vmin=0.5, vmax=4.5, edgecolors="white", linewidth=0.4)
    for row, column in np.argwhere(~np.isnan(grid)):
        colour = "white" if grid[row, column] == 1 else colours.BLACK
        rank = f"{grid[row, column]:.0f}"
        number = ax.text(column, row, rank, ha="center", va="center_baseline", color=colour)
        number.set_in_layout(False)  # Measuring hundreds of them would take a second.
    plotting.name_rows(ax, NAMES.values())
    ax.set_xticks(range(len(table)), table.index)
    ax.tick_params(length=0)
    ax.spines[:].set_visible(False)
