"""The figures of a comparison: convergence, BBOB's targets, and the result of a sweep."""

import json
import math
import re
import textwrap
from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from itertools import cycle
from typing import Any

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from matplotlib.ticker import EngFormatter, FuncFormatter, LogLocator, MaxNLocator, PercentFormatter
from numpy.typing import ArrayLike

from cnrga.analysis.comparison import PROBLEM, targets_reached
from cnrga.functions import BBOB_TARGETS
from cnrga.record.layout import PLACE, Row, place_of
from cnrga.record.reader import Record
from cnrga.report import colours, plotting
from cnrga.report.labels import counted
from cnrga.report.plotting import Picture
from cnrga.support.arrays import Floats
from cnrga.support.names import listing

Styles = dict[str, dict[str, Any]]  # For each algorithm, the keywords of its line.

_COLUMNS = 4
_LINE_HEIGHT = 0.17  # In inches.
_DASHES = "-", "--", "-.", ":", (0, (5, 1, 1, 1, 1, 1))  # They tell lines apart without colour.
_MOST_DECADES = 30  # Of one axis. Lower errors run along its foot.
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def pictures(record: Record, found: pd.DataFrame, traces: pd.DataFrame) -> list[Picture]:
    """That of the runs' course, and before it that of a sweep, if there is one."""
    definitions = record.config["algorithms"]
    sweeps = {name: definitions.get(name, {}).get("swept") for name in found["algorithm"]}
    styles = _styles(found, sweeps)
    legend = _LINE_HEIGHT * plotting.lines_of_legend(found["label"].unique())
    if (found["suite"] == "bbob").all():
        height, caption = 2.25 + legend, _about_targets(found)
        course = Picture(partial(_targets, found, traces, styles), height, caption)
        sweep = Picture(partial(_swept_targets, found, traces, sweeps, styles), height, caption)
    else:
        titles = _titles(found)
        row = 1.15 + _LINE_HEIGHT * max(map(len, titles.values()))
        height = 0.45 + legend + row * math.ceil(len(titles) / _COLUMNS)
        quartiles = f"median and quartiles of {_runs(found)}.{_floor(found)}"
        caption = f"The best error so far: {quartiles}"
        if not found["reports_best"].all():
            caption += " A diamond is the median of the results that an algorithm reports."
        course = Picture(partial(_convergence, found, record.curves, styles), height, caption)
        final = partial(_swept_errors, found, sweeps, styles)
        sweep = Picture(final, height, f"The final error: {quartiles}")
    return [sweep, course] if any(sweeps.values()) else [course]


def _styles(found: pd.DataFrame, sweeps: dict[str, Any]) -> Styles:
    """The paper's algorithms keep their colours, and a sweep runs from dark to light."""
    labels = dict(zip(found["algorithm"], found["label"], strict=True))
    swept = [name for name in labels if sweeps[name]]
    own = {name: colours.of(name) for name in labels if name in colours.ALGORITHMS}
    free = [colour for colour in colours.PALETTE if colour not in own.values()]
    spare, dashes = cycle([*free, *colours.SPARE]), cycle(_DASHES)
    styles = {}
    for name, label in labels.items():
        if name in swept:
            colour = to_hex(colormaps["viridis"](swept.index(name) / len(swept)))
        else:
            colour = own.get(name) or next(spare)
        styles[name] = {"color": colour, "ls": next(dashes), "label": plotting.text(label)}
    return styles


def _convergence(found: pd.DataFrame, curves: pd.DataFrame, styles: Styles, fig: Figure) -> None:
    rows, steps = curves.groupby(PLACE).indices, curves["evaluations"].to_numpy()
    errors = curves[["lower", "median", "upper"]].to_numpy()
    for ax, cells in _panels(fig, found):
        own = np.concatenate([rows[place_of(cell)] for cell in cells])
        floor = _scale_errors(ax, cells, errors[own])
        for cell in cells:
            curve, style = rows[place_of(cell)], styles[cell["algorithm"]]
            low, median, high = _decades(errors[curve], floor).T
            ax.fill_between(steps[curve], low, high, color=style["color"], alpha=0.18, linewidth=0)
            ax.plot(steps[curve], median, **style)
            if not cell["reports_best"]:
                end = cell["evaluations"], _decades(cell["median"], floor)
                ax.plot(*end, "D", color=style["color"], clip_on=False)
        ax.set(xlim=(0, steps[own].max()), xlabel="evaluations")
        ax.xaxis.set(major_locator=MaxNLocator(2), major_formatter=EngFormatter(sep=""))
    plotting.legend(fig)


