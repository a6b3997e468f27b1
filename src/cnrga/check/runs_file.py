"""Anybody's file of runs as a frame. Every row is either returned or refused with its line."""

from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path

import pandas as pd

from cnrga.analysis.summaries import STUDIES
from cnrga.check.names import algorithm_id, function_id, study_id
from cnrga.check.numbers import read_numbers
from cnrga.check.sheet import Sheet, read_text
from cnrga.functions import get_problem

REQUIRED = ("function", "algorithm", "best")
OPTIONAL = ("study", "run", "dimension")


def read_runs(path: Path, studies: tuple[str, ...], default_study: str) -> pd.DataFrame:
    """study, function, algorithm and best. A `study` column must name one of `studies`."""
    try:
        return _read(Sheet(read_text(path), REQUIRED, OPTIONAL), studies, default_study)
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None


def _read(sheet: Sheet, studies: tuple[str, ...], default_study: str) -> pd.DataFrame:
    for line, cells in enumerate(sheet.title(), start=1):
        if (
            len(cells) >= len(REQUIRED)
            and _names(function_id, cells)
            and _names(algorithm_id, cells)
        ):
            raise ValueError(f"line {line} looks like a run, but stands above the header")
    places, numbers = [], []
    seen: dict[tuple[str, ...], int] = {}
    for line, row in sheet.rows():
        try:
            place = _place(row, studies, default_study)
        except ValueError as error:
            raise ValueError(f"line {line}: {error}") from None
        if (run := row.get("run")) and (first := seen.setdefault((*place, run), line)) != line:
            raise ValueError(
                f"line {line}: run {run} of {place[2]} on {place[1]} is also on line {first}; "
                "give each run one row, and a number of its own"
            )
        places.append(place)
        numbers.append((line, row["best"]))
    if not places:
        raise ValueError(f"there are no runs below the header on line {sheet.start + 1}")
    frame = pd.DataFrame(places, columns=["study", "function", "algorithm"])
    return frame.assign(best=read_numbers(numbers, sheet.separator))


def _place(
    row: dict[str, str], studies: tuple[str, ...], default_study: str
) -> tuple[str, str, str]:
    try:
        study = study_id(row.get("study", default_study), studies)
    except ValueError as error:
        raise ValueError(f"{error}; or rename the column") from None
    if study not in STUDIES:  # It will not be judged, and has names of its own.
        return study, row["function"], row["algorithm"]
    function = function_id(row["function"])
    given, printed = row.get("dimension"), _dimension(function)
    if given and given.replace(",", ".").removesuffix(".0") != str(printed):
        raise ValueError(f"dimension {given[:40]!r}, but the paper runs {function} at {printed}")
    return study, function, algorithm_id(row["algorithm"])


@cache
def _dimension(function: str) -> int:
    return get_problem(function).dimension


def _names(identify: Callable[[str], str], cells: list[str]) -> bool:
    for cell in cells:
        with suppress(ValueError):
            return bool(identify(cell))
    return False
