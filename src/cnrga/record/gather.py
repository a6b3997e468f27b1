"""Collect the results of a build into a record, each from its jobs or from the stored record.

python -m cnrga.record.gather CONFIG.json FOLDER [QUESTION]
"""

import json
import math
import sys
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from importlib.metadata import version
from pathlib import Path
from typing import Any

from cnrga.record.reader import FORMAT, PLACE, PROVENANCE, checksum
from cnrga.record.reuse import Row, StoredResults, planned
from cnrga.study.cells import RESULTS, quartiles
from cnrga.study.code_digest import digest
from cnrga.study.config import experiment_of, is_final, own_questions
from cnrga.study.design import Entry, Part
from cnrga.study.job import read_output
from cnrga.study.plan import Plan
from cnrga.support.files import guarded, write_table, write_text

RUN_COLUMNS = [*PLACE, "run", *RESULTS]
TRACE_COLUMNS = [
    *("function", "algorithm", "dimension", "run"),
    *("evaluations", "best", "study", "reported"),
]
COLUMNS = {
    "runs": RUN_COLUMNS,
    "side_runs": RUN_COLUMNS,
    "curves": [*PLACE, "evaluations", "lower", "median", "upper"],
    "cells": [
        *PLACE,
        *("suite", "dimension", "optimum", "budget", "population", "settings"),
        *("function_label", "algorithm_label", "key", "curve_runs"),
    ],
    "jobs": [
        *("job", "kind", "runs", "seconds", "total_seconds", "peak_mb"),
        *("code", "environment", "keys"),
    ],
}


class BuildResults:
    """The results that a question needs, or the whole build, and the jobs that computed them."""

    def __init__(self, plan: Plan, stored: StoredResults | None, question: str | None) -> None:
        self.jobs: dict[str, Row] = {}  # The rows of jobs.csv, by name.
        self.codes: dict[str, Any] = {}  # These two by digest.
        self.environments: dict[str, Any] = {}
        self._outputs: dict[str, list[Any]] = defaultdict(list)
        self._stored = {key: stored for key in plan.keys(question) if stored and key in plan.reused}
        for key, source in self._stored.items():
            facts = source.record.provenance
            for row in source.jobs[key]:
                ran_with = facts["codes"][row["code"]], facts["environments"][row["environment"]]
                self._add_job(row, *ran_with)
        for job in plan.jobs_for(question):
            output = read_output(Path(plan.output(job)))
            row = {"job": job.name, "kind": job.kind, "keys": " ".join(job.keys), **output["cost"]}
            self._add_job(row, output["code"], output["environment"])
            for key in job.keys:
                self._outputs[key].append(output)

    def runs(self, entry: Entry) -> list[tuple[Any, ...]]:
        """The `RESULTS` of each run."""
        if stored := self._stored.get(entry.key):
            return stored.runs(entry.key)[: entry.runs]
        return list(zip(*(self._computed(entry, name) for name in RESULTS), strict=True))

    def curve(self, entry: Entry) -> tuple[int, list[Row]]:
        """How many runs the curve summarises, and its rows. A record has only the quartiles."""
        if stored := self._stored.get(entry.key):
            return stored.curve_runs(entry.key), stored.curve(entry.key)
        marks = self._outputs[entry.key][0]["cells"][entry.key]["marks"]
        return entry.runs, quartiles(marks, self._computed(entry, "curves"), entry.problem.optimum)

    def traces(self, entry: Entry) -> list[list[tuple[Any, Any]]]:
        """Each run's evaluations and best values so far. A record keeps only the end of a run."""
        if entry.key in self._stored:
            return [[(spent, best)] for best, spent, _ in self.runs(entry)]
        return self._computed(entry, "traces")

    def rows(self, part: Part) -> list[Row]:
        if stored := self._stored.get(part.key):
            return stored.rows(part)
        return [row for output in self._outputs[part.key] for row in output["rows"]]

    def _computed(self, entry: Entry, name: str) -> list[Any]:
        """The field `name`, such as "best", of each run."""
        pieces = (output["cells"][entry.key][name] for output in self._outputs[entry.key])
        return [value for piece in pieces for value in piece][: entry.runs]

    def _add_job(self, row: Row, code: Any, environment: Any) -> None:
        self.codes[digest(code)], self.environments[digest(environment)] = code, environment
        self.jobs[row["job"]] = row | {"code": digest(code), "environment": digest(environment)}


