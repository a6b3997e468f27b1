"""Whether the rows of a file are runs of the paper's experiment, each with its result.

Headings come in any wording, so a further column is judged by what its values do. One that is
the same for all runs of a cell is a setting, and must be the paper's. One that rises while `best`
falls is the clock of a log. A heading that we know only makes these tests stricter.
"""

import re
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.stats import kruskal

from cnrga.record.layout import PLACE, Place

DIMENSION, EVALUATIONS, GENERATIONS = "dimension", "evaluations", "generations"
RUN, SUMMARY = "run", "summary"
_WORDS = {
    SUMMARY: r"worst|mean|average|avg|median|std|stdev|stddev|sd|deviation|variance|max|n?runs",
    EVALUATIONS: r"budget|\w*evals?|\w*evaluations?|(max|n)?(fes?|fev)|calls",
    GENERATIONS: r"n?it|(max|n)?(gen|generation|iter|iteration|step|epoch)s?",
    DIMENSION: r"d|n?dims?|dimension\w*|n?vars|nvar|variables",
    RUN: r"(run|trial|rep|repeat|repetition|replicate|\w*seed)(id|no|nr)?|id|no|nr|index",
}
_STATED_DIMENSION = re.compile(r"\b(?:(?:d|dim|dimensions?) ?[=:] ?|d)(\d+)\b|\b(\d+)-?d\b", re.I)
_FEWEST_IN_LOG = 6  # So many runs come in falling order by chance once in 720 files.
_SLACK = 0.1  # A budget may be missed by this share, as by a last generation.


class Sizes(NamedTuple):
    """Those of the paper's experiment for one cell. The text and our reading may differ."""

    dimension: int
    budgets: set[int]
    populations: set[int]
    stops_early: bool


def runs_in(rows: pd.DataFrame, sizes: Callable[[Place], Sizes]) -> tuple[pd.DataFrame, list[str]]:
    """The runs among `rows`, whose index is the line number, and notes on how they were read."""
    columns = [str(name) for name in rows if name not in (*PLACE, "best")]
    run_columns = [name for name in columns if kind_of(name) == RUN]
    _refuse_summaries(rows, columns, run_columns)
    rows, notes = _ends_of_logs(rows, columns, run_columns)
    cells = rows.groupby(PLACE, sort=False)
    for (study, function, algorithm), cell in cells:
        paper = sizes((str(study), str(function), str(algorithm)))
        has_run_numbers = any(cell[name].is_unique for name in run_columns)
        for name in columns:
            if name in run_columns:
                continue
            if not has_run_numbers:
                _refuse_log(cell, name)
            # Of a single run, any number would look like a setting.
            _require_sizes(cell, name, paper, is_alone=len(cell) == 1 < rows[name].nunique())
            notes += _groups(cell, name, level=0.01 / len(cells))
    return rows, list(dict.fromkeys(notes))


@cache
def kind_of(heading: str) -> str | None:
    words = re.findall(r"[^\W\d_]+", heading.lower())
    for kind in (EVALUATIONS, GENERATIONS, DIMENSION, SUMMARY, RUN):
        is_named = any(re.fullmatch(_WORDS[kind], word) for word in (*words, "".join(words)))
        if is_named and not {"time", "seconds"} & set(words):
            return kind
    return None


def stated_dimensions(text: str) -> set[int]:
    """Those that a text names, as in "D = 10" or "30D"."""
    return {int(first or second) for first, second in _STATED_DIMENSION.findall(text)}


def _refuse_summaries(rows: pd.DataFrame, columns: list[str], run_columns: list[str]) -> None:
    remedy = "Give each run one row, and delete rows of means or deviations"
    if (headings := [name for name in columns if kind_of(name) == SUMMARY]) and not run_columns:
        raise ValueError(
            f"the rows look like summaries of several runs ({', '.join(headings)}). "
            "Give each run a row, and a number in a column `run`"
        )
    for name in columns:
        is_odd = rows[name].str.fullmatch(rf"(?i)({_WORDS[SUMMARY]})\W*(dev\w*)?\.?")
        if name in run_columns:  # A row without a number among rows that have one.
            is_numbered = rows[name].str.match(r"(?=\w).*\d")
            usual = is_numbered.groupby([rows[key] for key in PLACE]).transform("any")
            is_odd |= usual & ~is_numbered
        if is_odd.any():
            line = rows.index[is_odd][0]
            raise ValueError(f"line {line}: {name} {rows[name][line]!r} is no run. {remedy}")
    lines = [_line_of_summary(best) for _, best in rows.groupby(PLACE)["best"] if len(best) > 4]
    if lines and all(lines) and not run_columns:
        raise ValueError(
            f"line {lines[0]} holds the mean or the deviation of the runs above it. {remedy}, "
            "or number the runs in a column `run`"
        )


def _line_of_summary(best: "pd.Series[float]") -> int | None:
    """That of one of a cell's last rows, if it is the mean or the deviation of the others."""
    for count in range(max(len(best) - 4, 4), len(best)):
        with np.errstate(all="ignore"):
            runs, below = best.iloc[:count], best.iloc[count:]
            gaps = abs(below.to_numpy()[:, None] - [runs.mean(), runs.std(), runs.std(ddof=0)])
            is_summary = gaps.min(axis=1) < 1e-3 * runs.std()
            if is_summary.any() and np.isfinite(runs.std()):
                return int(below.index[is_summary][0])
    return None


