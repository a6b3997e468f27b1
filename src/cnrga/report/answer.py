"""The answer to a question: a few sentences, a table and a figure, and their files."""

import math
import textwrap
from collections import defaultdict
from collections.abc import Sized
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

import pandas as pd
from tabulate import tabulate

from cnrga.analysis.summaries import FLOOR, is_own
from cnrga.record.reader import Record
from cnrga.report import latex
from cnrga.report.caveats import caveats, some_functions
from cnrga.report.plotting import Picture
from cnrga.support import numbers
from cnrga.support.command import made_by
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


class NoRuns(ValueError):
    """The build has nothing to answer a question with."""


@dataclass(frozen=True)
class Answer:
    conclusion: str  # It opens the text, and is the title of the slide.
    sentences: list[str]
    table: pd.DataFrame  # Its columns' names are shown as they are.
    note: str  # How to read the table.
    picture: Picture
    details: pd.DataFrame  # A longer table, which is only saved.
    question: str = ""
    extent: str = ""  # What was run.
    ending: str = ""  # Lines that end the text.
    tex: str = ""  # In place of the table as LaTeX.

    def write(self, folder: Path) -> None:
        self.picture.save_slide(self.conclusion, folder / "figure.pdf", folder / "figure.png")
        save_table(self.table, folder / "table.csv")
        save_table(self.details, folder / "details.csv")
        write_text(folder / "table.tex", (self.tex or as_latex(self.table)) + "\n")
        words = " ".join([f"{self.conclusion}.", *self.sentences])
        paragraphs = self.question, words, self.extent, self.note
        question, answer, extent, note = (
            textwrap.fill(text, WIDTH, break_on_hyphens=False) for text in paragraphs
        )
        table, origin = as_text(self.table), made_by(folder.name)
        parts = f"{question}\n{answer}", extent, table, note, self.ending, origin
        write_text(folder / "answer.txt", "\n\n".join(filter(None, parts)) + "\n")


def require_runs(found: Found | None) -> Found:
    """What an analysis found, unless the build has no runs for it."""
    if found is None or (isinstance(found, Sized) and len(found) == 0):
        raise NoRuns("it has no runs to judge on the chosen functions")
    return found


def what_was_run(record: Record) -> str:
    """The functions, dimensions, budgets and runs of a question's record; empty without cells."""
    cells = record.cells.copy()
    if cells.empty:
        return ""
    own = [is_own(record, cell) for cell in cells.to_dict("records")]
    cells["suite"], phrases = cells["suite"].mask(pd.Series(own), "own"), []
    for suite, of_suite in cells.groupby("suite", sort=False):
        sizes = defaultdict(list)
        for dimension, same in of_suite.groupby("dimension", sort=False):
            budgets = " or ".join(f"{budget:,}" for budget in sorted(same["budget"].unique()))
            sizes[some_functions(same)].append(
                f"with {dimension} variables and {budgets} evaluations"
            )
        functions = "; ".join(f"{which} {', and '.join(each)}" for which, each in sizes.items())
        runs = " or ".join(map(str, sorted(of_suite["run_count"].unique())))
        phrases.append(f"Each algorithm ran {runs} times on {SUITES[str(suite)]}: {functions}.")
    if not all(own):
        where = "On the built-in functions, errors" if any(own) else "Errors"
        phrases.append(f"{where} below {numbers.significant(FLOOR, 1)} count as equal.")
    return " ".join([*phrases, *caveats(record), *record.provenance.get("notes", ())])


def save_table(table: pd.DataFrame, file: Path) -> None:
    texts = {str(name): table[name].map(guarded) for name in table if _is_text(table[name])}
    with atomic(file) as temporary:
        table.assign(**texts).to_csv(temporary, index=False, lineterminator="\n")


def as_text(table: pd.DataFrame) -> str:
    headings, body = _grouped(table)
    head, *rows = tabulate(
        _shown(body),
        list(map(str, body.columns)),
        tablefmt="plain",
        colalign=["right" if is_number else "left" for is_number in _numeric(body)],
        disable_numparse=True,
    ).splitlines()
    lines = [f"  {head}" if headings else head]
    for number, row in enumerate(rows):
        if number in headings:
            lines.append(f"{headings[number]}:")
        lines.append(f"  {row}" if headings else row)
    return "\n".join(map(str.rstrip, lines))


def as_latex(table: pd.DataFrame) -> str:
    headings, body = _grouped(table)
    rows: list[latex.Row] = []
    for number, row in enumerate(_shown(body)):
        if number in headings:
            rows += latex.heading(latex.escape(headings[number]), len(row))
        rows.append(list(map(latex.escape, row)))
    columns = "".join("r" if is_number else "l" for is_number in _numeric(body))
    return latex.tabular(columns, [list(map(latex.escape, body.columns))], rows)


def _grouped(table: pd.DataFrame) -> tuple[dict[int, str], pd.DataFrame]:
    """A first column of long, repeated texts becomes headings, by row, to keep the lines short."""
    first = table.iloc[:, 0].reset_index(drop=True)
    if first.is_unique or first.str.len().max() < 12:
        return {}, table
    starts = first[first != first.shift()]
    return dict(zip(starts.index, f"{first.name} " + starts, strict=True)), table.iloc[:, 1:]


def _is_text(column: "pd.Series[str]") -> bool:
    return pd.api.types.infer_dtype(column, skipna=False) == "string"


def _numeric(table: pd.DataFrame) -> list[bool]:
    return [pd.api.types.is_numeric_dtype(kind) for kind in table.dtypes]


def _shown(table: pd.DataFrame) -> list[list[str]]:
    return [[_text(value) for value in row] for row in table.astype(object).to_numpy().tolist()]


def _text(value: object) -> str:
    if value is pd.NA or (isinstance(value, float) and math.isnan(value)):
        return "-"
    if isinstance(value, float) and math.isfinite(value) and value != 0:
        return numbers.significant(value)
    return " ".join(str(value).split())
