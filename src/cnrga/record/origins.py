"""Where each result of a record comes from: its job, with that job's code and environment."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any, NamedTuple

from cnrga.record.reader import Record
from cnrga.study.code_digest import digest
from cnrga.study.design import Entry, design, distinct, needed
from cnrga.study.experiment_parts import parts

Place = tuple[str, str, str]
COMPUTED = "computed"


class Origin(NamedTuple):
    """A row of origins.csv: some runs of a cell, or a part of an experiment."""

    key: str  # The digest of the cell's or the part's settings.
    first: int  # The number of the first run.
    runs: int  # 0 for a part.
    job: str
    holds_for: str  # The digest of the latest code that is known to give this result.
    evidence: str  # How that is known: computed, sample or witness.


@dataclass
class Origins:
    keys: dict[Place, str]  # The key of each (study, function, algorithm).
    of: dict[str, list[Origin]]  # By key.
    jobs: dict[str, dict[str, Any]]  # The rows of jobs.csv, by name.
    codes: dict[str, Any]  # By digest.
    environments: dict[str, Any]  # By digest.

    def codes_of(self, key: str) -> set[str]:
        """The digests of the codes that are known to give every run of this result."""
        known = [{each.holds_for, self.jobs[each.job]["code"]} for each in self.of.get(key, [])]
        return set.intersection(*known) if known else set()

    def environments_of(self, place: Place) -> list[dict[str, Any]]:
        jobs = (self.jobs[origin.job] for origin in self.of[self.keys[place]])
        return [self.environments[job["environment"]] for job in jobs]


def read_origins(record: Record) -> Origins:
    if record.provenance["format"] == 1:
        return _of_format_1(record)
    of = defaultdict(list)
    for row in record.rows("origins"):
        key, first, runs, *known = (row[column] for column in Origin._fields)
        of[key].append(Origin(key, int(first), int(runs), *known))
    keys = {place_of(row): row["key"] for row in record.rows("cells")}
    jobs = {row["job"]: row for row in record.rows("jobs")}
    facts = record.provenance
    return Origins(keys, dict(of), jobs, facts["codes"], facts["environments"])


def place_of(row: dict[Any, Any]) -> Place:
    return row["study"], row["function"], row["algorithm"]


def _of_format_1(record: Record) -> Origins:
    """Format 1 has one code, whose sources count with their comments, and one environment."""
    facts = record.provenance
    code = {"sources": facts["sources"], "versions": facts["versions"], "data": []}
    environment = {"versions": facts["versions"], "platform": facts["platform"]}
    ran_with = {"code": digest(code), "environment": digest(environment)}
    jobs = {row["job"]: row | ran_with for row in record.rows("jobs")}
    places = set(map(place_of, record.rows("cells")))
    entries = design(record.config)
    keys = {entry.place: entry.key for entry in entries if entry.place in places}
    of = {
        key: [Origin(key, 0, runs, job, ran_with["code"], COMPUTED)]
        for key, runs, job in _in_order_of_jobs(record, entries, set(keys.values()))
    }
    return Origins(keys, of, jobs, {digest(code): code}, {digest(environment): environment})


def _in_order_of_jobs(
    record: Record, entries: list[Entry], keys: set[str]
) -> Iterator[tuple[str, int, str]]:
    """(key, runs, job). Format 1 names no result's job, so group the cells as its plan did."""
    config, jobs = record.config, record.rows("jobs")
    needs = [{e.key for e in needed(config, name, entries)} for name in config.get("questions", {})]
    groups = defaultdict(list)
    for entry in distinct(entries):
        function = entry.cell.function
        own, transform = function.get("own", {}).get("callable"), function.get("transform")
        groups[entry.cell.algorithm, own, transform, *(entry.key in n for n in needs)].append(entry)
    job_of_each_run = (job["job"] for job in jobs for _ in range(int(job["runs"])))
    for entry in (entry for group in groups.values() for entry in group if entry.key in keys):
        job_of_last_run = next(islice(job_of_each_run, entry.runs - 1, None), jobs[-1]["job"])
        yield entry.key, entry.runs, job_of_last_run
    experiments = [job for job in jobs if job["kind"] != "cells"]
    kinds = {job["kind"] for job in experiments}
    measured = [part for part in parts(config) if part.experiment in kinds]
    yield from ((part.key, 0, job["job"]) for part, job in zip(measured, experiments, strict=True))
