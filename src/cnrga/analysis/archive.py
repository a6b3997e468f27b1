"""Is the archive needed? cNrGA/RP/OGF beside the same GA with other or replayed steps."""

from collections import defaultdict
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import pandas as pd

from cnrga.analysis.ablation import Outcome, marks_of
from cnrga.analysis.effects import (
    TIE,
    Comparison,
    Effect,
    Panel,
    of_study,
    panel,
    panel_of_rows,
    present,
    step,
)
from cnrga.analysis.ranks import COARSE_FLOOR
from cnrga.analysis.summaries import cells_of
from cnrga.functions.suites import AUTHORS, LISTED
from cnrga.questions.variants import RP_OGF, TREELESS, VARIANTS
from cnrga.record.reader import Record
from cnrga.terms import ABLATION, CONTROL, EVALUATIONS_PER_VARIABLE

SUITES = {"authors": "archive", "listed": "archive-listed"}
FURTHER, ON_BBOB = "archive-further", "archive_bbob"
BREEDER, POLYNOMIAL = "whole-breeder-always", "whole-polynomial-always"  # Older than the paper.
SCALED, SPREAD = "whole-scaled-always", "whole-spread-always"
CONTROLS = BREEDER, POLYNOMIAL, SCALED, SPREAD  # Steps without an archive.
SIDED, SCALED_IN_REGION = "reshuffled-sided-always", "reshuffled-scaled-always"
CANDIDATES = SIDED, SCALED_IN_REGION  # Other steps with the archive.
REGION = "region"  # The same step without and with the archive.
OURS = SCALED, SPREAD, SIDED
SETS = "further", "bbob", "no_slope", "multimodal", "doubled", "longest", "authors", "listed"
UNSEEN_SETS = "further", "bbob"  # At the paper's size, and whole.
LINEAR_SLOPE = "bbob5"
MULTIMODAL = {f"bbob{number}" for number in range(15, 25)}  # BBOB's last two groups.
MUTATIONS = "box-revisit", "gene-always"  # Those of cNrGA and of cNrGA/RP/OGF.

REPLAYS = "ordered", "shuffled", "foreign"
# What a tie looks like, what no knowledge of the lengths does, and a fixed mixture of lengths.
YARDSTICKS = "twin", "treeless", "scaled"
OUTCOMES = TIES, BETTER, WORSE, UNCLEAR = "ties", "better", "worse", "unclear"

ALL = "all"  # In place of a function: those with more than two variables together.
STEPS = (*CONTROLS, *CANDIDATES)
# For each group, the study that has cNrGA/RP/OGF, and the study of each other member.
LINEUPS = {
    "factorial": (ABLATION, dict.fromkeys(VARIANTS[:-1], ABLATION)),
    "chronological": (ABLATION, {f"chronological-{each}": "chronological" for each in MUTATIONS}),
    "treeless": (ABLATION, {TREELESS: "treeless"}),
    "steps": (SUITES["authors"], dict.fromkeys(STEPS, SUITES["authors"])),
    "listed": (SUITES["listed"], dict.fromkeys(STEPS, SUITES["listed"])),
    "further": (FURTHER, dict.fromkeys(STEPS, FURTHER)),
    "sampling": (ABLATION, {CONTROL: "fair"}),
}
OTHER_FUNCTIONS = "listed", "further"  # These groups do not run on the authors' functions.
VARIANT_STUDIES = {study for own, members in LINEUPS.values() for study in (own, *members.values())}


def on_further(record: Record) -> Outcome | None:
    return _of_study(record, FURTHER)


def _of_study(record: Record, study: str, after: int | None = None) -> Outcome | None:
    variants = present(record, study, [*CONTROLS, *CANDIDATES])
    runs = panel(record, of_study(study, [RP_OGF, *variants]), after)
    return against_papers(runs.main) if runs and variants else None


def against_papers(runs: Panel) -> Outcome:
    """Each variant's gain over cNrGA/RP/OGF, and REGION.

    The Breeder GA's mutation is the main rival, so Holm's correction is over the others alone.
    """
    contrasts = {name: step(RP_OGF, name) for name in runs.logs if name != RP_OGF}
    if {SCALED, SCALED_IN_REGION} <= runs.logs.keys():
        contrasts[REGION] = step(SCALED, SCALED_IN_REGION)
    main = {BREEDER: contrasts.pop(BREEDER)} if BREEDER in contrasts else {}
    return Outcome(runs, runs.compare(main) | runs.compare(contrasts))


