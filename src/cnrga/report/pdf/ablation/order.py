"""Is it the random order or the rebuilding that matters?"""

import pandas as pd
from matplotlib.axes import Axes

from cnrga.analysis.ablation.probes import largest_archives, mean_widths, order_effects
from cnrga.analysis.ablation.questions import order_decides, rebuilding
from cnrga.record.reader import Record
from cnrga.report import colours
from cnrga.report.pdf import latex, plotting
from cnrga.report.pdf.ablation import common
from cnrga.report.pdf.output import Output

HEADS = [
    [change, mutation]
    for mutation in ("all genes, on a revisit", "one gene, always")
    for change in ("rebuilding", "then shuffling")
]
ORDERS = {"chronological": colours.BLUE, "random": colours.VERMILION, "reversed": colours.GREY}


def render(record: Record, out: Output) -> None:
    if not (answer := rebuilding(record)):
        return
    order = record.table("order")
    out.value("count", len(answer.runs.functions))
    for change in ("rebuild", "shuffle"):
        effect = answer.comparisons[f"{change}.gene-always"].main.overall
        out.value(f"{change}.gain", common.gain(effect))
    out.finding("order.decides", order_decides(answer))
    _define_regions(out, largest_archives(order))
    out.finding("available", True)
    out.table("effects", common.comparison_table(answer.comparisons, HEADS))
    out.table("regions", _regions_table(order))

    fig = plotting.figure(1.7)
    widths, effects = fig.subplots(1, 2)
    _draw_widths(widths, mean_widths(order))
    for row, comparison in enumerate(answer.comparisons.values()):
        common.draw_effect(effects, row, comparison.overall, size=5)
    common.factor_axis(effects, [f"{mutation}: {change}" for change, mutation in HEADS])
    effects.set_title("The effect on a whole run")
    out.figure("order", fig)


def _define_regions(out: Output, order: pd.DataFrame) -> None:
    bias = order_effects(order).bias
    out.value("archive", latex.fixed(order["archive"].max()))
    out.value("archives", len(order))
    out.value("orders", order["orders"].max())
    out.value("bias", common.factor(bias.value, 2))
    out.finding("bias.helps", bias.helps)


def _regions_table(order: pd.DataFrame) -> str:
    rows = [
        [
            latex.function(row["function"]),
            latex.fixed(row["archive"]),
            *(latex.number(10 ** row[name], 2) for name in ORDERS),
            common.factor(row["random"] - row["chronological"]),
            common.factor(row["spread"]),
        ]
        for row in mean_widths(order).to_dict("records")
    ]
    groups = {"width in this order": [*ORDERS], "random over": ["chronological"]}
    head = latex.grouped(["", "points"], groups | {"s.d. over": ["random orders"]})
    return latex.tabular("lrrrrrr", head, rows)


def _draw_widths(ax: Axes, widths: pd.DataFrame) -> None:
    for name, colour in ORDERS.items():
        for _, own in widths.groupby("function", sort=False):
            (line,) = ax.loglog(own["archive"], 10 ** own[name], ".-", color=colour, linewidth=0.7)
        line.set_label(name)
    ax.set(xlabel="points in the archive", ylabel="region's width / range")
    ax.set_title("A fixed archive in three orders, by function")
    ax.legend()
