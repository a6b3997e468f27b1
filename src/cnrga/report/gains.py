"""Gains, the factors by which a change divides the error: in words, in a table and in a figure."""

import math
from collections.abc import Mapping
from functools import partial

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from cnrga.analysis.effects import Comparison, Effect, Panel
from cnrga.report import colours, latex, plotting
from cnrga.report.labels import counted
from cnrga.report.plotting import Picture
from cnrga.support import numbers
from cnrga.support.names import listing

Comparisons = Mapping[str, Comparison]  # By the change, in words.
Series = Mapping[str, Comparisons]  # By the functions, in words.

NOTE = (
    "The gain is an error ratio: the factor by which a change divides the error, as a geometric "
    "mean over runs and functions. Low and high bound its 95% interval over the functions. For a "
    "single function, or up to five that you chose, the interval is over the runs and speaks for "
    "those functions alone. An effect is unclear unless it is significant after Holm's correction. "
    "Better and worse count the functions with a significant difference, which takes six runs."
)
LEGEND = (
    "Right of 1 is better. Lines are 95% intervals, a filled dot is significant, and small marks "
    "are single functions. An arrowhead lies further out."
)
_FARTHEST = 1.5  # In decades from any mean. A single function beyond is drawn at the edge.


def by_size(runs: Panel, comparisons: Comparisons) -> dict[str, Comparisons]:
    """The functions of two variables apart from the others."""
    if not runs.parts:
        return {scope(runs): comparisons}
    return {
        scope(part): {name: each.parts[key] for name, each in comparisons.items()}
        for key, part in runs.parts.items()
    }


def scope(runs: Panel) -> str:
    """Such as "15 functions of 40 variables", or "f1 and f7 (40 variables)"."""
    sizes = sorted({runs.dimensions[name] for name in runs.functions})
    variables = f"{listing(map(str, sizes))} variables"
    if len(runs.functions) <= 3:
        return f"{listing(runs.functions)} ({variables})"
    return f"{len(runs.functions)} functions of {variables}"


def describe(comparison: Comparison) -> str:
    """What a change does, as the rest of a sentence. It says nothing that `table` does not."""
    effect, total = comparison.overall, len(comparison.by_function)
    ratio = f"error ratio {factor(effect.value)}"
    if effect.is_clear:
        opposite = comparison.harmed if effect.helps else comparison.helped
        exception = (
            f" (but not on {listing(opposite)})" if opposite and not effect.over_runs else ""
        )
        verb = "divides" if effect.helps else "multiplies"
        return f"{verb} the error by {factor(abs(effect.value))}{exception}"
    counts = {"better": len(comparison.helped), "worse": len(comparison.harmed)}
    if sides := [f"{side} on {count}" for side, count in counts.items() if count and total > 1]:
        return f"is {listing(sides)} of {total} (mean {ratio}, not significant)"
    return f"has no significant effect ({ratio})"


def sentences(series: Series, wording: str) -> list[str]:
    """One for each set of functions. In `wording`, a change in braces stands for what it does."""
    return [
        f"On {functions}, {wording.format_map({name: describe(own[name]) for name in own})}."
        for functions, own in series.items()
    ]


def factor(decades: float) -> str:
    return numbers.significant(10**decades, 2)


def in_latex(effect: Effect) -> str:
    """For the article's prose: two digits, and the interval."""
    value, low, high = (
        latex.number(10**each, 2) for each in (effect.value, effect.low, effect.high)
    )
    return value if math.isnan(effect.low) else f"{value}~[{low},~{high}]"


def marked(effect: Effect) -> str:
    """For a table of the article: bold if it is significant."""
    return latex.bold(in_latex(effect), effect.is_clear)


def table(series: Series) -> pd.DataFrame:
    return pd.DataFrame(
        {"on": functions, "change": name}
        | figures(each.overall)
        | {"better": len(each.helped), "worse": len(each.harmed)}
        for functions, comparisons in series.items()
        for name, each in comparisons.items()
    )


def details(series: Series) -> pd.DataFrame:
    """As `table`, function by function."""
    return pd.DataFrame(
        {"on": functions, "change": name, "function": function} | figures(effect)
        for functions, comparisons in series.items()
        for name, each in comparisons.items()
        for function, effect in each.by_function.items()
    )


def figures(effect: Effect) -> dict[str, object]:
    ends = {"low": 10**effect.low, "high": 10**effect.high}
    outcome = "helps" if effect.helps else "harms" if effect.hurts else "unclear"
    return {"gain": 10**effect.value, **ends, "effect": outcome}


def picture(series: Series, about: str, runs: int) -> Picture:
    """A row for each change, with a line in it for each series. `about` explains the rows."""
    rows = len(next(iter(series.values())))
    height = 0.65 + rows * (0.12 + 0.13 * len(series))
    caption = f"{about} {LEGEND} Each function has {counted(runs, 'run')}."
    return Picture(partial(draw, series), height, caption)


def draw(series: Series, fig: Figure) -> None:
    ax = fig.subplots()
    means = [each.overall.value for own in series.values() for each in own.values()]
    edges = min(*means, 0) - _FARTHEST, max(*means, 0) + _FARTHEST
    for number, (label, comparisons) in enumerate(series.items()):
        colour, offset = (
            colours.SERIES[number % len(colours.SERIES)],
            0.9 * ((number + 0.5) / len(series) - 0.5),
        )
        ax.plot([], [], "o-", color=colour, label=plotting.text(label))
        for row, comparison in enumerate(comparisons.values()):
            effect, y = comparison.overall, row + offset
            singles = np.array([each.value for each in comparison.by_function.values()])
            beyond = {"<": singles < edges[0], ">": singles > edges[1]}
            for marker, chosen in (beyond | {".": singles == singles.clip(*edges)}).items():
                x = 10 ** singles[chosen].clip(*edges)
                ax.plot(x, np.full(len(x), y), marker, color=colour, alpha=0.4, mew=0)
            ax.plot(10 ** np.clip([effect.low, effect.high], *edges), [y, y], color=colour)
            for marker, edge, is_cut in zip(
                "<>", edges, [effect.low < edges[0], effect.high > edges[1]], strict=True
            ):
                if is_cut:
                    ax.plot(10**edge, y, marker, color=colour)
            face = colour if effect.is_clear else "white"
            ax.plot(10**effect.value, y, "o", color=colour, mfc=face, zorder=4)
            # The numbers stand in a column at the right, where they cover nothing.
            number_style = {"color": colour, "weight": "bold", "size": "small", "va": "center"}
            ax.text(1.01, y, factor(effect.value), number_style, transform=ax.get_yaxis_transform())
    ax.axvline(1, color=colours.BLACK, linewidth=0.7, zorder=1)
    ax.set(xscale="log", xlabel="error ratio: the error is divided by")
    ax.grid(axis="x")
    plotting.plain_ticks(ax.xaxis)
    plotting.name_rows(ax, next(iter(series.values())))
    if len(series) > 1:
        plotting.legend(fig)
    else:
        ax.set_title(plotting.text(next(iter(series))))
