"""The figures, as the data that plotly.js draws."""

import html
import math
from collections.abc import Mapping
from typing import Any

import pandas as pd

from cnrga.analysis.archive import OTHER_FUNCTIONS, VariantGroup
from cnrga.analysis.summaries import logarithmic_floor
from cnrga.report import colours
from cnrga.report.html import filters
from cnrga.report.html.cells import CellView
from cnrga.report.labels import ALGORITHMS, counted

Figure = dict[str, Any]
WIDEST_LINEAR = 50  # If the errors span a larger factor, the axis is logarithmic.
BAND = "rgba(120, 120, 120, 0.18)"
SYMBOLS = ("circle", "square", "diamond", "triangle-up", "triangle-down", "cross", "star", "x")
DECADES = {"type": "log", "exponentformat": "e", "minorloglabels": "complete"}


def distribution(cell: CellView, own: bool) -> Figure:
    """Each run's error, below the printed mean and deviation. `own` marks a user's function."""
    facts, judged = cell.facts, cell.judged
    errors = [value - facts["optimum"] for value in cell.reported]
    means = {"mean ± sd": (facts["mean"] - facts["optimum"], facts["sd"])}
    if judged:
        means["published ± sd"] = judged["printed_error"], judged["printed_sd"]
    shown = [x for x in (*errors, *(mean for mean, _ in means.values())) if math.isfinite(x)]
    # A logarithmic axis would show a negative error as a perfect run.
    positive = not cell.runs_below_optimum and (not judged or judged["printed_error"] > 0)
    least = logarithmic_floor(shown, own)
    lowest, highest = max(min(shown, default=0), least), max(shown, default=0)
    logarithmic = positive and highest > WIDEST_LINEAR * lowest
    floor = max(lowest / 3, least) if logarithmic else -math.inf

    def at(error: float) -> float | None:
        return _number(max(error, floor))

    colour = colours.of(facts["algorithm"])
    dots = {"x": [*map(at, errors)], "y0": -0.35, "dy": 0.7 / len(errors), "mode": "markers"}
    data = [dots | {"marker": {"color": colour, "size": 5, "opacity": 0.7}} | _hover(errors)]
    for row, (mean, sd) in enumerate(means.values(), start=1):
        ink = colour if row == 1 else colours.BLACK
        diamond = {"color": ink, "size": 11, "symbol": "diamond"}
        whisker = [at(mean - sd), at(mean + sd)]
        data += [
            {"x": whisker, "y": [row] * 2, "mode": "lines", "line": {"color": ink}}
            | _hover([mean - sd, mean + sd]),
            {"x": [at(mean)], "y": [row], "marker": diamond} | _hover([mean]),
        ]
    layout: Figure = {
        "height": 130 + 45 * len(means),
        "xaxis": {"title": {"text": "error"}}
        | (DECADES if logarithmic else {"exponentformat": "e"}),
        "yaxis": _rows([counted(len(errors), "run"), *means]) | {"range": [-0.5, len(means) + 0.4]},
    }
    if cell.runs_below_optimum:
        words = {"text": "optimum", "showarrow": False, "xanchor": "right", "yanchor": "top"}
        layout["annotations"] = [words | {"x": 0, "y": 1, "yref": "paper"}]
        layout["xaxis"] |= {"title": {"text": "error; left of 0 is below the optimum"}}
        layout["xaxis"] |= {"rangemode": "tozero", "zerolinecolor": colours.BLACK}
    if judged and not judged["impossible"]:
        ends = {"x0": at(max(judged["least_error"], 0)), "x1": at(judged["most_error"])}
        full_height = {"yref": "paper", "y0": 0, "y1": 1, "layer": "below", "line": {"width": 0}}
        layout["shapes"] = [{"type": "rect", "fillcolor": BAND} | ends | full_height]
        # Unlike a shape, markers get a margin, so that the band's edges show.
        data.append({"x": [*ends.values()], "y": [1, 1], "opacity": 0, "hoverinfo": "skip"})
    return {"data": data, "layout": layout}


