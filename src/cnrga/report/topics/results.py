"""Our versions of the paper's tables and of its figure of ranks."""

from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.figure import Figure

from cnrga.analysis.errata import tabulated
from cnrga.analysis.findings import Findings
from cnrga.analysis.ranks import ranks
from cnrga.analysis.significance import comparisons
from cnrga.analysis.study_findings import StudyFindings
from cnrga.analysis.summaries import CELL, cells_of, summarise
from cnrga.published.results import FUNCTIONS
from cnrga.record.reader import Record
from cnrga.report import colours, latex, plotting
from cnrga.report.output import Output
from cnrga.report.plotting import Picture
from cnrga.terms import STUDIES

MARKS = {"matches": r"\checkmark", "close": r"\approx", "inconclusive": "?", "differs": r"\times"}
FUNCTIONS_ON_A_PAGE = len(FUNCTIONS)
_SHADES = LinearSegmentedColormap.from_list("rank", ["#00507D", "#8CC3E6", "#DCECF6", "white"])


def write(record: Record, out: Output) -> None:
    findings = Findings(record)
    for name in STUDIES:
        out.table(name, _pages(record, findings.studies[name]) if name in findings.studies else "")
    tables = {name: ranks(summarise(study.runs)) for name, study in findings.studies.items()}
    tables = {"from the printed means": ranks(tabulated())} | tables
    known = record.config["algorithms"]
    ranked = (name for table in tables.values() for name in table.columns)
    names = {name: known[name].get("label", name) for name in ranked}
    out.figure("ranks", Picture(partial(_draw_ranks, tables, names), 0.95 + 0.3 * len(names)))


def _pages(record: Record, study: StudyFindings) -> str:
    cells = _joined(record, study)
    pages = cells.groupby(cells.groupby("function", sort=False).ngroup() // FUNCTIONS_ON_A_PAGE)
    return "\n".join(f"\\meansof{{{study.name}}}{{%\n{_means(own)}\n}}" for _, own in pages)


def _joined(record: Record, study: StudyFindings) -> pd.DataFrame:
    summary = summarise(study.runs)
    rank = ranks(summary).melt(ignore_index=False, value_name="rank").reset_index()
    judged = study.cells[[*CELL, "verdict", "mean_text", "year"]]
    cells = cells_of(record, study.name)
    for more in (summary, rank, comparisons(study.runs)[[*CELL, "confidence"]], judged):
        cells = cells.merge(more.astype(dict.fromkeys(CELL, str)), on=CELL, how="left")
    return cells


def _means(cells: pd.DataFrame) -> str:
    """Four lines for each function: our means, deviations and tests, and the printed means."""
    labels = dict(zip(cells["algorithm"], cells["algorithm_label"], strict=True))
    rows: list[latex.Row] = []
    for function, group in cells.groupby("function", sort=False):
        entries = {cell["algorithm"]: _lines(cell) for cell in group.to_dict("records")}
        lines = zip(*(entries.get(name, [""] * 4) for name in labels), strict=True)
        label = "" if function in FUNCTIONS else group["function_label"].iloc[0]
        title = latex.function(str(function)), latex.escape(label), "", ""
        rows += [r"\addlinespace[3pt]"]
        rows += [[first, *line] for first, line in zip(title, lines, strict=True) if any(line)]
    return latex.tabular(
        "l" + "r" * len(labels), [["", *map(latex.escape, labels.values())]], rows[1:]
    )


def _lines(cell: dict[Any, Any]) -> tuple[str, str, str, str]:
    mean = latex.bold(latex.mean(cell["mean"], cell["sd"]), cell["rank"] == 1)
    spread = rf"$\pm${latex.number(cell['sd'], 2, compact=True)}"
    is_tested = isinstance(cell["confidence"], str) and cell["confidence"]
    test = rf"{latex.as_printed(cell['confidence'])}\%" if is_tested else ""
    if not isinstance(cell["verdict"], str):
        return mean, spread, test, ""
    digits = latex.as_printed(cell["mean_text"]) + (r"\dag" if cell["year"] == 2011 else "")
    return mean, spread, test, rf"${MARKS[cell['verdict']]}$ \printed{{{digits}}}"


def _draw_ranks(tables: dict[str, pd.DataFrame], names: dict[str, str], fig: Figure) -> None:
    _, *ours = tables.values()
    functions = list(dict.fromkeys(name for table in ours for name in table.index))
    for ax, (title, table) in zip(
        fig.subplots(2, 2, sharey=True).flat, tables.items(), strict=False
    ):
        _grid(ax, table.reindex(index=functions, columns=list(names)))
        plotting.name_rows(ax, names.values())
        ax.set_title(title)
    fig.supxlabel("function", size="medium")


def _grid(ax: Axes, table: pd.DataFrame) -> None:
    grid = table.to_numpy(dtype=float).T
    edges = [np.arange(size + 1) - 0.5 for size in table.shape]
    ax.pcolormesh(*edges, grid, cmap=_SHADES, vmin=1, vmax=5, edgecolors="white", linewidth=0.4)
    for row, column in np.argwhere(~np.isnan(grid)):
        colour = "white" if grid[row, column] == 1 else colours.BLACK
        rank = f"{grid[row, column]:.0f}"
        number = ax.text(column, row, rank, ha="center", va="center_baseline", color=colour)
        number.set_in_layout(False)  # Measuring hundreds of them would take a second.
    names = [name[1:] if name in FUNCTIONS else plotting.text(name) for name in table.index]
    ax.set_xticks(np.arange(len(names)), names, size=6)
    for name, label in zip(table.index, ax.get_xticklabels(), strict=True):
        label.set_rotation(0 if name in FUNCTIONS else 90)
    ax.tick_params(length=0)
    ax.spines[:].set_visible(False)
