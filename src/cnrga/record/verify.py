"""Test a record: its checksums, and a sample of its runs against the code."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from scipy.stats import mannwhitneyu

from cnrga.record.layout import PLACE, altered, place_of
from cnrga.record.reader import Record
from cnrga.study.design import READINGS, Entry, entries_of
from cnrga.study.environment import environment
from cnrga.study.run import RESULTS
from cnrga.support.arrays import Floats

Outcome = Literal["identical", "statistically consistent", "different"]

SAMPLED_RUNS = 10
TESTED_RUNS = 30
FALSE_ALARM = 0.01  # The probability of one in a sample of any size.
ROUNDING = 1e-8  # Relative to the optimum, or absolute below 1.


@dataclass(frozen=True)
class Recomputed:
    entry: Entry
    outcome: Outcome
    evidence: str


def damage(record: Record) -> list[str]:
    """What is wrong with the record's files."""
    if faults := altered(record.folder):
        return faults
    found = record.all_runs.groupby(PLACE)["run"].agg(list).to_dict()
    for entry in recomputable(record):
        if found.get(entry.place) != list(range(entry.runs)):
            faults.append(f"{' '.join(entry.place)} does not have its {entry.runs} runs")
    return faults


def recomputable(record: Record) -> list[Entry]:
    """Its cells, but for those of a study that this version can no longer compute."""
    plans = {name: plan for name, plan in record.config["studies"].items() if "retired" not in plan}
    studies = [name for name in record.cells["study"].unique() if name in (*plans, READINGS)]
    config = record.config | {"studies": plans}
    cells = {place_of(cell): cell for cell in record.cells.to_dict("records")}
    return [  # A question may have taken fewer runs than the study has.
        replace(entry, runs=cells[entry.place].get("run_count", entry.runs))
        for study in studies
        for entry in entries_of(config, study)
        if entry.place in cells
    ]


def recompute(
    record: Record, sample: list[Entry], rng: np.random.Generator, runs: int = SAMPLED_RUNS
) -> Iterator[Recomputed]:
    """Compare some randomly drawn runs of each of these cells."""
    cells, marks = record.all_runs.groupby(PLACE), record.marks.groupby(PLACE)
    # Every bit must agree, unless the record is from another platform or from other versions.
    level = FALSE_ALARM / len(sample) if departures(record) else None
    for entry in sample:
        recorded = cells.get_group(entry.place)[list(RESULTS)].to_numpy()
        if entry.marks:
            on_the_way = marks.get_group(entry.place)["best"].to_numpy().reshape(entry.runs, -1)
            recorded = np.hstack([recorded, on_the_way])
        numbers = rng.permutation(entry.runs)[:runs].tolist()
        yield Recomputed(entry, *_compare(entry, record.config["seed"], recorded, numbers, level))


def _compare(
    entry: Entry, seed: int, recorded: Floats, numbers: list[int], level: float | None
) -> tuple[Outcome, str]:
    ours, theirs = _computed(entry, seed, numbers), recorded[numbers]
    if np.array_equal(ours, theirs, equal_nan=True):
        return "identical", f"{len(numbers)} runs"
    if level is None:
        row, column = np.argwhere(~np.isclose(ours, theirs, rtol=0, atol=0, equal_nan=True))[0]
        names = [*RESULTS, *(f"after {mark} evaluations" for mark in entry.marks)]
        gives, has = f"{names[column]} {ours[row, column]}", theirs[row, column]
        return "different", f"run {numbers[row]} has {gives}, and in the record {has}"
    floor = ROUNDING * max(1, abs(entry.problem.optimum))
    if np.allclose(ours, theirs, rtol=ROUNDING, atol=floor):
        return "statistically consistent", "equal but for rounding"
    fresh = _computed(entry, seed, range(TESTED_RUNS))
    values = [RESULTS.index("best"), RESULTS.index("reported")]  # Mostly they are the same.
    new, old = (np.round((x[:, values] - entry.problem.optimum) / floor) for x in (fresh, recorded))
    pvalue = mannwhitneyu(new, old).pvalue.min()
    return "different" if pvalue < level else "statistically consistent", f"p = {pvalue:.2g}"


def _computed(entry: Entry, seed: int, numbers: Iterable[int]) -> Floats:
    """A row for each run: its results, and its best value at each mark."""
    runs = entry.cell.compute(seed, numbers)
    return np.array([[*run.results, *run.best_after(entry.marks)] for run in runs])


def departures(record: Record) -> list[str]:
    """The versions and traits of the platform in which this machine differs from any job's."""
    theirs = record.provenance["environments"].values()
    return [
        name
        for section, facts in environment().items()
        for name, fact in facts.items()
        if any(other[section].get(name) != fact for other in theirs)
    ]