def gather(
    plan: Plan, stored: StoredResults | None, folder: Path, question: str | None = None
) -> None:
    results = BuildResults(plan, stored, question)
    tables: dict[str, list[Row]] = defaultdict(list, {name: [] for name in COLUMNS})
    traced = question in own_questions(plan.config)
    _require_finite_values(plan.entries(question), results)
    for entry in plan.entries(question):
        place, runs = dict(zip(PLACE, entry.place, strict=True)), results.runs(entry)
        curve_runs, curve = results.curve(entry) if traced or not entry.side else (None, [])
        tables["cells"].append(place | _description(entry) | {"curve_runs": curve_runs})
        tables["curves"] += (row | place for row in curve)
        tables["side_runs" if entry.side else "runs"] += (
            dict(zip(RUN_COLUMNS, (*entry.place, run, *found), strict=True))
            for run, found in enumerate(runs)
        )
        if traced:
            for run, trace in enumerate(results.traces(entry)):
                tables["traces"] += trace_rows(entry, run, trace, reported=runs[run][-1])
    for part in plan.parts(question):
        tables[part.experiment] += results.rows(part)
    tables["jobs"] = list(results.jobs.values())
    for name, rows in tables.items():
        columns = COLUMNS.get(name) or dict.fromkeys(key for row in rows for key in row)
        write_table(folder / f"{name}.csv", columns, rows)
    for name in {*plan.config.get("experiments", ()), "traces"} - tables.keys():
        (folder / f"{name}.csv").unlink(missing_ok=True)  # Left by a build with another config.
    checksums = {f"{name}.csv": checksum(folder / f"{name}.csv") for name in tables}
    provenance = _provenance(plan, question, results, checksums)
    write_text(folder / PROVENANCE, json.dumps(provenance, indent=1) + "\n")


def trace_rows(
    entry: Entry, run: int, trace: Sequence[tuple[Any, Any]], reported: Any
) -> Iterator[Row]:
    """The rows of traces.csv for one run. Each has the run's result, which is `reported`."""
    place = entry.function, entry.algorithm, entry.problem.dimension, run
    for step in trace:
        yield dict(zip(TRACE_COLUMNS, (*place, *step, entry.study, reported), strict=True))


def _require_finite_values(entries: list[Entry], results: BuildResults) -> None:
    """On a user's function that never had a value, all algorithms would tie."""
    values: dict[str, list[float]] = defaultdict(list)
    for entry in entries:
        if "own" in entry.cell.function:
            values[entry.function] += (best for best, _, _ in results.runs(entry))
    for function, found in values.items():
        if not any(map(math.isfinite, found)):
            raise ValueError(f"{function} has no finite value in any run: all are NaN or infinite")


def _description(entry: Entry) -> Row:
    return {
        "suite": entry.cell.function["suite"],
        "dimension": entry.problem.dimension,
        "optimum": float(entry.problem.optimum),
        "budget": entry.cell.budget,
        "population": entry.cell.population,
        "settings": json.dumps(entry.cell.settings),
        "function_label": guarded(entry.problem.title),
        "algorithm_label": guarded(entry.label),
        "key": entry.key,
    }


def _provenance(
    plan: Plan, question: str | None, results: BuildResults, checksums: dict[str, str]
) -> dict[str, Any]:
    jobs = Counter(job["environment"] for job in results.jobs.values())
    usual = results.environments[max(jobs, key=jobs.__getitem__)] if jobs else {}
    return {
        "format": FORMAT,
        "cnrga": version("cnrga"),
        "final": is_final(plan.config),
        "seed": plan.config["seed"],
        "versions": usual.get("versions", {}),
        "platform": usual.get("platform", {}),
        "reuse": _reuse(plan, question) if plan.config.get("reuse") else None,
        "checksums": checksums,
        "environments": dict(sorted(results.environments.items())),
        "codes": dict(sorted(results.codes.items())),
        "config": experiment_of(plan.config),
    }


def _reuse(plan: Plan, question: str | None) -> dict[str, Counter[str]]:
    """How many cells, runs and parts of experiments were taken from the record, and computed."""
    counts: dict[str, Counter[str]] = {kind: Counter() for kind in ("cells", "runs", "parts")}
    for key in plan.keys(question):
        task, way = plan.tasks[key], "same code" if key in plan.reused else "computed"
        if isinstance(task, Entry):
            counts["cells"][way] += 1
            counts["runs"][way] += task.runs
        else:
            counts["parts"][way] += 1
    return counts


if __name__ == "__main__":
    config, folder, *question = sys.argv[1:]
    try:
        gather(*planned(json.loads(Path(config).read_bytes())), Path(folder), *question)
    except ValueError as error:
        sys.exit(f"cnrga: {error}")
