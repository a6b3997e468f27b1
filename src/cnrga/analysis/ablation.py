"""What each of the three changes does: the contrasts that answer the questions of the ablation.

A contrast is a set of weights on the variants' log errors. A study that the record lacks gives
None.
"""

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from itertools import combinations, permutations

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
    panel_of_rows,
    step,
)
from cnrga.analysis.significance import holm
from cnrga.analysis.summaries import ABLATION
from cnrga.record.reader import Record
from cnrga.support.arrays import Floats, Integers

# Each switch's part of a variant's name: off, as in cNrGA, and on, as in cNrGA/RP/OGF.
SWITCHES = {
    "reshuffling": ("incremental", "reshuffled"),
    "ogf": ("box", "gene"),
    "trigger": ("revisit", "always"),
}

MUTATIONS = ("box-revisit", "gene-always")  # Those of cNrGA and of cNrGA/RP/OGF.
TREELESS = "whole-gene-always"
PLACEMENTS = ("original", "shifted", "rotated", "shifted-rotated")

MEASURES = ("width", "step", "revisit_rate", "survival")

Course = dict[int, Effect]  # By the evaluations for each variable.
Courses = dict[str, dict[int, Course]]  # By contrast and dimension.


def variant(on: Collection[str]) -> str:
    """The variant in which exactly these switches are on."""
    return "-".join(levels[switch in on] for switch, levels in SWITCHES.items())


def subsets(switches: Collection[str]) -> list[tuple[str, ...]]:
    return [each for size in range(len(switches) + 1) for each in combinations(switches, size)]


VARIANTS = tuple(variant(on) for on in subsets(SWITCHES))
CNRGA, RP_OGF = VARIANTS[0], VARIANTS[-1]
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


def rebuilding(record: Record) -> Outcome | None:
    """From one growing tree to chronological rebuilding, and from there to random order."""
    cells: dict[str, tuple[str, str]] = {}
    contrasts = {}
    for mutation in MUTATIONS:
        grown, rebuilt, shuffled = (
            f"{partition}-{mutation}"
            for partition in ("incremental", "chronological", "reshuffled")
        )
        cells |= of_study(ABLATION, [grown, shuffled]) | of_study("chronological", [rebuilt])
        contrasts[f"rebuild.{mutation}"] = step(grown, rebuilt)
        contrasts[f"shuffle.{mutation}"] = step(rebuilt, shuffled)
    return _outcome(panel(record, cells), contrasts)


def control(record: Record) -> Outcome | None:
    """One-gene-flip without a tree: against cNrGA, and what either tree adds to it."""
    grown = "incremental-gene-always"
    cells = of_study(ABLATION, [CNRGA, grown, RP_OGF]) | of_study("treeless", [TREELESS])
    contrasts = {
        "treeless": step(CNRGA, TREELESS),
        "incremental": step(TREELESS, grown),
        "reshuffled": step(TREELESS, RP_OGF),
    }
    return _outcome(panel(record, cells), contrasts)


def invariance(record: Record) -> Outcome | None:
    """The step from cNrGA to cNrGA/RP/OGF in each placement; logs are keyed "rotated/VARIANT"."""
    studies = {how: f"{how}-anew" for how in PLACEMENTS} | {"original": ABLATION}
    cells = {f"{how}/{name}": (study, name) for how, study in studies.items() for name in TOTAL}
    return _outcome(panel(record, cells), {how: _placed(how) for how in PLACEMENTS})


def _outcome(runs: Panel | None, contrasts: Mapping[str, Contrast]) -> Outcome | None:
    return None if runs is None else Outcome(runs, runs.compare(contrasts))


def _placed(how: str) -> dict[str, float]:
    return {f"{how}/{name}": weight for name, weight in TOTAL.items()}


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


def pooled(mechanism: pd.DataFrame, by: list[str]) -> pd.DataFrame:
    """MEASURES over all children or mutants of each group; NaN where it has no mutant."""
    weighted = {name: mechanism[name] * mechanism["mutants"] for name in ("width", "step")}
    columns = ["children", "revisits", "mutants", "survivors", *weighted]
    sums = mechanism.assign(**weighted).groupby(by, sort=False)[columns].sum()
    mutants = sums["mutants"].where(sums["mutants"] > 0)
    return pd.DataFrame(
        {
            "width": sums["width"] / mutants,
            "step": sums["step"] / mutants,
            "revisit_rate": sums["revisits"] / sums["children"],
            "survival": sums["survivors"] / mutants,
        }
    )


def excess(mechanism: pd.DataFrame, measure: str, variant: str, over: str) -> Effect | None:
    """By how much a whole run's measure is larger in `variant`; None if either never mutated."""
    by_run = pooled(mechanism, ["function", "run", "variant"])[measure].unstack("variant")
    differences = (by_run[variant] - by_run[over]).dropna()
    return effects.effect(differences.to_numpy()) if len(differences) else None


def budgets(rows: pd.DataFrame) -> list[int]:
    return sorted(int(name.removeprefix("error_")) for name in rows.filter(like="error_").columns)


def courses(rows: pd.DataFrame) -> Courses:
    """For each contrast whose variants ran. The functions are too few to speak for others."""
    variants = set(rows["variant"])
    contrasts = {name: each for name, each in SCALE_CONTRASTS.items() if variants >= set(each)}
    found: Courses = {name: {} for name in contrasts}
    for dimension in sorted(rows["dimension"].unique().tolist()):
        for budget in budgets(rows):
            runs = panel_of_rows(rows[rows["dimension"] == dimension], f"error_{budget}")
            for name, effect in runs.overall(contrasts).items():
                found[name].setdefault(dimension, {})[budget] = effect.on_these
    return found


def pays_from(course: Mapping[int, Effect]) -> int | None:
    """The budget from which on the change clearly helps; None unless it does at the end."""
    start = None
    for budget in sorted(course, reverse=True):
        if not course[budget].helps:
            break
        start = budget
    return start
