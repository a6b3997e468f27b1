"""Where a record's results come from: the files of jobs, or a stored record.

Both give them as the rows of the record's tables, without the columns of the place.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache, partial
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from cnrga.record.layout import PROVENANCE, Place, Row, place_of, read_provenance, read_text_rows
from cnrga.study import store
from cnrga.study.code_digest import digest
from cnrga.study.run import RESULTS, Run
from cnrga.study.watcher import are_unchanged
from cnrga.support.files import checksum, record_folder
from cnrga.support.quartiles import quartiles

CURVE_STEPS = 20
CHANGED = "{} changed during the build: start it again"


@dataclass
class Jobs:
    """Those that computed a record's results."""

    rows: dict[str, Row] = field(default_factory=dict)  # Of jobs.csv, by name.
    codes: dict[str, Any] = field(default_factory=dict)  # These two by digest.
    environments: dict[str, Any] = field(default_factory=dict)

    def add(self, row: Row, code: Any, environment: Any) -> None:
        self.codes[digest(code)], self.environments[digest(environment)] = code, environment
        self.rows[row["job"]] = row | {"code": digest(code), "environment": digest(environment)}


class Computed:
    """The files of the jobs. An item is a cell or a measurement of a recipe."""

    way = "computed"

    def __init__(self, jobs: Jobs) -> None:
        self._jobs, self._block = jobs, cache(self._read_block)

    def runs(self, item: Row) -> list[Row]:
        runs = enumerate(self._runs(item))
        return [{"run": n} | dict(zip(RESULTS, run.results, strict=True)) for n, run in runs]

    def curve(self, item: Row) -> list[Row]:
        budget, population = item["row"]["budget"], item["row"]["population"]
        steps = np.ceil(np.linspace(0, budget, CURVE_STEPS + 1)[1:]).astype(int)
        marks = np.union1d(steps, min(population, budget))
        bests = [run.best_after(marks) for run in self._runs(item)]
        return curve_rows(marks.tolist(), bests, item["row"]["optimum"])

    def marks(self, item: Row) -> Iterator[Row]:
        marks = [int(mark) for mark in item["row"]["marks"].split()]
        for number, run in enumerate(self._runs(item)):
            for mark, best in zip(marks, run.best_after(marks).tolist(), strict=True):
                yield {"run": number, "evaluations": mark, "best": best}

    def traces(self, item: Row) -> Iterator[Row]:
        for number, run in enumerate(self._runs(item)):
            yield from trace_rows(number, run)

    def repeated(self, item: Row) -> list[int]:
        """The numbers of the runs that evaluated just what an earlier one did."""
        firsts: dict[str, int] = {}
        marked = ((n, run.fingerprint) for n, run in enumerate(self._runs(item)) if run.fingerprint)
        return [number for number, mark in marked if firsts.setdefault(mark, number) != number]

    def measured(self, item: Row) -> list[Row]:
        self._note_job(item["files"][0], item["experiment"], item["key"])
        return store.read_rows(Path(item["files"][0]))

    def _runs(self, item: Row) -> list[Run]:
        blocks = (self._block(file)[item["row"]["key"]] for file in item["files"])
        return [run for block in blocks for run in block][: item["row"]["run_count"]]

    def _read_block(self, file: str) -> dict[str, list[Run]]:
        runs = store.read_runs(Path(file))
        self._note_job(file, "cells", " ".join(runs))
        return runs

    def _note_job(self, file: str, kind: str, keys: str) -> None:
        facts = store.read_facts(Path(file))
        if not are_unchanged(facts["inputs"]):
            raise ValueError(CHANGED.format("a file that the code reads"))
        name = file.removeprefix("results/").removesuffix(".csv")
        row = {"job": name, "kind": kind, "keys": keys} | facts["cost"]
        self._jobs.add(row, facts["code"], facts["environment"])


class Stored:
    """A stored record, with the methods of `Computed`."""

    way = "same code"

    def __init__(self, jobs: Jobs, expected_checksum: str) -> None:
        self._jobs, self._folder = jobs, record_folder()
        if checksum(self._folder / PROVENANCE) != expected_checksum:
            raise ValueError(CHANGED.format("the record"))
        self._provenance, self._by_place = read_provenance(self._folder), cache(self._read)
        self._measurements = cache(partial(read_text_rows, self._folder))
        self._jobs_of = defaultdict(list)
        for job in read_text_rows(self._folder, "jobs"):
            for key in job.get("keys", "").split():
                self._jobs_of[key].append(job)

    def runs(self, item: Row) -> list[Row]:
        self._note_jobs(item["row"]["key"])
        rows = self._rows("runs", item) or self._rows("side_runs", item)
        return rows[: item["row"]["run_count"]]

    def curve(self, item: Row) -> list[Row]:
        """That of all the stored runs, since a record has only the quartiles."""
        return self._rows("curves", item)

    def marks(self, item: Row) -> list[Row]:
        marks, runs = item["row"]["marks"].split(), item["row"]["run_count"]
        rows = self._rows("marks", item)
        return [row for row in rows if row["evaluations"] in marks and int(row["run"]) < runs]

    def traces(self, item: Row) -> list[Row]:
        """A record keeps only the end of each run."""
        return self.runs(item)

    def repeated(self, item: Row) -> list[int]:
        return []  # It gives no runs of a user's code.

    def measured(self, item: Row) -> list[Row]:
        self._note_jobs(item["key"])
        function, runs = item["arguments"]["function"], item["arguments"].get("runs", 1)
        rows = self._measurements(item["experiment"])
        return [
            row for row in rows if row["function"] == function and int(row.get("run", 0)) < runs
        ]

    def _rows(self, table: str, item: Row) -> list[Row]:
        return self._by_place(table).get(place_of(item["stored"]), [])

    def _read(self, table: str) -> dict[Place, list[Row]]:
        found = defaultdict(list)
        for row in read_text_rows(self._folder, table):
            found[place_of(row)].append(row)
        return found

    def _note_jobs(self, key: str) -> None:
        codes, environments = self._provenance["codes"], self._provenance["environments"]
        for job in self._jobs_of[key]:
            if job["job"] not in self._jobs.rows:
                self._jobs.add(job, codes[job["code"]], environments[job["environment"]])


def trace_rows(number: int, run: Run) -> Iterator[Row]:
    for step, best in zip(run.steps.tolist(), run.bests.tolist(), strict=True):
        yield {"run": number, "evaluations": step, "best": best, "reported": run.reported}


def curve_rows(marks: list[int], runs: ArrayLike, optimum: float) -> list[Row]:
    """The quartiles of the error at each mark. `runs` has a row of best values for each run."""
    rows = []
    for mark, values in zip(marks, quartiles(runs).T.tolist(), strict=True):
        lower, median, upper = (f"{value - optimum:.4g}" for value in values)
        rows.append({"evaluations": mark, "lower": lower, "median": median, "upper": upper})
    return rows