def _targets(found: pd.DataFrame, traces: pd.DataFrame, styles: Styles, fig: Figure) -> None:
    for ax, cells in _panels_by_study(fig, found):
        own, dimension = cells[PLACE].merge(traces), cells["dimension"].iloc[0]
        for name, budget in cells.groupby("algorithm", sort=False)["budget"].max().items():
            shares = targets_reached(own[own["algorithm"] == name])
            x, y = np.append(shares.index, budget) / dimension, np.append(shares, shares.iloc[-1])
            ax.step(x, y, where="post", **styles[str(name)])
        most = cells["budget"].max() / dimension
        ax.set(xscale="log", xlim=(min(1, most / 10), most), xlabel="evaluations for each variable")
        plotting.plain_ticks(ax.xaxis)
    plotting.legend(fig)


def _swept_errors(found: pd.DataFrame, sweeps: dict[str, Any], styles: Styles, fig: Figure) -> None:
    for ax, cells in _panels(fig, found):
        quartiles = np.array([[cell["lower"], cell["median"], cell["upper"]] for cell in cells])
        heights = _decades(quartiles, _scale_errors(ax, cells, quartiles))
        _against_values(ax, cells, heights, sweeps, styles)
    plotting.legend(fig)


def _swept_targets(
    found: pd.DataFrame, traces: pd.DataFrame, sweeps: dict[str, Any], styles: Styles, fig: Figure
) -> None:
    for ax, cells in _panels_by_study(fig, found):
        runs = cells[PLACE].merge(traces).groupby("algorithm", sort=False)
        shares = np.array([[targets_reached(own).iloc[-1]] * 3 for _, own in runs])
        firsts = cells.drop_duplicates("algorithm").to_dict("records")
        _against_values(ax, firsts, shares, sweeps, styles)
    plotting.legend(fig)


def _against_values(
    ax: Axes, cells: list[Row], heights: Floats, sweeps: dict[str, Any], styles: Styles
) -> None:
    """`heights` has each cell's quartiles. Values are evenly spaced, since they may be words."""
    ticks: list[Any] = []
    lines: dict[str, list[tuple[Any, ...]]] = {}
    for cell, (low, median, high) in zip(cells, heights, strict=True):
        if swept := sweeps[cell["algorithm"]]:
            value = (cell | json.loads(cell["settings"]))[swept["setting"]]
            ticks += [] if value in ticks else [value]
            lines.setdefault(swept["label"], []).append((value, low, median, high))
        else:
            ax.axhline(median, **styles[cell["algorithm"]]).set_linestyle("--")
            ax.axhspan(low, high, color=styles[cell["algorithm"]]["color"], alpha=0.15, lw=0)
    if all(isinstance(value, int | float) for value in ticks):
        ticks.sort()
    for colour, (label, points) in zip(cycle([colours.BLACK, colours.GREY]), lines.items()):
        x, low, median, high = np.array(sorted((ticks.index(v), *y) for v, *y in points)).T
        ax.vlines(x, low, high, color=colour)
        ax.plot(x, median, "o-", color=colour, markersize=5, label=plotting.text(label))
    shown = range(0, len(ticks), math.ceil(len(ticks) / (30 * ax.get_position().width)))
    ax.set_xticks(shown, [plotting.text(ticks[place]) for place in shown])
    settings = dict.fromkeys(swept["setting"] for swept in sweeps.values() if swept)
    ax.set(xlim=(-0.4, len(ticks) - 0.6), xlabel=plotting.text(" or ".join(settings)))
    if sum(len(str(value)) + 1 for value in ticks) > 90 * ax.get_position().width:
        ax.tick_params(axis="x", labelrotation=45)


def _panels(fig: Figure, found: pd.DataFrame) -> Iterator[tuple[Axes, list[Row]]]:
    """One for each function, with its cells."""
    problems = defaultdict(list)
    for cell in found.to_dict("records"):
        problems[cell["study"], cell["function"]].append(cell)
    titles, legend = _titles(found), plotting.lines_of_legend(found["label"].unique())
    axes = plotting.panels(fig, len(titles), _COLUMNS, max(map(len, titles.values())), legend)
    size = "medium" if len(titles) < _COLUMNS else "small"
    for ax, (problem, lines) in zip(axes, titles.items(), strict=True):
        ax.set_title("\n".join(lines), size=size, y=1)  # With y, its place needs no measuring.
        yield ax, problems[problem]


