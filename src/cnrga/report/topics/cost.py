"""The size and the time of one re-partitioning, against the size of the archive."""

from functools import partial

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import EngFormatter, NullLocator

from cnrga.record.reader import Record
from cnrga.report import colours, latex, plotting
from cnrga.report.output import Output
from cnrga.report.plotting import Picture

METHODS = {
    "full": ("the full tree", colours.GREY, "s-"),
    "a1": ("A1 as published", colours.BLUE, "D-"),
    "sampler": ("our sampler", colours.VERMILION, "o--"),
}


def write(record: Record, out: Output) -> None:
    counts, timings = record.table("cost"), record.table("timings")
    timings["milliseconds"] = 1000 * timings["seconds"]
    medians = {
        measure: table.pivot_table(measure, "archive", "method", aggfunc="median")
        for measure, table in {"nodes": counts, "milliseconds": timings}.items()
    }
    out.figure("cost", Picture(partial(_draw, medians), 1.7))
    out.value("functions", latex.functions(counts["function"].unique()))
    out.value("archive", latex.fixed(counts["archive"].max()))
    nodes, times = (table.iloc[-1] for table in medians.values())
    out.values("nodes", {method: latex.fixed(nodes[method]) for method in ("full", "a1")})
    out.values("milliseconds", {method: latex.number(times[method], 2) for method in METHODS})


def _draw(medians: dict[str, pd.DataFrame], fig: Figure) -> None:
    for ax, (measure, table) in zip(fig.subplots(1, 2), medians.items(), strict=True):
        for method, (label, colour, style) in METHODS.items():
            ax.loglog(table[method], style, color=colour, label=label)
        ax.set(xlabel="archived points", ylabel=measure)
        ax.xaxis.set_major_formatter(EngFormatter(sep=""))
        ax.yaxis.set(major_formatter="{x:g}", minor_locator=NullLocator())
        ax.grid()
    plotting.legend(fig)
