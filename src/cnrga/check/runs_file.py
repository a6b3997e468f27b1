"""The findings of anybody's file of runs. Every row is judged, counted in a note, or refused."""

from contextlib import suppress
from functools import cache, partial
from pathlib import Path

import pandas as pd

from cnrga.analysis.findings import Findings
from cnrga.analysis.prediction import FURTHER, PREDICTIONS
from cnrga.analysis.summaries import DEFAULT_STUDY
from cnrga.check.paper_runs import Sizes, runs_in, stated_dimensions
from cnrga.check.sheet import Sheet, is_comment, read_numbers, read_text
from cnrga.functions import SUITES
from cnrga.record.layout import COLUMNS, PLACE, Place, Row
from cnrga.record.reader import Record
from cnrga.record.recipe import cell_row
from cnrga.report.labels import algorithm_id, counted, span
from cnrga.study.config import load
from cnrga.study.design import Config, Entry, entry
from cnrga.study.run import RESULTS
from cnrga.support.names import listing, named
from cnrga.terms import STUDIES, scope

JUDGED = (*STUDIES, *PREDICTIONS)
REQUIRED = ("function", "algorithm", "best")
OPTIONAL = ("study", "run", "dimension")


class FileOfRuns(Record):
    """Each cell is judged on the function that we run in its place."""

    is_build = False

    def __init__(self, runs: pd.DataFrame, config: Config) -> None:
        self.config, self.preliminary, self.provenance = config, False, {"checksums": {}}
        numbered = runs.assign(run=runs.groupby(PLACE).cumcount(), reported=runs["best"])
        cells = [_cell(entry(config, *place)) for place in _places(runs)]
        tables = {"runs": numbered, "cells": pd.DataFrame(cells)}
        self.table = lambda name: tables.get(name, pd.DataFrame()).reindex(columns=COLUMNS[name])


def _cell(ours: Entry) -> Row:
    return cell_row(ours) | {"settings": "{}"}  # A file does not say what its settings were.


def findings_of(path: Path, study: str | None) -> Findings:
    """`study` names the file's study or, if the file has a column `study`, picks one from it."""
    config = load()
    runs, notes = read_runs(path, config, study or DEFAULT_STUDY)
    present = list(runs["study"].unique())
    chosen = [name for name in JUDGED if name in present and study in (None, name)]
    if not chosen:
        wanted = study or ", ".join(STUDIES)
        raise ValueError(f"{path} has no runs of {wanted}, only of {', '.join(present)}")
    suites = dict.fromkeys(config["studies"][name]["suite"] for name in chosen)
    source = f"{counted(len(runs), 'run')} (suite {listing(suites)})"
    findings = Findings(FileOfRuns(runs[runs["study"].isin(chosen)], config), source)
    findings.notes = notes + _not_judged(runs, findings)
    return findings


def _not_judged(runs: pd.DataFrame, findings: Findings) -> list[str]:
    notes, chosen = [], runs["study"].isin(findings.record.cells["study"])
    if len(others := runs.loc[~chosen, "study"]):
        studies = ", ".join(others.unique())
        notes.append(f"not judged: {counted(len(others), 'run')} of the study {studies}")
    places = pd.concat([findings.cells[PLACE], findings.predicted_cells[PLACE]])
    is_judged = pd.MultiIndex.from_frame(runs[PLACE]).isin(pd.MultiIndex.from_frame(places))
    unprinted = runs[chosen & ~is_judged]
    if len(unprinted):
        groups = unprinted.groupby("algorithm")["function"]
        where = "; ".join(f"{name} on {span(set(functions))}" for name, functions in groups)
        notes.append(f"no printed mean for {counted(len(unprinted), 'run')}: {where}")
    return notes


def read_runs(path: Path, config: Config, default_study: str) -> tuple[pd.DataFrame, list[str]]:
    """The runs' study, function, algorithm and best, and notes on how they were read."""
    try:
        sheet = Sheet(read_text(path), REQUIRED, OPTIONAL)
        rows = _rows(sheet, (*config["studies"], "readings"), default_study)
        is_judged, sizes = rows["study"].isin(JUDGED), cache(partial(_sizes, config))
        runs, notes = runs_in(rows[is_judged], sizes)
        _check_title(sheet, {sizes(place).dimension for place in _places(runs)})
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None
    if sheet.comments:
        notes.append(f"not judged: {counted(len(sheet.comments), 'line')} behind a comment sign")
    runs = pd.concat([runs, rows[~is_judged]]).sort_index()
    return runs[[*PLACE, "best"]].reset_index(drop=True), notes


@cache
def function_id(text: str, suite: str = "authors") -> str:
    return named(text, SUITES[suite], "function")


def _rows(sheet: Sheet, studies: tuple[str, ...], default_study: str) -> pd.DataFrame:
    """Every column, with the rows' line numbers as the index."""
    rows, numbers = {}, []
    for line, row in sheet.rows():
        try:
            rows[line] = row | dict(zip(PLACE, _place(row, studies, default_study), strict=True))
        except ValueError as error:
            raise ValueError(f"line {line}: {error}") from None
        is_ours = row.keys() >= {*PLACE, *RESULTS}  # Only there is the meaning of `reported` known.
        numbers.append((line, rows[line].pop("reported") if is_ours else row["best"]))
    if not rows:
        raise ValueError(f"there are no runs below the header on line {sheet.start + 1}")
    frame = pd.DataFrame(list(rows.values()), index=list(rows), dtype=object).fillna("")
    return frame.assign(best=read_numbers(numbers, sheet.separator))


def _place(row: dict[str, str], studies: tuple[str, ...], default_study: str) -> Place:
    study = _study_id(row.get("study", default_study), studies)
    if study not in JUDGED:  # It will not be judged, and has names of its own.
        return study, row["function"], row["algorithm"]
    suite = "further" if study in FURTHER else "authors"
    return study, function_id(row["function"], suite), algorithm_id(row["algorithm"])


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


def _sizes(config: Config, place: Place) -> Sizes:
    ours = entry(config, *place)
    stated = config["sizes"][scope(ours.problem.dimension)]
    budgets, populations = {ours.cell.budget}, {ours.cell.population, stated["population"]}
    if place[0] in STUDIES:
        budgets.add(stated["budget"])
    return Sizes(ours.problem.dimension, budgets, populations, stops_early=place[2] == "cma-es")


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
