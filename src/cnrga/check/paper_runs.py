"""Whoever hands us a file says that it holds runs of the paper's experiment, one in each row.

We contradict them only where the file does, under a heading that we know. Nothing is concluded
from coincidences among its values.
"""

import math
import re
from collections.abc import Callable

import pandas as pd

from cnrga.check.headings import Meaning, meaning_of
from cnrga.functions import SUITES
from cnrga.published.results import CMA_ES
from cnrga.record.layout import PLACE, Place
from cnrga.report.labels import counted
from cnrga.study.departures import SLACK, departure
from cnrga.study.design import Entry
from cnrga.support.settings import has_no_bounds

OURS = *PLACE, "best", "reported", "algorithm_label", "departure"
ROUNDED = 0.005  # A value may miss an optimum by this share of it, or of 1 if that is more.
_STATED_DIMENSION = re.compile(r"\b(?:(?:d|dim|dimensions?) ?[=:] ?|d)(\d+)\b|\b(\d+)-?d\b", re.I)
_SIZES = Meaning.DIMENSION, Meaning.BUDGET, Meaning.POPULATION
_NO_NAMES = {"noisy", "rippled", "of", "five", "ten", "six", "hump", "inverted", "odd", "square"}


def runs_in(rows: pd.DataFrame, ours: Callable[[Place], Entry]) -> tuple[pd.DataFrame, list[str]]:
    """The runs among `rows`, whose index is the line number, and notes on how they were read."""
    identity = _columns(rows, Meaning.RUN)  # One seed for all rows is the master seed.
    identity += [name for name in _columns(rows, Meaning.SEED) if rows[name].nunique() > 1]
    _refuse_summaries(rows, identity)
    runs, notes = _ends_of_logs(rows, identity) if identity else (rows, [])
    short = 0
    for _, cell in runs.groupby(PLACE, sort=False):
        entry = ours(tuple(cell[PLACE].iloc[0]))
        _require_function(cell, entry)
        _require_sizes(cell, entry)
        short += _require_whole_runs(cell, entry, is_numbered=bool(identity))
    if short:
        notes.append(f"CMA-ES stopped before its evaluations were spent in {counted(short, 'run')}")
    unread = (None, Meaning.LABEL, Meaning.SUMMARY)
    if ignored := [name for name in _columns(rows, *unread) if name not in OURS]:
        notes.append(f"ignored columns: {', '.join(name[:30] for name in ignored)}")
    return runs, notes


def stated_dimensions(text: str) -> set[int]:
    """Those that a text names, as in "D = 10" or "30D"."""
    return {int(first or second) for first, second in _STATED_DIMENSION.findall(text)}


def _columns(rows: pd.DataFrame, *meanings: Meaning | None) -> list[str]:
    return [str(name) for name in rows if meaning_of(name) in meanings]


def _refuse(cell: pd.DataFrame, name: str, is_wrong: "pd.Series[bool]", cause: str) -> None:
    if is_wrong.any():
        line = cell.index[is_wrong][0]
        raise ValueError(f"line {line}: {name} {str(cell[name][line])[:40]!r}{cause}")


def _refuse_summaries(rows: pd.DataFrame, identity: list[str]) -> None:
    if (headings := _columns(rows, Meaning.SUMMARY)) and not identity:
        raise ValueError(
            f"the rows are summaries of several runs, by their {', '.join(headings)}. "
            "Give each run a row, and a number in a column `run`"
        )
    for name in (*identity, *_columns(rows, Meaning.LABEL)):
        is_odd = rows[name].map(meaning_of) == Meaning.SUMMARY
        if name in identity:  # A row without a number among rows that have one.
            is_numbered = rows[name].str.match(r"(?=[\w#]).*\d")
            is_odd |= ~is_numbered & is_numbered.groupby([rows[k] for k in PLACE]).transform("any")
        _refuse(rows, name, is_odd, " is no run. Delete rows of means or deviations")


def _ends_of_logs(rows: pd.DataFrame, identity: list[str]) -> tuple[pd.DataFrame, list[str]]:
    """A log has several rows for a run, which differ in their evaluations or generation."""
    clocks = _columns(rows, Meaning.EVALUATIONS) + _columns(rows, Meaning.GENERATIONS)
    sizes = _columns(rows, *_SIZES)  # Runs of several sizes may share their numbers.
    keys, named = [*PLACE, *identity, *sizes], rows[(rows[identity] != "").any(axis=1)]
    log = named.assign(**{name: _numbers(named[name]) for name in clocks})
    if len(twice := log.index[log.duplicated([*keys, *clocks])]):
        row = rows.loc[twice[0]]
        first = rows.index[(rows[keys] == row[keys]).all(axis=1)][0]
        which = ", ".join(f"{name} {row[name]}" for name in identity)
        raise ValueError(
            f"line {twice[0]}: {which} of {row['algorithm']} on {row['function']} is also on line "
            f"{first}. Give each run a number of its own. A log needs a column `evaluations`"
        )
    earlier = log.sort_values(clocks, na_position="first").duplicated(keys, keep="last")
    note = "the file is a log, so each run is judged by its last row"
    return rows.drop(earlier.index[earlier]), [note] if earlier.any() else []


