"""A record's recipe: its cells and measurements, each with the files that hold its results.

With `reuse=true`, one that the stored record has from the same source needs no file.
"""

import json
from collections import defaultdict
from functools import cache, cached_property, partial
from pathlib import Path
from typing import Any

from cnrga.record.layout import PROVENANCE, Row, read_provenance, read_text_rows, require_intact
from cnrga.study.code_digest import Code, code
from cnrga.study.config import experiment_of, is_final
from cnrga.study.departures import departure_of
from cnrga.study.design import Entry
from cnrga.study.measurements import Measurement
from cnrga.study.plan import Plan, Selection
from cnrga.study.replay import replay
from cnrga.support.files import checksum, guarded


class Stock:
    """What a stored record can spare a build."""

    def __init__(self, folder: Path, seed: int) -> None:
        require_intact(folder)
        self.folder, self.provenance = folder, read_provenance(folder)
        self._table = cache(partial(read_text_rows, folder))
        self._sources = defaultdict(list)  # By key: those of the jobs that computed it.
        if self.provenance["config"]["seed"] == seed:
            for job in read_text_rows(folder, "jobs"):
                for key in job.get("keys", "").split():
                    self._sources[key].append(self.provenance["codes"][job["code"]]["sources"])

    def place_for(self, entry: Entry, of: Code, is_comparison: bool) -> Row | None:
        """The row of cells.csv that has all that the entry needs, if there is one."""

        def serves(cell: Row) -> bool:
            runs, has_curve = int(cell["run_count"]), bool(cell["curve_runs"])
            if is_comparison:  # Its curve must be that of the runs in its table.
                return has_curve and entry.runs == int(cell["curve_runs"])
            has_marks = set(entry.marks) <= set(map(int, cell["marks"].split()))
            return entry.runs <= runs and has_marks and (has_curve or entry.side)

        if not self._has(entry.key, of):
            return None
        return next(filter(serves, self._cells[entry.key]), None)

    def has(self, measurement: Measurement) -> bool:
        if not self._has(measurement.key, measurement.code):
            return False
        rows = self._table(measurement.experiment)
        runs = {
            row.get("run") for row in rows if row["function"] == measurement.arguments["function"]
        }
        return bool(len(runs) >= measurement.arguments.get("runs", 1))

    def _has(self, key: str, of: Code) -> bool:
        return key in self._sources and all(each == of.sources for each in self._sources[key])

    @cached_property
    def _cells(self) -> dict[str, list[Row]]:
        found = defaultdict(list)
        for cell in read_text_rows(self.folder, "cells"):
            found[cell["key"]].append(cell)
        return found


def recipe(plan: Plan, selection: Selection, stock: Stock | None = None) -> dict[str, Any]:
    """What `cnrga.record.gather` is given. It changes whenever the record would."""
    cells, notes = [], replay(plan.sets_of(selection))
    for entry in selection.entries:
        run_set, stored = plan.set_of(entry), None
        if stock and not entry.has_users_code:  # A record does not say which files that read.
            stored = stock.place_for(entry, run_set.code, selection.is_comparison)
        files = [] if stored else run_set.files(entry.runs)
        has_curve = selection.is_comparison or not entry.side
        curve_runs = (int(stored["curve_runs"]) if stored else entry.runs) if has_curve else None
        departs = departure_of(entry, plan.config["preset"]) if "name" in plan.config else ""
        is_own = "own" in entry.cell.function
        facts = {"files": files, "stored": stored, "side": entry.side, "is_own": is_own}
        cells.append(
            facts | {"row": cell_row(entry) | {"curve_runs": curve_runs, "departure": departs}}
        )
    measurements = [
        {"experiment": each.experiment, "key": each.key, "arguments": each.arguments}
        | {"files": [] if stock and stock.has(each) else [each.file]}
        for each in selection.measurements
    ]
    return {
        "config": experiment_of(plan.config),
        "final": is_final(plan.config),
        "notes": notes,
        "is_comparison": selection.is_comparison,
        "reused": checksum(stock.folder / PROVENANCE) if stock else None,
        "code": code("cnrga.record.gather").name,
        "cells": cells,
        "measurements": measurements,
    }


def files_in(recipe: dict[str, Any]) -> list[str]:
    """The CSV files of its runs and its measurements."""
    items = (*recipe["cells"], *recipe["measurements"])
    return list(dict.fromkeys(file for item in items for file in item["files"]))


def cell_row(entry: Entry) -> Row:
    """Of cells.csv."""
    return {
        "study": entry.study,
        "function": entry.function,
        "algorithm": entry.algorithm,
        "suite": entry.cell.function["suite"],
        "dimension": entry.problem.dimension,
        "optimum": float(entry.problem.optimum),
        "budget": entry.cell.budget,
        "population": entry.cell.population,
        "settings": json.dumps(entry.cell.settings),
        "function_label": guarded(entry.problem.title),
        "algorithm_label": guarded(entry.label),
        "key": entry.key,
        "run_count": entry.runs,
        "marks": " ".join(map(str, entry.marks)),
    }
