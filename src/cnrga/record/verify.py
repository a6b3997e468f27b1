"""Test a record: its checksums, and a sample of its runs against the code."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from scipy.stats import mannwhitneyu

from cnrga.functions import relocate
from cnrga.record.reader import PLACE, Record, place_of
from cnrga.study.cells import RESULTS, results
from cnrga.study.design import Entry, design
from cnrga.study.job import environment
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
    faults = list(record.altered().values())
    if faults:
        return faults
    found = record.runs.groupby(PLACE)["run"].agg(list).to_dict()
    for entry in recomputable(record):
        if found.get(entry.place) != list(range(entry.runs)):
            faults.append(f"{' '.join(entry.place)} does not have its {entry.runs} runs")
    return faults


def recomputable(record: Record) -> list[Entry]:
    """Its cells, but for those of a study whose transform this version no longer has."""
    studies = {
        name: plan for name, plan in record.config["studies"].items() if not _is_retired(plan)
    }
    places = set(map(place_of, record.cells.to_dict("records")))
    return [
        entry for entry in design(record.config | {"studies": studies}) if entry.place in places
    ]


def _is_retired(plan: dict[str, Any]) -> bool:
    module, _, name = plan.get("transform", "").partition(":")
    return module == relocate.__name__ and not hasattr(relocate, name)


def recompute(
    record: Record, sample: list[Entry], rng: np.random.Generator, runs: int = SAMPLED_RUNS
) -> Iterator[Recomputed]:
    """Compare some randomly drawn runs of each of these cells."""
    cells = record.runs.groupby(PLACE)
    # Every bit must agree, unless the record is from another platform or from other versions.
    level = FALSE_ALARM / len(sample) if departures(record.environments) else None
    for entry in sample:
        recorded = cells.get_group(entry.place)[list(RESULTS)].to_numpy()
        numbers = rng.permutation(entry.runs)[:runs].tolist()
        yield Recomputed(entry, *_compare(entry, record.config["seed"], recorded, numbers, level))


def _compare(
    entry: Entry, seed: int, recorded: Floats, numbers: list[int], level: float | None
) -> tuple[Outcome, str]:
    ours, theirs = np.array(results(entry.cell.compute(seed, numbers))), recorded[numbers]
    if np.array_equal(ours, theirs, equal_nan=True):
        return "identical", f"{len(numbers)} runs"
    if level is None:
        row, column = np.argwhere(~np.isclose(ours, theirs, rtol=0, atol=0, equal_nan=True))[0]
        gives, has = f"{RESULTS[column]} {ours[row, column]}", theirs[row, column]
        return "different", f"run {numbers[row]} has {gives}, and in the record {has}"
    floor = ROUNDING * max(1, abs(entry.problem.optimum))
    if np.allclose(ours, theirs, rtol=ROUNDING, atol=floor):
        return "statistically consistent", "equal but for rounding"
    fresh = np.array(results(entry.cell.compute(seed, range(TESTED_RUNS))))
    values = [RESULTS.index("best"), RESULTS.index("reported")]  # Mostly they are the same.
    new, old = (np.round((x[:, values] - entry.problem.optimum) / floor) for x in (fresh, recorded))
    pvalue = mannwhitneyu(new, old).pvalue.min()
    return "different" if pvalue < level else "statistically consistent", f"p = {pvalue:.2g}"


def departures(theirs: Collection[dict[str, Any]]) -> list[str]:
    """The versions and traits of the platform in which this machine differs from any of theirs."""
    return [
        name
        for section, facts in environment().items()
        for name, fact in facts.items()
        if any(other[section].get(name) != fact for other in theirs)
    ]
