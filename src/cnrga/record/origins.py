"""Where each result of a record comes from: its job, with that job's code and environment."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Any, NamedTuple

from cnrga.record.reader import Record
from cnrga.study.code_digest import digest
from cnrga.study.design import design, distinct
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
    """Format 1 has one code and one environment. It names no result's job, so they count as one."""
    facts, rows = record.provenance, record.table("jobs")
    code = {"sources": facts["sources"], "versions": facts["versions"], "data": []}
    environment = {"versions": facts["versions"], "platform": facts["platform"]}
    job = {"job": "all", "kind": "format 1", "peak_mb": rows["peak_mb"].max()}
    job |= {name: rows[name].sum().round(3) for name in ("runs", "seconds", "total_seconds")}
    job |= {"code": digest(code), "environment": digest(environment)}
    places = set(map(place_of, record.rows("cells")))
    entries = [entry for entry in design(record.config) if entry.place in places]
    runs = {entry.key: entry.runs for entry in distinct(entries)}
    runs |= {part.key: 0 for part in parts(record.config) if record.has(part.experiment)}
    of = {key: [Origin(key, 0, n, "all", job["code"], COMPUTED)] for key, n in runs.items()}
    keys = {entry.place: entry.key for entry in entries}
    return Origins(keys, of, {"all": job}, {job["code"]: code}, {job["environment"]: environment})
