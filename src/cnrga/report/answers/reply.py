"""An answer, and its files."""

import math
import textwrap
from collections import defaultdict
from collections.abc import Sized
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

import pandas as pd
from matplotlib.figure import Figure

from cnrga.analysis.summaries import FLOOR, is_own
from cnrga.record.reader import PLACE, Record
from cnrga.report import numbers
from cnrga.report.labels import counted, listing
from cnrga.report.pdf import latex, plotting
from cnrga.support.files import atomic, guarded, write_text

WIDTH = 100
SUITES = {
    "authors": "the functions of the authors' code",
    "listed": "the functions as the paper lists them",
    "further": "the functions of the authors' later article",
    "bbob": "BBOB, with another instance in each run",
    "own": "your own functions",
}

Found = TypeVar("Found")


@dataclass(frozen=True)
class Reply:
    question: str
    sentences: list[str]
    table: pd.DataFrame  # Its columns' names are shown as they are.
    note: str  # How to read the table.
    figure: Figure
    extent: str = ""  # What was run.
    ending: str = ""  # Lines that end the text.
    tex: str = ""  # In place of the table as LaTeX.

    def write(self, folder: Path) -> None:
        save_figure(self.figure, folder / "figure")
        save_table(self.table, folder / "table.csv")
        write_text(folder / "table.tex", (self.tex or _as_latex(self.table)) + "\n")
        paragraphs = self.question, " ".join(self.sentences), self.extent, self.note
        question, answer, extent, note = (
            textwrap.fill(text, WIDTH, break_on_hyphens=False) for text in paragraphs
        )
        parts = f"{question}\n{answer}", extent, as_text(self.table), note, self.ending
        write_text(folder / "answer.txt", "\n\n".join(filter(None, parts)) + "\n")


def what_was_run(record: Record) -> str:
    """The functions, dimensions, budgets and runs of a question's record; empty without cells."""
    cells = record.cells.merge(record.runs.groupby(PLACE).size().reset_index(name="runs"))
    if cells.empty:
        return ""
    own = [is_own(record, cell) for cell in cells.to_dict("records")]
    cells["suite"], phrases = cells["suite"].mask(pd.Series(own), "own"), []
    for suite, of_suite in cells.groupby("suite", sort=False):
        sizes = defaultdict(list)
        for dimension, same in of_suite.groupby("dimension", sort=False):
            names = same["function"].unique()
            which = listing(names) if len(names) <= 3 else counted(len(names), "function")
            budgets = " or ".join(f"{budget:,}" for budget in sorted(same["budget"].unique()))
            sizes[which].append(f"with {dimension} variables and {budgets} evaluations")
        functions = "; ".join(f"{which} {', and '.join(each)}" for which, each in sizes.items())
        runs = " or ".join(map(str, sorted(of_suite["runs"].unique())))
        phrases.append(f"Each algorithm ran {runs} times on {SUITES[str(suite)]}: {functions}.")
    if not all(own):
        where = "On the built-in functions, errors" if any(own) else "Errors"
        phrases.append(f"{where} below {numbers.significant(FLOOR, 1)} count as equal.")
    return " ".join(phrases)


def save_figure(figure: Figure, stem: Path) -> None:
    for suffix in (".pdf", ".png"):
        plotting.save(figure, stem.with_suffix(suffix), dpi=200)


def save_table(table: pd.DataFrame, file: Path) -> None:
    texts = {str(name): table[name].map(guarded) for name in table if _is_text(table[name])}
    with atomic(file) as temporary:
        table.assign(**texts).to_csv(temporary, index=False, lineterminator="\n")


def as_text(table: pd.DataFrame) -> str:
    """A first column whose values repeat becomes headings, which keeps the lines short."""
    rows, sides = _shown(table), _sides(table, "<>")
    groups = [row[0] for row in rows]
    if grouped := len(set(groups)) < len(groups):
        rows = [["", *row[1:]] for row in rows]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    formats = [f"{side}{width or ''}" for side, width in zip(sides, widths, strict=True)]
    lines = []
    for number, row in enumerate(rows):
        if grouped and number and groups[number] != groups[number - 1]:
            lines.append(f"{groups[0]} {groups[number]}:")
        lines.append("  ".join(map(format, row, formats)).rstrip())
    return "\n".join(lines)


def ran(found: Found | None) -> Found:
    """What an analysis found, unless the build has no runs for it."""
    if found is None or (isinstance(found, Sized) and len(found) == 0):
        raise ValueError("it has no runs to judge on the chosen functions")
    return found


def _is_text(column: "pd.Series[str]") -> bool:
    return pd.api.types.infer_dtype(column, skipna=False) == "string"


def _as_latex(table: pd.DataFrame) -> str:
    head, *rows = ([latex.escape(text) for text in row] for row in _shown(table))
    return latex.tabular("".join(_sides(table, "lr")), [head], rows)


def _shown(table: pd.DataFrame) -> list[list[str]]:
    rows = table.astype(object).to_numpy().tolist()
    return [list(table.columns), *([_text(value) for value in row] for row in rows)]


def _sides(table: pd.DataFrame, left_and_right: str) -> list[str]:
    """Numbers are aligned on the right."""
    return [left_and_right[pd.api.types.is_numeric_dtype(kind)] for kind in table.dtypes]


def _text(value: object) -> str:
    if value is pd.NA or (isinstance(value, float) and math.isnan(value)):
        return "-"
    is_number = isinstance(value, float) and math.isfinite(value) and value != 0
    return numbers.significant(float(str(value))) if is_number else str(value)
