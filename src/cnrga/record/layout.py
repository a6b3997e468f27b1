"""The files of a record and their columns. record/README.md describes them."""

import csv
import json
from pathlib import Path
from typing import Any

from cnrga.study.run import RESULTS
from cnrga.support.files import checksum

FORMAT = 5
PROVENANCE = "provenance.json"
PLACE = ["study", "function", "algorithm"]  # The columns that say where a cell stands.
SIZES = ["dimension", "budget", "population"]
CONDITIONS = [*SIZES, "departure"]  # With these, a file of runs can be judged alone.
COLUMNS = {
    "runs": [*PLACE, "run", *RESULTS, *CONDITIONS],
    "side_runs": [*PLACE, "run", *RESULTS, *CONDITIONS],
    "curves": [*PLACE, "evaluations", "lower", "median", "upper"],
    "marks": [*PLACE, "run", "evaluations", "best"],
    "cells": [
        *PLACE,
        *("suite", "dimension", "optimum", "budget", "population", "settings"),
        *("function_label", "algorithm_label", "key", "run_count", "curve_runs", "marks"),
        *("departure", "repeated_runs"),
    ],
    "jobs": [
        *("job", "kind", "runs", "seconds", "total_seconds", "peak_mb"),
        *("code", "environment", "keys"),
    ],
}
TRACE_COLUMNS = [
    *("function", "algorithm", "dimension", "run"),
    *("evaluations", "best", "study", "reported", "budget", "population", "departure"),
]

Place = tuple[str, str, str]
Row = dict[Any, Any]


def place_of(row: Row) -> Place:
    return row["study"], row["function"], row["algorithm"]


def read_provenance(folder: Path) -> dict[str, Any]:
    try:
        provenance: dict[str, Any] = json.loads((folder / PROVENANCE).read_bytes())
        version = int(provenance["format"])
    except OSError:
        raise ValueError(f"{folder} is no record: it has no {PROVENANCE}") from None
    except (ValueError, KeyError, TypeError):
        raise ValueError(f"{folder / PROVENANCE} is damaged") from None
    if version > FORMAT:
        raise ValueError(f"{folder} has format {version}: it needs a newer cnrga")
    return provenance


def altered(folder: Path) -> list[str]:
    """What is wrong with the files that are not as the build wrote them."""
    faults = []
    for name, expected in read_provenance(folder)["checksums"].items():
        if not (folder / name).is_file():
            faults.append(f"{name} is missing")
        elif checksum(folder / name) != expected:
            faults.append(f"{name} does not match its checksum")
    return faults


def require_intact(folder: Path) -> None:
    if faults := altered(folder):
        raise ValueError(
            f"{folder} is damaged: {', '.join(faults)}. Restore it, or in a build's folder "
            f"delete {PROVENANCE}, which gathers the runs again"
        )


def read_text_rows(folder: Path, table: str) -> list[Row]:
    """Numbers stay text, so that a copy of them is exact."""
    csv.field_size_limit(2**31 - 1)  # A cell's settings may be of any length.
    with (folder / f"{table}.csv").open(encoding="utf-8", newline="") as lines:
        return list(csv.DictReader(lines))
