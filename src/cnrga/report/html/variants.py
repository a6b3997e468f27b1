"""The ablation's variants and controls beside cNrGA/RP/OGF, function by function."""

import math
from collections import defaultdict
from typing import NamedTuple

from cnrga.analysis.ablation.archive import CANDIDATES, CONTROLS, SUITES
from cnrga.analysis.ablation.design import CNRGA, RP_OGF, VARIANTS
from cnrga.analysis.ablation.effects import Effect, step
from cnrga.analysis.ablation.panel import STUDY, Comparison, panel
from cnrga.analysis.ablation.questions import MUTATIONS, TREELESS
from cnrga.analysis.summaries import CONTROL
from cnrga.functions.suites import AUTHORS, LISTED
from cnrga.record.origins import Place
from cnrga.record.reader import Record

ALL = "all"  # In place of a function: those with more than two variables together.
STEPS = (*CONTROLS, *CANDIDATES)
# Each group's reference, and the study of each of its members.
GROUPS = {
    "Reshuffling, one-gene-flip and mutating always, each on and off": (
        STUDY,
        dict.fromkeys(VARIANTS[:-1], STUDY),
    ),
    "A new tree in each generation, but no shuffle": (
        STUDY,
        {f"chronological-{mutation}": "chronological" for mutation in MUTATIONS},
    ),
    "The paper's step without the archive": (STUDY, {TREELESS: "treeless"}),
    "Other steps, without and with the archive": (
        SUITES["authors"],
        dict.fromkeys(STEPS, SUITES["authors"]),
    ),
    "The same steps on what the paper lists, in place of the authors' code": (
        SUITES["listed"],
        dict.fromkeys(STEPS, SUITES["listed"]),
    ),
    "No search": (STUDY, {CONTROL: "fair"}),
}
STUDIES = {study for own, members in GROUPS.values() for study in (own, *members.values())}
PAPER_NAMES = {CNRGA: "cNrGA", RP_OGF: "cNrGA/RP/OGF", CONTROL: "uniform sampling"}


class Variant(NamedTuple):
    place: Place
    typical_error: float
    gain: Effect | None  # Over cNrGA/RP/OGF, which has none.
    tally: str = ""  # Over all functions: on how many it is better and worse.

    @property
    def label(self) -> str:
        name = self.place[2]
        return f"{name} ({PAPER_NAMES[name]})" if name in PAPER_NAMES else name


class Group(NamedTuple):
    title: str
    runs: int
    variants: list[Variant]


def groups_by_function(record: Record) -> dict[str, list[Group]]:
    """ALL comes first. It is empty if the record has no variants."""
    found: dict[str, list[Group]] = defaultdict(list)
    for title, (reference, members) in GROUPS.items():
        studies = {RP_OGF: reference} | members
        if not (runs := panel(record, {name: (study, name) for name, study in studies.items()})):
            continue
        gains = runs.compare({name: step(RP_OGF, name) for name in members})
        errors = {name: runs.typical_errors(name) for name in studies}
        together = [_overall(members[name], name, gains[name].main) for name in members]
        found[ALL].append(Group(title, runs.runs, together))
        for function in runs.functions:
            if reference == SUITES["listed"] and LISTED.get(function) is AUTHORS.get(function):
                continue  # These runs are those of the group before.
            variants = [
                Variant(
                    (study, function, name),
                    errors[name][function],
                    gains[name].by_function[function] if name in gains else None,
                )
                for name, study in studies.items()
            ]
            found[function].append(Group(title, runs.runs, variants))
    return dict(found)


def _overall(study: str, name: str, comparison: Comparison) -> Variant:
    """With the interval that resamples the functions, as in the report."""
    gain, count = comparison.overall.over_functions, len(comparison.by_function)
    tally = f"better on {len(comparison.helped)}, worse on {len(comparison.harmed)} of {count}"
    return Variant((study, ALL, name), math.nan, gain, tally)