def convergence(curves: pd.DataFrame, labels: Mapping[str, str], own_function: bool) -> Figure:
    """Each algorithm's median error, and its quartiles, which show only while it is the cell's."""
    data: list[Figure] = []
    floor = logarithmic_floor(curves[["lower", "median", "upper"]], own_function)
    for number, (name, label) in enumerate(labels.items()):
        own, colour = curves[curves["algorithm"] == name], colours.of(name)
        x = own["evaluations"].tolist()
        lower, median, upper = (
            [_number(max(error, floor)) for error in own[column].tolist()]
            for column in ("lower", "median", "upper")
        )
        band = {"x": x + x[::-1], "y": lower + upper[::-1], "fill": "toself", "fillcolor": BAND}
        symbol = {"symbol": SYMBOLS[number % len(SYMBOLS)], "maxdisplayed": 5, "size": 8}
        line = {"x": x, "y": median, "line": {"color": colour, "width": 1.2}, "marker": symbol}
        data += [
            band | {"meta": name, "mode": "none", "visible": False, "showlegend": False},
            line | {"meta": name, "mode": "lines+markers", "name": _text(label)},
        ]
        data[-2]["hoverinfo"] = "skip"
        data[-1] |= _hover(own["median"].tolist()) | {"hoverinfo": "text+name"}
    layout = {
        "height": 400,
        "showlegend": True,
        "legend": {"orientation": "h", "y": 1.02, "yanchor": "bottom"},
        "xaxis": {"title": {"text": "evaluations"}},
        "yaxis": {"title": {"text": "best error so far"}} | DECADES,
    }
    return {"data": data, "layout": layout}


def gains(groups: list[VariantGroup]) -> Figure:
    """The factor by which each variant divides the error of cNrGA/RP/OGF."""
    labels: list[str] = []
    data: list[Figure] = []
    rules = []
    for group in groups:
        rules.append(len(labels) - 0.5)
        for variant in group.variants:
            if gain := variant.gain:
                row, name = len(labels), ALGORITHMS.get(variant.name, variant.name)
                labels.append(f"{name} ({group.name})" if group.name in OTHER_FUNCTIONS else name)
                ends = [_number(10**gain.low), _number(10**gain.high)]
                symbol = "circle" if gain.is_clear else "circle-open"
                mark = {"color": colours.BLUE, "size": 9, "symbol": symbol}
                data += [
                    {"x": ends, "y": [row] * 2, "mode": "lines", "line": {"color": colours.BLUE}},
                    {"x": [_number(10**gain.value)], "y": [row], "marker": mark},
                ]
    line = {"type": "line", "line": {"color": colours.GREY, "width": 1}}
    across = [line | {"xref": "paper", "x0": 0, "x1": 1, "y0": y, "y1": y} for y in rules[1:]]
    at_one = line | {"yref": "paper", "y0": 0, "y1": 1, "x0": 1, "x1": 1, "line": {"width": 1.5}}
    layout = {
        "height": 80 + 22 * len(labels),
        "xaxis": {"title": {"text": "← worse · error ratio · better →"}} | DECADES,
        "yaxis": _rows(labels) | {"range": [len(labels) - 0.5, -0.5], "tickfont": {"size": 11}},
        "shapes": [*across, at_one],
    }
    return {"data": [trace | {"hoverinfo": "x"} for trace in data], "layout": layout}


def _hover(errors: list[float]) -> Figure:
    """The errors as measured, since a point may be drawn at the axis's floor."""
    return {"hoverinfo": "text", "hovertext": [filters.number(error, 4) for error in errors]}


def _rows(labels: list[str]) -> Figure:
    named = {"tickvals": [*range(len(labels))], "ticktext": [*map(_text, labels)]}
    return named | {"showgrid": False, "zeroline": False}


def _text(label: str) -> str:
    """plotly reads some of HTML's tags, and its entities."""
    return html.escape(label, quote=False)


def _number(value: float) -> float | None:
    return float(f"{value:.6g}") if math.isfinite(value) else None
