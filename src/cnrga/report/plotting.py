"""One look for all figures, in the article and on a slide. None needs TeX."""

import math
import textwrap
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import matplotlib
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.colors import to_rgba_array
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from cnrga.report.colours import BLACK, PALE, SERIES
from cnrga.support.arrays import Floats
from cnrga.support.files import atomic

WIDTH = 6.3  # The report's text width in inches. Draw at this size, so that 7 pt stays 7 pt.
SLIDE_WIDTH, SLIDE_HEIGHT = 8, 4.5  # In inches, for 16:9.
MOST_MEASURED_PANELS = 12
LINE = 100  # Letters that fit across a figure.


@dataclass(frozen=True)
class Picture:
    """A figure that can be drawn at two sizes."""

    draw: Callable[[Figure], object]
    height: float  # In the article, in inches. A slide grows if that is more than it can hold.
    caption: str = ""  # What is drawn, in words that need no other text.
    width: float = WIDTH

    def save(self, *paths: Path, for_publisher: bool = False) -> None:
        """At print size, and without words around it."""
        _use_style(font_size=7)
        if for_publisher:  # They refuse the default, Type 3, which is much quicker to write.
            matplotlib.rc("pdf", fonttype=42)
        self.draw(fig := Figure(figsize=(self.width, self.height), layout="constrained"))
        _save(fig, *paths)

    def save_slide(self, title: str, *paths: Path) -> None:
        _use_style(font_size=10)
        titles, captions = textwrap.wrap(title, 70), textwrap.wrap(self.caption, 115)
        title_height, caption_height = 0.12 + 0.24 * len(titles), 0.17 * len(captions)
        height = max(SLIDE_HEIGHT, title_height + caption_height + 1.25 * self.height)
        fig = Figure(figsize=(SLIDE_WIDTH, height))
        for lines, from_top, font in (
            (titles, 0.1, {"size": 13, "weight": "bold"}),
            (captions, title_height, {"size": 9, "color": "#555555"}),
        ):
            words = "\n".join(map(text, lines))
            fig.text(0.015, 1 - from_top / height, words, va="top", fontdict=font)
        below_words = 0.01, 0, 0.98, 1 - (title_height + caption_height) / height
        fig.set_layout_engine("constrained", rect=below_words)
        self.draw(fig)
        _save(fig, *paths)


def text(label: object) -> str:
    """Any text, drawn as it reads: no mathematics, and not hidden from a legend by its `_`."""
    escaped = " ".join(str(label).split()).replace("$", r"\$")
    return "\N{ZERO WIDTH SPACE}" + escaped if escaped.startswith("_") else escaped


def name_rows(ax: Axes, names: Iterable[str], margin: float = 0.5, width: int = 36) -> None:
    """Label the heights 0, 1, 2 and so on, from the top down."""
    names = list(names)
    wrapped = (textwrap.fill(text(name), width, break_on_hyphens=False) for name in names)
    ax.set_yticks(range(len(names)), wrapped)
    ax.set_ylim(len(names) - 1 + margin, -margin)
    ax.tick_params(axis="y", length=0)


def plain_ticks(axis: Axis) -> None:
    """Label a logarithmic axis with 0.1, 1 and 10. Call it after drawing."""
    low, high = axis.get_view_interval()
    subs = (1,) if high / low > 100 else (1, 2, 5) if high / low > 4 else range(1, 10)
    axis.set_major_locator(LogLocator(subs=subs, numticks=7))
    axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
    axis.set_minor_formatter(NullFormatter())


def legend(fig: Figure) -> None:
    """Below the figure, with each label once."""
    handles = {
        label: handle
        for ax in fig.axes
        for handle, label in zip(*ax.get_legend_handles_labels(), strict=True)
    }
    wrapped = [textwrap.fill(label, LINE) for label in handles]
    fig.legend(handles.values(), wrapped, loc="outside lower center", ncols=_columns(handles))


def lines_of_legend(labels: Collection[str]) -> int:
    lines = sum(len(textwrap.wrap(label, LINE)) for label in labels)
    return math.ceil(lines / _columns(labels))