def _require_function(cell: pd.DataFrame, entry: Entry) -> None:
    problem, suite = entry.problem, entry.cell.function["suite"]
    judged = f", but {entry.function} is {problem.title} with the optimum {problem.optimum:.7g}"
    if suite == "authors":
        judged += ". For the functions as the paper lists them, add --study as-written"
    for name in _columns(cell, Meaning.NAME):
        titles = (each.title for own in SUITES.values() for each in own.values())
        others = _words(" ".join(titles)) - _NO_NAMES - _words(problem.title)
        _refuse(cell, name, cell[name].map(_words).map(others.intersection).map(bool), judged)
    margin = ROUNDED * max(1, abs(problem.optimum))
    for name in _columns(cell, Meaning.OPTIMUM):
        gap = _numbers(cell[name], whole=False) - problem.optimum
        _refuse(cell, name, gap.abs() > margin, judged)
    if not has_no_bounds(entry.cell.settings):
        _refuse(cell, "best", cell["best"] < problem.optimum - margin, f" is too low{judged}")


def _require_sizes(cell: pd.DataFrame, entry: Entry) -> None:
    own_population = 4 + int(3 * math.log(entry.problem.dimension))  # That of CMA-ES.
    for meaning, size in ((meaning, meaning.name.lower()) for meaning in _SIZES):
        for name in _columns(cell, meaning):
            for text in filter(None, cell[name].unique()):
                value = min(stated_dimensions(text), default=_numbers(pd.Series([text]))[0])
                is_own = (entry.algorithm, size, value) == (CMA_ES, "population", own_population)
                how = "" if is_own or math.isnan(value) else departure(entry.place, {size: value})
                _refuse(cell, name, (cell[name] == text) & bool(how), f": {how}")


def _require_whole_runs(cell: pd.DataFrame, entry: Entry, is_numbered: bool) -> int:
    """Returns how many runs stopped early, which only CMA-ES may."""
    as_log, short = ". If the rows are the log of one run, number the runs in a column `run`", 0
    evaluations = _columns(cell, Meaning.EVALUATIONS)
    for name in _columns(cell, Meaning.GENERATIONS):
        counts = _numbers(cell[name])
        if not is_numbered and counts.nunique() > 1:
            _refuse(cell, name, counts.notna(), f" marks the log of one run{as_log}")
        # CMA-ES and ODE spend another number of evaluations in a generation.
        if not evaluations and counts.nunique() == 1 and entry.algorithm not in (CMA_ES, "ode"):
            sizes = {entry.cell.population, 50 if entry.problem.dimension == 2 else 100}
            hows = [departure(entry.place, {"budget": counts.max() * size}) for size in sizes]
            _refuse(cell, name, (counts > 1) & all(hows), f": {hows[0]}")
    for name in evaluations:
        spent = _numbers(cell[name])
        for count in spent.dropna().unique():
            how, is_this = departure(entry.place, {"budget": count}), spent == count
            may_stop = entry.algorithm == CMA_ES and count < (1 - SLACK) * entry.cell.budget
            if how and may_stop and (is_numbered or spent.nunique() == 1):
                short += int(is_this.sum())
            elif how:
                _refuse(cell, name, is_this, f": {how}{'' if is_numbered else as_log}")
    return short


def _words(title: str) -> set[str]:
    return set(re.findall(r"[a-z]+|\d\.\d+", title.lower()))


def _numbers(texts: "pd.Series[str]", whole: bool = True) -> "pd.Series[float]":
    """NaN for what is no number. In a whole one, a mark before three digits separates thousands."""
    plain = texts.str.replace("−", "-")
    if whole:
        grouped = plain.str.replace(r"(?<=\d)[.,'’\s_](?=\d{3}(?:\D|$))", "", regex=True)
        plain = grouped.mask(texts.str.startswith("0"), texts)
    plain = plain.str.replace(",", ".").str.replace(r"(?i)(?<=\d)k$", "e3", regex=True)
    return pd.to_numeric(plain, errors="coerce").astype(float)
