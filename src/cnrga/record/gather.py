"""Collect the results that a recipe names into a record."""

import json
import math
from collections import Counter, defaultdict
from collections.abc import Iterable
from importlib.metadata import version
from pathlib import Path
from typing import Any

from cnrga.record.layout import COLUMNS, CONDITIONS, FORMAT, PLACE, PROVENANCE, TRACE_COLUMNS, Row
from cnrga.record.sources import Computed, Jobs, Stored
from cnrga.support.files import checksum, write_table, write_text


def main(recipe: str, *outputs: str) -> None:
    """An output for which the recipe has no rows stays empty, and is no part of the record."""
    gather(json.loads(Path(recipe).read_bytes()), Path(outputs[0]).parent)
    for output in outputs:
        Path(output).touch()


def gather(recipe: Row, folder: Path) -> None:
    jobs, tables = Jobs(), {name: list[Row]() for name in COLUMNS}
    computed = Computed(jobs)
    stored = Stored(jobs, recipe["reused"]) if recipe["reused"] else computed
    results_on_own: dict[str, list[float]] = defaultdict(list)
    for item in recipe["cells"]:
        source, cell = computed if item["files"] else stored, item["row"]
        runs = _placed(source.runs(item), cell, [*PLACE, *CONDITIONS])
        tables["cells"].append(cell | {"repeated_runs": " ".join(map(str, source.repeated(item)))})
        tables["side_runs" if item["side"] else "runs"] += runs
        if cell["curve_runs"]:
            tables["curves"] += _placed(source.curve(item), cell, PLACE)
        if cell["marks"]:
            tables["marks"] += _placed(source.marks(item), cell, PLACE)
        if recipe["is_comparison"]:
            traces = _placed(source.traces(item), cell, [*PLACE, *CONDITIONS])
            tables.setdefault("traces", []).extend(traces)
        if item["is_own"]:
            results_on_own[cell["function"]] += (run["best"] for run in runs)
    _require_finite_values(results_on_own)
    for item in recipe["measurements"]:
        source = computed if item["files"] else stored
        tables.setdefault(item["experiment"], []).extend(source.measured(item))
    tables["jobs"] = list(jobs.rows.values())
    for name, rows in tables.items():
        columns = TRACE_COLUMNS if name == "traces" else COLUMNS.get(name) or rows[0]
        write_table(folder / f"{name}.csv", columns, rows)
    checksums = {f"{name}.csv": checksum(folder / f"{name}.csv") for name in tables}
    write_text(
        folder / PROVENANCE, json.dumps(_provenance(recipe, jobs, checksums), indent=1) + "\n"
    )


def _placed(rows: Iterable[Row], cell: Row, columns: list[str]) -> list[Row]:
    place = {column: cell[column] for column in columns}
    return [row | place for row in rows]


def _require_finite_values(results: dict[str, list[float]]) -> None:
    """On a user's function that never had a value, all algorithms would tie."""
    for function, values in results.items():
        if not any(map(math.isfinite, values)):
            raise ValueError(f"{function} has no finite value in any run: all are NaN or infinite")


def _provenance(recipe: Row, jobs: Jobs, checksums: dict[str, str]) -> dict[str, Any]:
    counts = Counter(job["environment"] for job in jobs.rows.values())
    usual = jobs.environments[max(counts, key=counts.__getitem__)] if counts else {}
    return {
        "format": FORMAT,
        "cnrga": version("cnrga"),
        "final": recipe["final"],
        "seed": recipe["config"]["seed"],
        "versions": usual.get("versions", {}),
        "platform": usual.get("platform", {}),
        "notes": recipe["notes"],
        "reuse": _reuse(recipe) if recipe["reused"] else None,
        "checksums": checksums,
        "environments": dict(sorted(jobs.environments.items())),
        "codes": dict(sorted(jobs.codes.items())),
        "config": recipe["config"],
    }


def _reuse(recipe: Row) -> dict[str, Counter[str]]:
    """How many cells, runs and measurements were taken from the record, and computed."""

    def way(item: Row) -> str:
        return Computed.way if item["files"] else Stored.way

    most_runs: Counter[tuple[str, str]] = Counter()  # Several studies may share a cell.
    for item in recipe["cells"]:
        most_runs |= Counter({(way(item), item["row"]["key"]): item["row"]["run_count"]})
    return {
        "cells": Counter(how for how, _ in most_runs),
        "runs": Counter(how for how, _ in most_runs.elements()),
        "parts": Counter(map(way, recipe["measurements"])),
    }