def _columns(labels: Collection[str]) -> int:
    if sum(map(len, labels)) + 5 * len(labels) < LINE:
        return max(len(labels), 1)
    return max(1, LINE // (6 + max(map(len, labels))))


def panels(
    fig: Figure, count: int, most_columns: int, title_lines: int = 2, legend_lines: int = 1
) -> list[Axes]:
    rows = math.ceil(count / most_columns)
    columns = math.ceil(count / rows)
    spacing = (
        _fixed_spacing(fig, rows, columns, title_lines, legend_lines)
        if count > MOST_MEASURED_PANELS
        else {}
    )
    grid = fig.add_gridspec(rows, columns, **spacing)
    return [fig.add_subplot(grid[place]) for place in range(count)]


def _fixed_spacing(
    fig: Figure, rows: int, columns: int, title_lines: int, legend_lines: int
) -> dict[str, Any]:
    """It replaces the layout that measures every label, which would take most of the time.

    The room is counted in the font's size: for the titles, ticks, labels and the legend.
    """
    engine: Any = fig.get_layout_engine()
    _, _, _, free = engine.get()["rect"]
    fig.set_layout_engine(None)  # With "none", saving would still draw it twice.
    across, up = matplotlib.rcParams["font.size"] / 72 / fig.get_size_inches()
    title = 1.2 * title_lines * up
    left, right = 5.5 * across, 1 - 1.5 * across
    bottom, top = (5 + 1.5 * legend_lines) * up, free - title - 0.6 * up
    gap_across, gap_up = 6 * across, title + 3.8 * up
    width = (right - left + gap_across) / columns - gap_across
    height = (top - bottom + gap_up) / rows - gap_up
    edges = {"left": left, "right": right, "bottom": bottom, "top": top}
    return edges | {"wspace": gap_across / width, "hspace": gap_up / height}


def grid(ax: Axes, texts: pd.DataFrame, fills: Sequence[Sequence[str]]) -> None:
    """A table in which each entry has a background of its own."""
    colours = np.array([to_rgba_array(list(row)) for row in fills])
    edges = [np.arange(size + 1) - 0.5 for size in reversed(texts.shape)]
    ax.pcolormesh(*edges, colours, edgecolors="white", linewidth=0.4)
    for (row, column), words in np.ndenumerate(texts.to_numpy()):
        ink = "white" if colours[row, column, :3].mean() < 0.4 else BLACK
        entry = ax.text(column, row, words, ha="center", va="center_baseline", color=ink)
        entry.set_in_layout(False)  # Measuring hundreds of them would take a second.
    name_rows(ax, texts.index)
    ax.set_xticks(range(len(texts.columns)), texts.columns)
    ax.tick_params(length=0)
    ax.spines[:].set_visible(False)


def shades_of_ranks(ranks: Floats) -> list[list[str]]:
    """Darker is better, for the first three. No rank is white."""
    shades = {1: "#00507D", 2: "#8CC3E6", 3: "#CFE5F3"}
    return [["white" if np.isnan(n) else shades.get(n, "#F2F2F2") for n in row] for row in ranks]


def bars(fig: Figure, table: pd.DataFrame, unit: str) -> None:
    """A group of bars for each row of the table, with one bar for each column."""
    ax, height = fig.subplots(), 0.8 / len(table.columns)
    for number, (label, values) in enumerate(table.items()):
        rows = np.arange(len(table)) - 0.4 + height * (number + 0.5)
        drawn = ax.barh(rows, values.astype(float), height, color=SERIES[number], label=str(label))
        ax.bar_label(drawn, fmt="{:.3g}", padding=2, size="x-small")
    ax.set_xlabel(unit)
    ax.grid(axis="x")
    name_rows(ax, table.index, margin=0.6)
    legend(fig)


def _use_style(font_size: float) -> None:
    matplotlib.rcdefaults()  # A user's matplotlibrc must not change the bytes.
    matplotlib.rc("font", size=font_size)
    matplotlib.rc("axes", titlesize="medium", titlepad=3, labelpad=2, linewidth=0.5, axisbelow=True)
    matplotlib.rc("axes.spines", top=False, right=False)
    matplotlib.rc("xtick.major", size=2.5, width=0.5, pad=2)
    matplotlib.rc("ytick.major", size=2.5, width=0.5, pad=2)
    matplotlib.rc("xtick.minor", size=1.2, width=0.4)
    matplotlib.rc("ytick.minor", size=1.2, width=0.4)
    matplotlib.rc("lines", linewidth=font_size / 7, markersize=font_size / 2)
    matplotlib.rc("grid", color=PALE, linewidth=0.5)
    matplotlib.rc("legend", frameon=False, handlelength=1.5, columnspacing=1.2, handletextpad=0.5)


def _save(fig: Figure, *paths: Path) -> None:
    """As PDF or PNG, without the date or version that would change its bytes."""
    for path in paths:
        unset = ["Software"] if path.suffix == ".png" else ["CreationDate", "Creator", "Producer"]
        with atomic(path) as temporary:
            fig.savefig(temporary, dpi=200, metadata=dict.fromkeys(unset))
        fig.set_layout_engine(None)  # The layout is done, and takes half the time.
