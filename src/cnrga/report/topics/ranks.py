"""The paper's Fig. 5: each algorithm's rank on each function."""

from functools import partial

import matplotlib
import pandas as pd
from matplotlib.figure import Figure

from cnrga.analysis.errata import tabulated
from cnrga.analysis.ranks import ranks
from cnrga.published.results import FUNCTIONS, NAMES
from cnrga.record.reader import Record
from cnrga.report import items, plotting
from cnrga.report.output import Output, save_figure
from cnrga.report.plotting import Picture
from cnrga.report.topics.results import ranks_by_study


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
        own = table.reindex(index=list(FUNCTIONS), columns=list(NAMES)).rename(columns=NAMES).T
        texts = own.map("{:.0f}".format).replace("nan", "")
        plotting.grid(ax, texts, plotting.shades_of_ranks(own.to_numpy(float)))
        ax.set_title(title, loc="left", weight="bold")
    axes[0].text(3, 3, "not in our copy\nof the paper", ha="center", va="center", style="italic")
    if any("as-run" in title for title in tables):
        fig.supxlabel(f"{items.UNLIKE_TASK} That can favour it.", size="small")