def _ends_of_logs(
    rows: pd.DataFrame, columns: list[str], run_columns: list[str]
) -> tuple[pd.DataFrame, list[str]]:
    """A log has several rows for a run, in which a clock rises and the best value does not."""
    keys = [*PLACE, *run_columns]
    repeated = rows[rows.duplicated(keys, keep=False) & (rows[run_columns] != "").any(axis=1)]
    if repeated.empty:
        return rows, []
    clocks = [name for name in columns if kind_of(name) in (EVALUATIONS, GENERATIONS)]
    for name in clocks:
        log = repeated.assign(**{name: _numbers(repeated[name])}).sort_values(name, kind="stable")
        steps = log.groupby(keys)[[name, "best"]].diff().dropna()
        if log[name].notna().all() and (steps[name] > 0).all() and (steps["best"] <= 0).all():
            note = f"the file is a log, so each run is judged by its row with the most {name}"
            return rows.drop(log.index[log.duplicated(keys, keep="last")]), [note]
    if all("seed" in name and rows[name].nunique() == 1 for name in run_columns) and not clocks:
        return rows, []  # It is the seed of the whole experiment.
    line = repeated.index[repeated.duplicated(keys)][0]
    row = repeated.loc[line]
    first = repeated.index[(repeated[keys] == row[keys]).all(axis=1)][0]
    which = ", ".join(f"{name} {row[name]}" for name in run_columns)
    raise ValueError(
        f"line {line}: {which} of {row['algorithm']} on {row['function']} is also on line {first}; "
        "give each run one row and a number of its own. A log needs a column `evaluations` that "
        "rises from row to row, while the best value does not"
    )


def _refuse_log(cell: pd.DataFrame, name: str) -> None:
    """For rows that have no run's number, and so may all belong to one run."""
    clock = _numbers(cell[name])
    if len(cell) < 2 or clock.isna().any() or not clock.is_unique:
        return
    best = cell["best"].iloc[clock.argsort()]
    is_log = best.is_monotonic_decreasing and best.nunique() > 1 and len(cell) >= _FEWEST_IN_LOG
    if kind_of(name) in (EVALUATIONS, GENERATIONS):
        is_log |= clock.is_monotonic_increasing
    if is_log:
        raise ValueError(
            f"from line {cell.index[0]} on, the rows look like the log of one run, by their "
            f"{name}. Number the runs in a column `run`"
        )


def _require_sizes(cell: pd.DataFrame, name: str, paper: Sizes, is_alone: bool) -> None:
    texts, kind = cell[name][cell[name] != ""], kind_of(name)
    counts = texts.value_counts(sort=False)
    is_setting = counts.nunique() == 1 and (len(counts) == 1 or counts.min() > 1)
    if not (is_setting or kind in (DIMENSION, EVALUATIONS)) or (is_alone and not kind):
        return
    for text, number in zip(counts.index, _numbers(counts.index.to_series()), strict=True):
        if dimensions := stated_dimensions(text):
            fits = dimensions == {paper.dimension}
        else:
            # Runs that never see a finite value all give up after the same time.
            may_be_alike = len(cell) == 1 or np.isinf(cell["best"]).all()
            may_be_short = not is_setting or (paper.stops_early and bool(may_be_alike))
            fits = _fits(number, kind, paper, may_be_short)
        if not fits:
            sizes = f"{paper.dimension} variables and {min(paper.budgets):,} evaluations"
            remedy = "" if kind else ". If that column is no size of the experiment, delete it"
            raise ValueError(
                f"line {texts.index[texts == text][0]}: {name} {text[:40]!r}, but "
                f"{cell['function'].iloc[0]} is judged with {sizes}{remedy}"
            )


def _fits(number: float, kind: str | None, paper: Sizes, may_be_short: bool) -> bool:
    """Whether a number can be the paper's size of that kind, or of any kind if that is None."""

    def is_near(size: float) -> bool:
        return abs(number - size) <= _SLACK * size

    is_budget = any(map(is_near, paper.budgets))
    is_generations = any(is_near(b / p) for b in paper.budgets for p in paper.populations)
    if kind == DIMENSION:
        return number == paper.dimension
    if kind == EVALUATIONS:
        return is_budget or (may_be_short and number < max(paper.budgets))
    if kind == GENERATIONS:
        return is_generations or may_be_short
    is_size = number > 1 and number.is_integer()  # NaN, which stands for text, is none.
    return not is_size or is_budget or number in (paper.dimension, *paper.populations)


def _groups(cell: pd.DataFrame, name: str, level: float) -> list[str]:
    """A note if a column splits the runs, and a refusal if it seems to name several experiments."""
    groups = [best for _, best in cell.groupby(name)["best"]]
    if not 2 <= len(groups) <= len(cell) / 2 or kind_of(name) or cell["best"].nunique() == 1:
        return []
    if len(set(map(len, groups))) == 1 and kruskal(*groups).pvalue < level:
        raise ValueError(
            f"from line {cell.index[0]} on, the column {name!r} splits the runs into equal groups "
            "with different results. Keep one experiment in the file, or delete that column"
        )
    return [f"runs that differ in the column {name!r} are judged together"]


def _numbers(texts: "pd.Series[str]") -> "pd.Series[float]":
    """NaN for what is no number. A mark before three digits separates thousands, as in 40.000."""
    plain = texts.str.replace(r"(?<=\d)[.,'’\s_](?=\d{3}(?:\D|$))", "", regex=True)
    plain = plain.mask(texts.str.startswith("0"), texts).str.replace(",", ".")
    plain = plain.str.replace(r"(?i)(?<=\d)k$", "e3", regex=True)
    return pd.to_numeric(plain, errors="coerce").astype(float)