def _titles(found: pd.DataFrame) -> dict[tuple[str, str], list[str]]:
    """By study and function, in lines that are no wider than a panel."""
    problems, titles = found.drop_duplicates(PROBLEM).to_dict("records"), {}
    width, has_studies = 80 // min(len(problems), _COLUMNS), found["study"].nunique() > 1
    for each in problems:
        name = ": ".join(dict.fromkeys([each["function"], each["function_label"]]))
        setting = f"{each['dimension']} variables"
        if has_studies and each["setting"] != setting:
            setting += f", {each['study']}"
        lines = (line for text in (name, setting) for line in textwrap.wrap(text, width))
        titles[each["study"], each["function"]] = list(map(plotting.text, lines))
    return titles


def _panels_by_study(fig: Figure, found: pd.DataFrame) -> Iterator[tuple[Axes, pd.DataFrame]]:
    studies = found.groupby("study", sort=False)
    for ax, (_, cells) in zip(plotting.panels(fig, len(studies), 3), studies, strict=True):
        ax.set(title=f"{cells['dimension'].iloc[0]} variables", ylabel="targets reached")
        ax.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
        ax.grid()
        yield ax, cells
    top = max(ax.dataLim.y1 for ax in fig.axes) or 1
    for ax in fig.axes:  # Now that all are drawn, they get one scale.
        ax.set_ylim(0, 1.06 * top)


def _scale_errors(ax: Axes, cells: list[Row], errors: Floats) -> float:
    """Give the axis the decades of these errors, and return the lowest error that it shows.

    It is a linear axis, since logarithmic ones are slow to draw.
    """
    errors = np.append(errors, [cell["median"] for cell in cells])
    lowest = min(cell["floor"] for cell in cells)
    positive = errors[np.isfinite(errors) & (errors > 0)]
    low, high = (positive.min(), positive.max()) if len(positive) else (1, 1)
    high = min(high, low * 10.0**_MOST_DECADES) if lowest > 1e-9 else high
    low = low / 10 if (errors <= 0).any() else low
    floor = float(max(low, lowest, high / 10.0**_MOST_DECADES))
    bottom, top = math.log10(floor), math.log10(max(high, floor))
    margin = 0.04 * (top - bottom) + 0.05
    ax.set_ylabel("error")
    if top - bottom < 1.5:  # Whole decades would give fewer than two ticks.
        ax.set_ylim(bottom - margin, top + margin)
        ticks = _round_numbers(10 ** (bottom - margin), 10 ** (top + margin))
        ax.set_yticks(np.log10(ticks), [re.sub(r"e\+?(-?)0*", r"e\1", f"{t:.3g}") for t in ticks])
    else:
        ax.set_ylim(math.floor(bottom) - margin, top + margin)
        power = FuncFormatter(lambda y, _: "10" + f"{y:z.0f}".translate(_SUPERSCRIPTS))
        ax.yaxis.set(major_locator=MaxNLocator(4, integer=True), major_formatter=power)
    return floor


def _round_numbers(low: float, high: float) -> list[float]:
    unit = 10 ** math.floor(math.log10(low))  # The locators take tiny numbers for 0.
    locator = LogLocator(subs=(1, 2, 5)) if high / low > 5 else MaxNLocator(4, steps=[1, 2, 5])
    ticks = unit * np.asarray(locator.tick_values(low / unit, high / unit))
    return [float(tick) for tick in ticks if low <= tick <= high]


def _decades(errors: ArrayLike, floor: float) -> Floats:
    return np.asarray(np.log10(np.clip(errors, floor, 1e300)))


def _runs(found: pd.DataFrame) -> str:
    return f"{listing(map(str, sorted(found['runs'].unique())))} runs"


def _floor(found: pd.DataFrame) -> str:
    is_reached = (found["lower"] <= found["floor"]).any()
    return " Errors too small to tell apart are drawn at the foot." if is_reached else ""


def _about_targets(found: pd.DataFrame) -> str:
    functions = counted(found["function"].nunique(), "BBOB function")
    return (
        f"The share of {len(BBOB_TARGETS)} target errors, from 100 down to 1e-8, that "
        f"{_runs(found)} on each of {functions} have reached. Each run has another instance."
    )