@lru_cache(maxsize=1)  # Several figures and statements rest on it.
def on_sets(record: Record, size: str = "") -> dict[str, Outcome]:
    """By the set of functions, those first that had no part in the design of any step.

    `size` ends the names of resized studies. "bbob" is at the budget nearest to the paper's.
    """
    studies = {"further": FURTHER} | SUITES
    found = {name: _of_study(record, study + size) for name, study in studies.items()}
    if marks := marks_of(record, on_bbob := ON_BBOB + size):
        papers = EVALUATIONS_PER_VARIABLE * cells_of(record, on_bbob)["dimension"].iloc[0]
        nearest = min(marks, key=lambda mark: abs(mark - papers))
        found["bbob"] = usual = _of_study(record, on_bbob, nearest)
        found["longest"] = _of_study(record, on_bbob) if nearest < marks[-1] else None
        found["doubled"] = (
            _of_study(record, on_bbob, 2 * nearest) if 2 * nearest < marks[-1] else None
        )
        if usual and {*usual.runs.functions} > MULTIMODAL:
            others = set(usual.runs.functions) - MULTIMODAL
            found["multimodal"] = against_papers(usual.runs.without(others))
        # Clipping solves the linear slope exactly, so that this one function can make the mean.
        if usual and {*usual.runs.functions} > {LINEAR_SLOPE}:
            found["no_slope"] = against_papers(usual.runs.without([LINEAR_SLOPE]))
    return {name: outcome for name in SETS if (outcome := found.get(name))}


def by_measure(runs: Panel) -> dict[str, Comparison]:
    """The Breeder GA's mutation, by our measure and by the two usual other ones."""
    panels = {"ours": runs, "coarse": runs.with_floor(COARSE_FLOOR), "arithmetic": runs.of_means()}
    return {
        name: each.compare({name: step(RP_OGF, BREEDER)})[name] for name, each in panels.items()
    }


def repeat_shares(repeats: pd.DataFrame) -> dict[str, float]:
    """Each control's share of mutants that it drew again because they were not new."""
    sums = repeats.groupby("variant", sort=False)[["repeats", "mutants"]].sum()
    return dict(zip(sums.index, sums["repeats"] / sums["mutants"], strict=True))


@dataclass(frozen=True)
class Replays:
    """At one dimension."""

    runs: Panel
    gains: dict[str, Comparison]  # Over cNrGA/RP/OGF.


def outcome(gain: Effect) -> str:
    """A tie is not the lack of a difference, but an interval between 2/3 and 3/2."""
    if gain.is_no_loss and gain.high < TIE:
        return TIES
    return BETTER if gain.helps else WORSE if gain.hurts else UNCLEAR


def by_dimension(record: Record) -> dict[int, Replays]:
    if not record.has("replay"):
        return {}
    rows = record.table("replay")
    return {
        size: replays(rows[rows["dimension"] == size])
        for size in rows["dimension"].unique().tolist()
    }


def replays(rows: pd.DataFrame) -> Replays:
    contenders = ["own", *REPLAYS, *YARDSTICKS]
    errors = rows.melt(["function", "run"], contenders, "variant", "error")
    runs = panel_of_rows(errors, "error")
    gains: dict[str, Comparison] = {}
    for family in (REPLAYS, YARDSTICKS):
        gains |= runs.compare({name: step("own", name) for name in family})
    return Replays(runs, gains)


class VariantGain(NamedTuple):
    study: str
    name: str
    gain: Effect | None  # Over cNrGA/RP/OGF, which has none.
    typical_error: float | None = None  # Only on a single function.
    comparison: Comparison | None = None  # Only for ALL.
    is_floored: bool = False  # Some run's error is below the floor, so that its gain is cut short.


class VariantGroup(NamedTuple):
    name: str
    runs: int
    variants: list[VariantGain]  # The best comes first.


def groups_by_function(record: Record) -> dict[str, list[VariantGroup]]:
    """ALL comes first, with intervals over the functions. Each list begins with its best group."""
    found: dict[str, list[VariantGroup]] = defaultdict(list)
    for group, (reference, known) in LINEUPS.items():
        members = {name: study for name, study in known.items() if present(record, study, [name])}
        studies = {RP_OGF: reference} | members
        runs = panel(record, {name: (study, name) for name, study in studies.items()})
        if not (members and runs):
            continue
        compared = against_papers(runs).comparisons
        together = [
            VariantGain(study, name, compared[name].main.overall, None, compared[name].main)
            for name, study in members.items()
        ]
        found[ALL].append(VariantGroup(group, runs.runs, sorted(together, key=_loss)))
        errors = {name: runs.typical_errors(name) for name in studies}
        for function in runs.functions:
            if group == "listed" and LISTED.get(function) is AUTHORS.get(function):
                continue  # These runs are those of the group before.
            gains = {name: each.by_function[function] for name, each in compared.items()}
            variants = [
                VariantGain(
                    study,
                    name,
                    gains.get(name),
                    errors[name][function],
                    is_floored=runs.is_floored(name, function),
                )
                for name, study in studies.items()
            ]
            found[function].append(VariantGroup(group, runs.runs, sorted(variants, key=_loss)))
    return {function: sorted(groups, key=_place) for function, groups in found.items()}


def _loss(variant: VariantGain) -> float:
    return -variant.gain.value if variant.gain else 0


def _place(group: VariantGroup) -> tuple[bool, float]:
    best = next(variant for variant in group.variants if variant.gain)
    return group.name in OTHER_FUNCTIONS, _loss(best)
