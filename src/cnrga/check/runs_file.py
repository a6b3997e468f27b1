"""The findings of anybody's file of runs. Every row is judged, counted in a note, or refused."""

from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import pandas as pd

from cnrga.analysis.findings import Findings
from cnrga.analysis.summaries import DEFAULT_STUDY
from cnrga.check.paper_runs import runs_in, stated_dimensions
from cnrga.check.sheet import Sheet, is_comment, read_numbers, read_text
from cnrga.functions import SUITES
from cnrga.published.results import CMA_ES
from cnrga.record.layout import COLUMNS, PLACE, Place
from cnrga.record.reader import Record
from cnrga.record.recipe import cell_row
from cnrga.report.labels import algorithm_id, counted, span
from cnrga.study.config import load
from cnrga.study.design import READINGS, Config, entry
from cnrga.support.names import listing, named
from cnrga.terms import FURTHER, PREDICTIONS, STUDIES

JUDGED = (*STUDIES, *PREDICTIONS)
REQUIRED = ("function", "algorithm", "best")
OWN_COLUMNS = {*PLACE, "best", "reported"}  # They mark a file that we wrote.
OTHERS = "added algorithms or functions, or with a `departure` from the paper"
OPTIONAL = ("study", "run", "dimension")


class FileOfRuns(Record):
    """Each cell is judged on the function that we run in its place."""

    is_build = False

    def __init__(self, runs: pd.DataFrame, config: Config) -> None:
        self.config, self.preliminary, self.provenance = config, False, {"checksums": {}}
        self.results = [name for name in ("best", "reported") if name in runs]
        numbered = runs.assign(run=runs.groupby(PLACE).cumcount(), reported=runs[self.results[-1]])
        cells = [cell_row(entry(config, *place)) | {"settings": "{}"} for place in _places(runs)]
        tables = {"runs": numbered, "cells": pd.DataFrame(cells)}
        self.table = lambda name: tables.get(name, pd.DataFrame()).reindex(columns=COLUMNS[name])


def findings_of(path: Path, study: str | None) -> Findings:
    """`study` names the file's study or, if the file has a column `study`, picks one from it."""
    runs, notes, config = read_runs(path, study)
    ours = set(runs.loc[runs["is_ours"], "study"])
    if not (chosen := [name for name in JUDGED if name in ours and study in (None, name)]):
        wanted, present = study or ", ".join(STUDIES), ", ".join(runs["study"].unique())
        only = OTHERS if set(runs["study"]) & set(JUDGED) and not ours else present
        raise ValueError(f"{path} has no runs of {wanted}, only of {only}")
    record = FileOfRuns(runs[runs["study"].isin(chosen) & runs["is_ours"]], config)
    findings = Findings(record, source=counted(len(runs), "run"))
    findings.notes = [*notes, *_not_judged(runs, findings), _assumptions(record)]
    return findings


def _assumptions(record: Record) -> str:
    sizes = record.cells.groupby("dimension", sort=False)["budget"].unique()
    budgets = {
        size: " or ".join(f"{each:,}" for each in sorted(own)) for size, own in sizes.items()
    }
    words = listing(f"{size} variables with {budgets[size]} evaluations" for size in budgets)
    return f"assumed: the {listing(record.cells['suite'].unique())} suite, and {words}"


def _not_judged(runs: pd.DataFrame, findings: Findings) -> list[str]:
    notes, chosen = [], runs["study"].isin(findings.record.cells["study"])
    if len(others := runs.loc[~chosen, "study"]):
        studies = ", ".join(others.unique())
        notes.append(f"not judged: {counted(len(others), 'run')} of the study {studies}")
    if added := int((chosen & ~runs["is_ours"]).sum()):
        notes.append(f"not judged: {counted(added, 'run')} of {OTHERS}")
    places = pd.concat([findings.cells[PLACE], findings.predicted_cells[PLACE]])
    is_judged = pd.MultiIndex.from_frame(runs[PLACE]).isin(pd.MultiIndex.from_frame(places))
    unprinted = runs[chosen & runs["is_ours"] & ~is_judged]
    if len(unprinted):
        groups = unprinted.groupby("algorithm")["function"]
        where = "; ".join(f"{name} on {span(set(functions))}" for name, functions in groups)
        notes.append(f"no published mean for {counted(len(unprinted), 'run')}: {where}")
    return notes


