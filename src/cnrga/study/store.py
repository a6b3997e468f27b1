"""The files in which a job leaves its runs or its measurement, and which all builds share.

STEM.csv has the results, and STEM.json says what computed them. Runs also have STEM.npz, with
their traces.
"""

import csv
import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from cnrga.study.run import RESULTS, Run
from cnrga.support.files import atomic, checksum, write_table, write_text

LAYOUT = 1  # It is part of every file's digest. Raise it when these files change their form.
RUNS, MEASUREMENTS = "results/runs", "results/measurements"
Row = dict[str, Any]


def numbers_in(file: str | Path) -> range:
    """Those of the runs in FIRST-LAST.csv."""
    first, last = map(int, Path(file).stem.split("-"))
    return range(first, last + 1)


def write_runs(file: Path, runs: Mapping[str, list[Run]], facts: Row) -> None:
    """`runs` are by the keys of the cells, which `facts` describes."""
    every = [run for own in runs.values() for run in own]
    with atomic(file.with_suffix(".npz")) as temporary:
        np.savez(
            temporary,
            lengths=[len(run.steps) for run in every],
            steps=np.concatenate([run.steps for run in every]).astype(np.uint32),
            bests=np.concatenate([run.bests for run in every]),
        )
    rows = [
        {"function": facts["cells"][key]["function"]["name"], "cell": key, "run": number}
        | dict(zip(RESULTS, run.results, strict=True))
        | {"fingerprint": run.fingerprint}
        for key, own in runs.items()
        for number, run in zip(numbers_in(file), own, strict=True)
    ]
    samples = {key: own[0].sample for key, own in runs.items() if own[0].sample}
    checksums = {".npz": checksum(file.with_suffix(".npz"))}
    write_rows(file, rows, facts | {"samples": samples, "checksums": checksums})


def write_rows(file: Path, rows: list[Row], facts: Row) -> None:
    """The facts come last: once they are there, all is."""
    write_table(file, dict.fromkeys(column for row in rows for column in row), rows)
    checksums = facts.get("checksums", {}) | {".csv": checksum(file)}
    write_text(file.with_suffix(".json"), json.dumps(facts | {"checksums": checksums}, indent=1))


def read_facts(file: Path) -> Any:
    try:
        return json.loads(file.with_suffix(".json").read_bytes())
    except ValueError:
        raise _damaged(file.with_suffix(".json")) from None


def read_rows(file: Path) -> list[Row]:
    """As text, so that a copy of them is exact."""
    for suffix, expected in read_facts(file)["checksums"].items():
        if checksum(file.with_suffix(suffix)) != expected:
            raise _damaged(file.with_suffix(suffix))
    with file.open(encoding="utf-8", newline="") as lines:
        return list(csv.DictReader(lines))


def read_runs(file: Path) -> dict[str, list[Run]]:
    rows, runs = read_rows(file), dict[str, list[Run]]()
    with np.load(file.with_suffix(".npz")) as traces:
        ends = traces["lengths"].cumsum()[:-1]
        steps, bests = np.split(traces["steps"], ends), np.split(traces["bests"], ends)
    for row, *trace in zip(rows, steps, bests, strict=True):
        run = Run(trace[0], trace[1], float(row["reported"]), row["fingerprint"])
        runs.setdefault(row["cell"], []).append(run)
    return runs


def _damaged(file: Path) -> ValueError:
    return ValueError(f"{file} is damaged: delete it, and the build computes it again")
