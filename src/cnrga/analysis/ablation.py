"""What each of the three changes does: the contrasts that answer the questions of the ablation.

A contrast is a set of weights on the variants' log errors. A study that the record lacks gives
None.
"""

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from itertools import permutations

import numpy as np
import pandas as pd
import scipy

from cnrga.analysis import effects
from cnrga.analysis.effects import (
    Comparison,
    Contrast,
    Effect,
    Panel,
    of_study,
    panel,
    step,
)
from cnrga.analysis.significance import holm
from cnrga.analysis.summaries import cells_of
from cnrga.questions import Gains
from cnrga.questions.variants import CNRGA, RP_OGF, SWITCHES, VARIANTS, subsets, variant
from cnrga.record.reader import Record
from cnrga.support.arrays import Floats, Integers
from cnrga.terms import ABLATION

Course = dict[int, Effect]  # By the evaluations.
Courses = dict[str, dict[int, Course]]  # By contrast and dimension.


TOTAL = step(CNRGA, RP_OGF)
# One-gene-flip is added first, as a cNrGA that always redraws all genes is no rival at all.
SCALE_CONTRASTS = {
    "total": TOTAL,
    "ogf": step(CNRGA, "incremental-gene-revisit"),
    "reshuffling": step("incremental-gene-always", RP_OGF),
    "scaled": step("whole-scaled-always", RP_OGF),
    "spread": step("whole-spread-always", RP_OGF),
}


def conditional(switch: str, on: Collection[str]) -> Contrast:
    """The gain from turning `switch` on while those in `on` are on, and the rest off."""
    return step(variant(on), variant({*on, switch}))


def _blend(terms: Iterable[tuple[float, Contrast]]) -> Contrast:
    weights: dict[str, float] = defaultdict(float)
    for factor, contrast in terms:
        for name, weight in contrast.items():
            weights[name] += factor * weight
    return dict(weights)


def shapley(switch: str, players: Collection[str] = tuple(SWITCHES)) -> Contrast:
    """The switch's gain, averaged over every order of turning the players on."""
    return _blend(
        (1 / math.factorial(len(players)), conditional(switch, order[: order.index(switch)]))
        for order in permutations(players)
    )


@dataclass(frozen=True)
class Outcome:
    runs: Panel
    comparisons: dict[str, Comparison]


def factorial(record: Record, switches: Collection[str] = tuple(SWITCHES)) -> Panel | None:
    """The variants with each combination of these switches."""
    return panel(record, of_study(ABLATION, map(variant, subsets(switches))))


def against_cnrga(runs: Panel) -> dict[str, Comparison]:
    return runs.compare({name: step(CNRGA, name) for name in VARIANTS[1:]})


def share_of_gain(runs: Panel, on: Collection[str]) -> float:
    """The logarithm of the gain from these switches alone, over that of the whole gain."""
    return float(runs.gains(step(CNRGA, variant(on))).mean() / runs.gains(TOTAL).mean())


def median_gain(record: Record, contrast: Contrast, evaluations: int) -> Effect:
    """Over the ablation's functions with that budget or more, from the medians of its curves."""
    curves = record.curves.query("study == @ABLATION and evaluations == @evaluations")
    medians = curves.pivot(index="function", columns="algorithm", values="median")
    logs = {name: effects.log_error(medians[name].to_numpy()) for name in contrast}
    return effects.mean(effects.gains(logs, contrast))


def outcomes(record: Record, gains: Gains) -> list[Outcome]:
    """The steps of a question, at each size at which its studies ran."""
    contrasts = {label: step(*map("/".join, pair)) for label, pair in gains.steps.items()}
    first, found = gains.members[0][0], []
    for size in (name.removeprefix(first) for name in record.sizes_of(first)):
        cells = {f"{study}/{name}": (study + size, name) for study, name in gains.members}
        if runs := panel(record, cells):
            found.append(Outcome(runs, runs.compare(contrasts)))
    return found


@dataclass(frozen=True)
class OrderEffects:
    """Widths are in decades. The archives are of one size, one from each function and run."""

    changed: float  # The share of regions that one shuffle changes.
    bias: Effect  # Width in a random order, less that in chronological order.
    sampler_p: float  # That reversing an archive changes the sampler's widths: Welch, by Holm.

    @property
    def ignores_stored_order(self) -> bool:
        return self.sampler_p >= 0.01


def order_effects(order: pd.DataFrame) -> OrderEffects:
    def sample(name: str) -> tuple[Floats, Floats, Integers]:
        mean, sd = order[name].to_numpy(float), order[f"{name}_sd"].to_numpy(float)
        return mean, sd, order["orders"].to_numpy(int)

    with np.errstate(divide="ignore", invalid="ignore"):
        samples = *sample("random"), *sample("random_reversed")
        p = scipy.stats.ttest_ind_from_stats(*samples, equal_var=False).pvalue
    bias = order.assign(bias=order["random"] - order["chronological"])
    return OrderEffects(
        changed=float(order["changed"].mean()),
        bias=effects.effect(
            bias.pivot(index="function", columns="run", values="bias").to_numpy()
        ).on_these,
        sampler_p=float(holm(np.nan_to_num(p, nan=1.0)).min()),
    )


def largest_archives(order: pd.DataFrame) -> pd.DataFrame:
    return order.loc[order["archive"].eq(order["archive"].max())]


def more_survivors(mechanism: pd.DataFrame, variant: str, over: str) -> Effect | None:
    """By how much the share of surviving mutants is larger; None if either never mutated."""
    sums = mechanism.groupby(["function", "run", "variant"])[["survivors", "mutants"]].sum()
    shares = (sums["survivors"] / sums["mutants"].where(sums["mutants"] > 0)).unstack("variant")
    differences = (shares[variant] - shares[over]).dropna()
    return effects.effect(differences.to_numpy()) if len(differences) else None


def marks_of(record: Record, study: str) -> list[int]:
    """The numbers of evaluations after which the record has its runs' errors."""
    return sorted(record.marks.loc[record.marks["study"] == study, "evaluations"].unique().tolist())


def courses(record: Record) -> Courses:
    """For each contrast whose variants ran. The functions are too few to speak for others."""
    found: Courses = defaultdict(dict)
    for study in record.sizes_of("scale"):
        cells = cells_of(record, study)
        variants, dimension = set(cells["algorithm"]), int(cells["dimension"].iloc[0])
        contrasts = {name: each for name, each in SCALE_CONTRASTS.items() if variants >= set(each)}
        for mark in marks_of(record, study):
            if runs := panel(record, of_study(study, variants), after=mark):
                for name, effect in runs.overall(contrasts).items():
                    found[name].setdefault(dimension, {})[mark] = effect.on_these
    return dict(found)


def pays_from(course: Mapping[int, Effect]) -> int | None:
    """The budget from which on the change clearly helps; None unless it does at the end."""
    start = None
    for budget in sorted(course, reverse=True):
        if not course[budget].helps:
            break
        start = budget
    return start