def read_runs(path: Path, study: str | None) -> tuple[pd.DataFrame, list[str], Config]:
    """The runs, notes on how they were read, and the config whose cells they are.

    The columns are study, function, algorithm, best, `is_ours`, and in our own files `reported`.
    """
    config = load()
    try:
        sheet = Sheet(read_text(path), REQUIRED, OPTIONAL)
        rows = _rows(sheet, (*config["studies"], READINGS), study or DEFAULT_STUDY)
        if not study and "study" not in sheet.headings:
            del config[READINGS][CMA_ES]  # Only we give it other functions, and no bounds.
        ours = cache(lambda place: entry(config, *place))
        is_ours = rows.pop("is_ours").astype(bool)
        runs, notes = runs_in(rows[is_ours], ours)
        _check_title(sheet, {ours(place).problem.dimension for place in _places(runs)})
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None
    if sheet.comments:
        notes.append(f"not judged: {counted(len(sheet.comments), 'line')} behind a comment sign")
    runs = pd.concat([runs.assign(is_ours=True), rows[~is_ours].assign(is_ours=False)]).sort_index()
    results = ["best", "reported"] if sheet.headings >= OWN_COLUMNS else ["best"]
    return runs[[*PLACE, *results, "is_ours"]].reset_index(drop=True), notes, config


@cache
def function_id(text: str, suite: str = "authors") -> str:
    return named(text, SUITES[suite], "function")


def _rows(sheet: Sheet, studies: tuple[str, ...], default_study: str) -> pd.DataFrame:
    """Every column, with the rows' line numbers as the index."""
    rows = {}
    for line, row in sheet.rows():
        try:
            rows[line] = row | _place(row, _study_id(row.get("study", default_study), studies))
        except ValueError as error:
            if not row.keys() >= OWN_COLUMNS:
                raise ValueError(f"line {line}: {error}") from None
            rows[line] = row | {"is_ours": False}  # A build may have a user's entries.
    if not rows:
        raise ValueError(f"there are no runs below the header on line {sheet.start + 1}")
    frame = pd.DataFrame(list(rows.values()), index=list(rows), dtype=object).fillna("")
    if sheet.headings >= OWN_COLUMNS:  # Only there is the meaning of `reported` known.
        frame["reported"] = frame["reported"].mask(frame["reported"] == "", frame["best"])
        frame["reported"] = read_numbers(list(frame["reported"].items()), sheet.separator)
    return frame.assign(best=read_numbers(list(frame["best"].items()), sheet.separator))


def _place(row: dict[str, str], study: str) -> dict[str, Any]:
    if study not in JUDGED or row.get("departure"):  # It is not judged, so any name will do.
        return {"study": study, "is_ours": False}
    function = function_id(row["function"], "further" if study in FURTHER else "authors")
    return {
        "study": study,
        "function": function,
        "algorithm": algorithm_id(row["algorithm"]),
        "is_ours": True,
    }


@cache
def _study_id(text: str, studies: tuple[str, ...]) -> str:
    try:
        return named(text, studies, "study")
    except ValueError:
        choices = ", ".join(JUDGED)
        message = f"unknown study {text[:40]!r}: choose from {choices}; or rename the column"
        raise ValueError(message) from None


def _places(runs: pd.DataFrame) -> list[Place]:
    return list(runs[PLACE].drop_duplicates().itertuples(index=False, name=None))


def _check_title(sheet: Sheet, dimensions: set[int]) -> None:
    for line, cells in sheet.title().items():
        stated = stated_dimensions(" ".join(cells))
        if dimensions and stated and stated.isdisjoint(dimensions):
            judged = " or ".join(map(str, sorted(dimensions)))
            raise ValueError(f"line {line} names the dimension {min(stated)}, and not {judged}")
        if _names_a_cell(cells) and not is_comment(cells[0]):
            raise ValueError(f"line {line} looks like a run, but stands above the header")


def _names_a_cell(cells: list[str]) -> bool:
    found = set()
    for identify in (function_id, algorithm_id):
        for cell in cells:
            with suppress(ValueError):
                identify(cell)
                found.add(identify)
    return len(found) == 2 and len(cells) >= len(REQUIRED)
