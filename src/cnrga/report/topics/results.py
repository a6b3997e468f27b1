"""Our versions of the paper's tables and of its figure of ranks, and its claims part by part."""

from functools import partial
from itertools import groupby
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.figure import Figure

from cnrga.analysis.claims import NOT_JUDGED, Claim
from cnrga.analysis.errata import tabulated
from cnrga.analysis.findings import Findings
from cnrga.analysis.ranks import ranks
from cnrga.analysis.significance import comparisons
from cnrga.analysis.study_findings import StudyFindings
from cnrga.analysis.summaries import CELL, cells_of, summarise
from cnrga.published.results import FUNCTIONS
from cnrga.record.reader import Record
from cnrga.report import colours, latex, plotting
from cnrga.report.claims import STATEMENTS, in_words
from cnrga.report.output import Output
from cnrga.report.plotting import Picture

MARKS = {"matches": r"\checkmark", "close": r"\approx", "inconclusive": "?", "differs": r"\times"}
FUNCTIONS_ON_A_PAGE = len(FUNCTIONS)
_SHADES = LinearSegmentedColormap.from_list("rank", ["#00507D", "#8CC3E6", "#DCECF6", "white"])


def write(record: Record, out: Output) -> None:
    findings, pages = Findings.of_record(record), []
    for name, study in findings.studies.items():
        cells = _joined(record, study)
        places = cells.groupby("function", sort=False).ngroup()
        for page, own in cells.groupby(places // FUNCTIONS_ON_A_PAGE):
            out.table(f"{name}-{page}", _means(own))
            pages.append(rf"\meansof{{{name}}}{{{page}}}")
    out.value("pages", "".join(pages))
    tables = {name: ranks(summarise(study.runs)) for name, study in findings.studies.items()}
    tables = {"from the printed means": ranks(tabulated())} | tables
    known = findings.config["algorithms"]
    ranked = (name for table in tables.values() for name in table.columns)
    names = {name: known[name].get("label", name) for name in ranked}
    out.figure("ranks", Picture(partial(_draw_ranks, tables, names), 0.95 + 0.3 * len(names)))
    out.table("claims", _claims(findings))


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


def _claims(findings: Findings) -> str:
    studies = list(findings.studies)
    claims = sorted(findings.claims, key=lambda claim: claim.number)
    rows: list[latex.Row] = []
    for _, group in groupby(claims, lambda claim: claim.number):
        rows += _parts(list(group), len(studies))
    head = [["", "claim", *map(latex.study, studies)]]
    return latex.longtable("rL{4.3cm}" + "L{3.35cm}" * len(studies), head, rows[:-1], "tab:claims")


def _spread(entries: list[str], columns: int) -> list[str]:
    """One entry for each study, or one across all of them."""
    if len(entries) == columns:
        return entries
    return [latex.span(entries[0], columns, f"L{{{3.35 * columns:.2f}cm}}@{{}}")]


def _outcomes(group: list[Claim], columns: int) -> str:
    entries = [latex.bold(c.outcome) + (r" $\approx$" if c.by_allowance else "") for c in group]
    statement = latex.bold(latex.escape(STATEMENTS[group[0].number]))
    return " & ".join([str(group[0].number), statement, *_spread(entries, columns)]) + r" \\*"


def _parts(group: list[Claim], columns: int) -> list[latex.Row]:
    def entry(claim: Claim, place: int) -> str:
        if not claim.parts:
            return NOT_JUDGED
        part = claim.parts[place]
        mark = r"\approx" if part.by_allowance else r"\checkmark" if part.holds else r"\times"
        return f"${mark}$ {latex.escape(in_words(part)[1])}"

    rows: list[latex.Row] = [_outcomes(group, columns)]
    for place, part in enumerate(max(group, key=lambda claim: len(claim.parts)).parts):
        entries = [entry(claim, place) for claim in group]
        rows.append(["", latex.escape(in_words(part)[0]), *_spread(entries, columns)])
    return [*rows, r"\addlinespace[5pt]"]
