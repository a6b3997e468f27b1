"""A comparison's table in LaTeX, as journals print it, in parts that fit a plain article's page."""

import math
import textwrap
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from cnrga.analysis import comparison
from cnrga.analysis.comparison import BETTER, PROBLEM, UNCLEAR, UNLIKE, WORSE
from cnrga.report import latex

_MARKS = {BETTER: "+", WORSE: "-", UNCLEAR: r"\approx", UNLIKE: "?", "": ""}
_LETTERS = 13  # In a line of a name.
_MOST_ALGORITHMS, _MOST_PROBLEMS = 5, 24  # In one part.


def as_latex(found: pd.DataFrame, summary: pd.DataFrame, names_studies: bool, notes: str) -> str:
    """`notes` are plain text, and end the legend."""
    labels = dict(zip(found["algorithm"], found["label"], strict=True))
    problems = [cells for _, cells in found.groupby(PROBLEM, sort=False)]
    lines = [_lines_of(cells) for cells in problems]
    tables = []
    for algorithms in _parts(list(labels), _MOST_ALGORITHMS):
        head = ["function", "$D$", *(_wrapped(labels[name]) for name in algorithms)]
        parts = _parts(list(range(len(problems))), _MOST_PROBLEMS)
        for part in parts:
            rows: list[latex.Row] = []
            study = None
            for number in part:
                first = problems[number].iloc[0]
                if names_studies and first["study"] != study:
                    study = first["study"]
                    rows.append([latex.span(rf"\emph{{{latex.escape(study)}}}", len(head), "@{}l")])
                rows += _rows(first, lines[number], algorithms)
            if part == parts[-1]:
                rows += _totals(summary.loc[algorithms])
            tables.append(latex.tabular("lr" + "l" * len(algorithms), [head], rows))
    legend = f"{_legend(found, len(problems) > _MOST_PROBLEMS)} {latex.escape(notes)}"
    body = "\n\\par\\smallskip\\noindent\n".join([*tables, legend])
    size = r"\footnotesize" if len(labels) < _MOST_ALGORITHMS else r"\scriptsize"
    return rf"{{{size}\setlength{{\tabcolsep}}{{2pt}}\noindent" + f"\n{body}\\par}}"


def _parts(items: list[Any], most: int) -> list[list[Any]]:
    return [each.tolist() for each in np.array_split(items, math.ceil(len(items) / most))]


def _wrapped(name: str) -> str:
    whole = textwrap.wrap(name, _LETTERS, break_long_words=False, break_on_hyphens=False)
    lines = (part for line in whole for part in textwrap.wrap(line, _LETTERS + 2))
    return r"\shortstack[l]{" + r"\\".join(rf"\strut {latex.escape(line)}" for line in lines) + "}"


def _rows(problem: Any, lines: dict[str, tuple[str, str]], algorithms: list[str]) -> list[Any]:
    name = problem["function"]
    shown = latex.function(name) if len(name) <= _LETTERS else _wrapped(name)
    medians, spreads = zip(
        *(lines.get(each, (latex.MISSING, "")) for each in algorithms), strict=True
    )
    return [[shown, str(problem["dimension"]), *medians], ["", "", *spreads]]


def _lines_of(cells: pd.DataFrame) -> dict[str, tuple[str, str]]:
    """By algorithm, on one function: the median error with the test's mark, and the spread."""
    lowest, lines = cells.loc[cells["outcome"] != UNLIKE, "level"].min(), {}
    for cell in cells.to_dict("records"):
        median = _number(cell["median"], cell["floor"])
        if cell["level"] == lowest and cell["outcome"] != UNLIKE:
            median = rf"\textbf{{\boldmath {median}}}"
        if mark := _MARKS[cell["outcome"]]:
            median += rf"\,$({mark})$"
        spread = _number(cell["upper"] - cell["lower"], cell["floor"])
        lines[cell["algorithm"]] = median, f"({spread})" if cell["runs"] > 1 else ""
    return lines


def _number(value: float, floor: float) -> str:
    if not math.isfinite(value):
        return latex.number(value)
    is_tie = floor > 0 and abs(value) <= floor
    return (rf"$\le${floor:.0e}" if is_tie else f"{value:.2e}").replace("-", "$-$")


def _totals(summary: pd.DataFrame) -> Iterator[latex.Row]:
    scores = (
        latex.MISSING if pd.isna(wins) else f"{wins}/{ties}/{losses}"
        for wins, ties, losses, _ in summary.itertuples(index=False)
    )
    yield r"\midrule"
    yield [latex.span("wins/ties/losses", 2, "@{}l"), *scores]
    yield [latex.span("mean rank", 2, "@{}l"), *(latex.fixed(r, 2) for r in summary["mean rank"])]


def _legend(found: pd.DataFrame, is_tall: bool) -> str:
    budgets = " or ".join(map(latex.fixed, sorted(found["budget"].unique())))
    runs = " or ".join(map(str, sorted(found["run_count"].unique())))
    sentences = [
        f"Median errors of {runs} runs of {budgets} evaluations, the lowest in bold, with the "
        r"interquartile range below. Against the first algorithm, $(+)$ is better, $(-)$ worse and "
        r"$(\approx)$ not significantly different (Mann--Whitney test with Holm's correction, "
        r"$\alpha = 0.05$)."
    ]
    if (found["outcome"] == UNLIKE).any():
        sentences.append("$(?)$ marks another task, which is not tested.")
    if found["p"].count() and comparison.has_too_few_runs(found):
        sentences.append("With so few runs, no difference can be significant.")
    if is_tall:
        sentences.append("Wins and ranks are over all functions.")
    return " ".join(sentences)
