"""The trap in pictures: a population in its box, runs against their bounds, and the remedy."""

from collections.abc import Callable
from functools import partial

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle
from matplotlib.ticker import EngFormatter, MaxNLocator

from cnrga.analysis.trap import FIXED, OF_AUTHORS, REPARTITIONED, Intervention
from cnrga.questions.variants import CNRGA
from cnrga.record.reader import Record
from cnrga.report import colours, plotting
from cnrga.report.plotting import Picture

FIXED_TREES = {CNRGA: ("cNrGA", colours.BLUE), FIXED: ("one-gene-flip, fixed tree", colours.SKY)}
PERIODS = {
    100: ("re-partitioned every 100 generations", colours.GREEN, "s"),
    10: ("every 10", colours.ORANGE, "D"),
    1: ("every generation (cNrGA/RP/OGF)", colours.VERMILION, "o"),
}
CAPTION = (
    "cNrGA divides the space by a tree that only gains cuts. A mutant stays in its leaf, and "
    "uniform crossover cannot leave a box. So a population inside one node's box stays there, "
    "until re-partitioning builds a new tree from the same points."
)


def picture(record: Record, held_out: Intervention | None, outcome: str = "") -> Picture:
    """Of the four panels, those for which the record has runs. `outcome` ends the caption."""
    panels: list[Callable[[Axes], None]] = [partial(_box, record.table("trapped_population"))]
    if record.has("trap_bounds") and len(exact := record.table("trap_bounds").dropna()):
        panels.append(partial(_bounds, exact[exact["function"] == exact["function"].iloc[0]]))
    if len(marks := record.marks[record.marks["study"] == OF_AUTHORS]):
        panels.append(partial(_curves, marks[marks["function"] == marks["function"].iloc[0]]))
    if held_out:
        panels.append(partial(_gains, held_out))
    return Picture(
        partial(_draw, panels), 0.4 + 1.7 * ((len(panels) + 1) // 2), f"{CAPTION} {outcome}"
    )


def _draw(panels: list[Callable[[Axes], None]], fig: Figure) -> None:
    for letter, ax, draw in zip("abcd", plotting.panels(fig, len(panels), 2), panels, strict=False):
        draw(ax)
        ax.set_title(f"({letter}) {ax.get_title()}", loc="left")
        ax.set_title("")
    plotting.legend(fig)


def _box(rows: pd.DataFrame, ax: Axes) -> None:
    first, last = rows.iloc[0], rows[rows["evaluations"] == rows["evaluations"].max()]
    left, bottom, right, top = last[["left", "bottom", "right", "top"]].iloc[0]
    box = Rectangle((left, bottom), right - left, top - bottom, edgecolor=colours.BLACK)
    ax.add_patch(box).set_facecolor((colours.BLUE, 0.12))
    ax.plot(last["x"], last["y"], "o", color=colours.BLUE, clip_on=False)
    ax.plot(0, 0, "*", color=colours.BLACK, markersize=9)
    ax.annotate("a node's box", (left, top), (2, -2), textcoords="offset points", va="top")
    members, words = (last["x"].mean(), last["y"].mean()), f"all {len(last)} members"
    ax.annotate(words, members, (0, -5), textcoords="offset points", ha="center", va="top")
    ax.annotate("optimum", (0, 0), (0, 7), textcoords="offset points", ha="center")
    ax.margins(0.12)
    x, y = (first[name] + 1 for name in ("x_variable", "y_variable"))
    spent = last["evaluations"].iloc[0]
    ax.set(
        title=f"cNrGA on {first['function']} after {spent:,} evaluations",
        xlabel=f"variable {x}",
        ylabel=f"variable {y}",
    )


def _bounds(rows: pd.DataFrame, ax: Axes) -> None:
    for variant, (label, colour) in FIXED_TREES.items():
        for _, run in rows[rows["variant"] == variant].groupby("run"):
            ax.plot(run["evaluations"], run["error"], color=colour, linewidth=0.7, label=label)
            bound = run["bound"].where(run["is_trapped"] == 1)
            ax.plot(run["evaluations"], bound, ":", color=colour, linewidth=0.9)
    ax.plot([], [], ":", color=colours.BLUE, label="bound: the least error in a run's box")
    error_axes(ax, f"Each run on {rows['function'].iloc[0]}, and its bound")
    ax.set_ylim(bottom=rows["error"].min() / 30)


def _curves(marks: pd.DataFrame, ax: Axes) -> None:
    styles = {FIXED: (*FIXED_TREES[FIXED], "")}
    styles |= {name: PERIODS[period] for period, name in REPARTITIONED.items()}
    for name, (label, colour, marker) in styles.items():
        errors = marks[marks["algorithm"] == name].groupby("evaluations")["error"]
        ax.fill_between(
            errors.min().index, errors.min(), errors.max(), color=colour, alpha=0.15, lw=0
        )
        ax.plot(errors.median(), f"{marker}-", color=colour, label=label, markevery=[-1])
    error_axes(ax, f"One-gene-flip on {marks['function'].iloc[0]}: median and range")


def error_axes(ax: Axes, title: str) -> None:
    ax.set(title=title, xlabel="evaluations", ylabel="error", yscale="log", xlim=(0, None))
    ax.xaxis.set(major_locator=MaxNLocator(4), major_formatter=EngFormatter(sep=""))


def _gains(found: Intervention, ax: Axes) -> None:
    functions = [*found.stalled, *found.moving] or found.runs.functions
    for place, (period, (_, colour, marker)) in enumerate(PERIODS.items()):
        for column, function in enumerate(functions):
            effect = found.gains[period].by_function[function]
            face = colour if effect.is_clear else "white"
            ax.plot(column + 0.25 * (place - 1), 10**effect.value, marker, color=colour, mfc=face)
    ax.axhline(1, color=colours.BLACK, linewidth=0.7, zorder=1)
    if found.stalled and found.moving:
        ax.axvline(border := len(found.stalled) - 0.5, color=colours.GREY, linewidth=0.5)
        where = ax.get_xaxis_transform()
        ax.text(border - 0.2, 0.92, "stalled without it", ha="right", transform=where)
        ax.text(border + 0.2, 0.92, "still progressing", transform=where)
        ax.margins(y=0.2)
    ax.set_xticks(range(len(functions)), functions, size="x-small")
    ax.set(title="Re-partitioning on held-out functions", yscale="log")
    ax.set_ylabel("divides the error by")
    ax.set_xlabel("a filled mark is significant")
    plotting.plain_ticks(ax.yaxis)
