"""The size, work and time of one re-partitioning against the size of the archive."""

from matplotlib.ticker import EngFormatter, NullLocator

from cnrga.analysis import cost
from cnrga.record.reader import Record
from cnrga.report import colours
from cnrga.report.pdf import latex, plotting
from cnrga.report.pdf.output import Output

_METHODS = {
    "full": ("the full tree", colours.GREY, "s", "-"),
    "a1": ("A1 as printed", colours.BLUE, "D", "-"),
    "sampler": ("our sampler", colours.VERMILION, "o", "--"),
}
_MEASURES = {"nodes": "nodes", "comparisons": "comparisons", "milliseconds": "CPU time (ms)"}


def render(record: Record, out: Output) -> None:
    counts, timings = record.table("cost"), record.table("timings")
    quartiles = cost.quartiles(counts, timings)

    fig = plotting.figure(1.85)
    for ax, (measure, label) in zip(fig.subplots(1, 3), _MEASURES.items(), strict=True):
        for method, (name, colour, marker, line) in _METHODS.items():
            curve = quartiles[measure].loc[method]
            band = curve["lower"], curve["upper"]
            ax.fill_between(curve.index, *band, color=colour, alpha=0.18, linewidth=0)
            ax.plot(curve["median"], line, color=colour, marker=marker, ms=2.5, label=name)
        ax.set(xscale="log", yscale="log", xlabel="archived points", ylabel=label)
        ax.xaxis.set_major_formatter(EngFormatter(sep=""))
        ax.yaxis.set_major_formatter("{x:g}" if measure == "milliseconds" else EngFormatter(sep=""))
        ax.yaxis.set_minor_locator(NullLocator())
        ax.grid()
    fig.legend(*ax.get_legend_handles_labels(), loc="outside upper center", ncols=3)
    out.figure("cost", fig)

    out.value("functions", latex.functions(counts["function"].unique()))
    out.value("draws", len(counts[["function", "run", "draw"]].drop_duplicates()))
    out.value("archive", latex.fixed(counts["archive"].max()))
    nodes, comparisons, time = quartiles.values()
    for method in _METHODS:
        out.value(f"nodes.{method}", latex.fixed(cost.at_largest(nodes)[method]))
        out.value(f"milliseconds.{method}", latex.number(cost.at_largest(time)[method], 2))
    for method in ("a1", "sampler"):
        out.value(f"comparisons.{method}", latex.fixed(cost.at_largest(comparisons)[method]))
    for measure in ("nodes", "comparisons"):
        out.value(f"{measure}.a1.power", latex.fixed(cost.power(quartiles[measure], "a1"), 2))
    for measure, method in (("nodes", "a1"), ("milliseconds", "a1"), ("milliseconds", "sampler")):
        table = quartiles[measure]
        out.value(f"{measure}.{method}.gain", latex.number(cost.saving(table, method), 2))
        out.finding(f"{measure}.{method}.less", cost.is_cheaper(table, method))
