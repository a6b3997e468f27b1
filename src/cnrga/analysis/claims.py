"""The outcome of each of the paper's nine claims. `report/claims.py` has their words.

A claim holds if all its parts do, holds in part if its first part does, and otherwise fails.
It is undecided if its first part depends on which of several sound rankings one takes.
A count may be off by two and a mean rank by 0.5, in either direction. Claims 1-5 are judged in
each study, and claims 6-9 once, from the ablation and the measurements.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Self

import pandas as pd

from cnrga.analysis.ablation import (
    conditional,
    excess,
    factorial,
    largest_archives,
    order_effects,
    shapley,
)
from cnrga.analysis.effects import Effect, Panel
from cnrga.analysis.ranks import Ranking, ranks
from cnrga.analysis.significance import comparisons
from cnrga.analysis.summaries import STATED_STUDIES, Optima, by_function, of_paper, summarise
from cnrga.published import claimed
from cnrga.published.results import FUNCTIONS, GAS, NAMES, ORIGINAL, PROPOSED
from cnrga.record.reader import Record

HOLDS, IN_PART, FAILS = "holds", "holds in part", "fails"
UNDECIDED, NOT_JUDGED = "undecided", "not judged"
CLAIMS, STUDY_CLAIMS = 9, 5
COUNT_TOLERANCE = 2
RANK_TOLERANCE = 0.5
PLACES = {
    "first": (1,),
    "second": (2,),
    "in the top three": (1, 2, 3),
    "sixth": (6,),
    "last": (len(NAMES),),
}

FEWEST_PAIRS = 6  # With fewer, no signed-rank test can reject at 5%.


class ClaimPart(NamedTuple):
    kind: str
    holds: bool
    figures: tuple[Any, ...]  # What decides it; each kind has its own.
    by_allowance: bool = False  # It holds, but would not if it had to be exact.
    undecided: bool = False


@dataclass(frozen=True)
class Claim:
    number: int
    parts: list[ClaimPart]  # It is empty if the runs are too few.
    study: str | None = None

    @property
    def outcome(self) -> str:
        if not self.parts:
            return NOT_JUDGED
        if self.parts[0].undecided:
            return UNDECIDED
        if all(part.holds for part in self.parts):
            return HOLDS
        return IN_PART if self.parts[0].holds else FAILS

    @property
    def by_allowance(self) -> bool:
        """Whether the outcome would be worse if every part had to be exact."""
        exact = [part._replace(holds=part.holds and not part.by_allowance) for part in self.parts]
        return replace(self, parts=exact).outcome != self.outcome

    @property
    def deciding_part(self) -> ClaimPart:
        return next((part for part in self.parts if not part.holds), self.parts[0])


class Balance(NamedTuple):
    """How many of the nine claims hold throughout, fail throughout, or do neither.

    The studies with the stated settings decide, if there are any: as-run is fitted to the paper.
    """

    held: int
    failed: int
    mixed: int
    unjudged: int

    @classmethod
    def of(cls, claims: Iterable[Claim]) -> Self:
        outcomes = defaultdict(set)
        judged = [claim for claim in claims if claim.parts]
        stated = {claim.number for claim in judged if claim.study in STATED_STUDIES}
        for claim in judged:
            if claim.study in STATED_STUDIES or claim.number not in stated:
                outcomes[claim.number].add(claim.outcome)
        held, failed = (list(outcomes.values()).count({each}) for each in (HOLDS, FAILS))
        return cls(held, failed, len(outcomes) - held - failed, CLAIMS - len(outcomes))

    @property
    def outcome(self) -> str:
        """That of the paper as a whole."""
        if self.mixed or (self.held and self.failed):
            return IN_PART
        return HOLDS if self.held else FAILS if self.failed else NOT_JUDGED


def study_claims(
    runs: pd.DataFrame, optima: Optima, study: str | None = None, others: Collection[Ranking] = ()
) -> list[Claim]:
    """Claims 1-5 on runs (function, algorithm, best), of the paper's functions and algorithms.

    `others` are rankings of the same study that are as sound as that over all its functions.
    """
    runs = of_paper(runs)
    cells = summarise(runs)
    counts = by_function(cells, "runs").reindex(index=FUNCTIONS, columns=list(NAMES)).fillna(0)
    fewest_of_gas = counts[list(GAS)].to_numpy().min()

    parts: dict[int, list[ClaimPart]] = {}
    if fewest_of_gas > 1:
        parts[1] = _wins(comparisons(runs[runs["algorithm"].isin(GAS)]))
    if fewest_of_gas > 0:
        parts[2] = _factors(gains(cells, optima))
    if counts.to_numpy().min() > 0:
        table = ranks(cells)
        parts[3] = [*_places(table[PROPOSED], claimed.PROPOSED_PLACES), _worst_rank(table)]
        parts[4] = _places(table["cma-es"], claimed.CMA_ES_PLACES)
        parts[5] = [*_mean_rank(Ranking(table), others), _range_of_ranks(table)]
    return [Claim(number, parts.get(number, []), study) for number in range(1, 6)]


def gains(cells: pd.DataFrame, optima: Optima) -> "pd.Series[float]":
    """cNrGA's mean error over that of cNrGA/RP/OGF, by function; NaN if both are zero."""
    means = by_function(cells, "mean").reindex(columns=list(GAS))
    errors = means.sub([optima[name] for name in means.index], axis=0).clip(lower=0)
    return errors[ORIGINAL] / errors[PROPOSED]


def _count(kind: str, stated: int, found: int, *figures: object) -> ClaimPart:
    gap = int(abs(found - stated))
    holds = gap <= COUNT_TOLERANCE
    return ClaimPart(kind, holds, (stated, found, *figures), by_allowance=holds and gap > 0)


def _wins(compared: pd.DataFrame) -> list[ClaimPart]:
    wins = compared[compared["lower_mean"]]
    level, stated = max(claimed.WINS_BY_CONFIDENCE.items())
    sure = int((wins["confidence"] == f"{level:g}").sum())
    return [_count("wins", claimed.WINS, len(wins)), _count("sure wins", stated, sure, level)]


def _factors(gain: "pd.Series[float]") -> list[ClaimPart]:
    large = gain >= claimed.FACTOR
    return [ClaimPart("some factor", bool(large.any()), (large.sum(),))] + [
        ClaimPart("factor", bool(large[name]), (name, gain[name]))
        for name in claimed.FACTOR_EXAMPLES
    ]


def _places(rank: "pd.Series[float]", stated: dict[str, int]) -> list[ClaimPart]:
    return [_count("place", n, rank.isin(PLACES[name]).sum(), name) for name, n in stated.items()]


def _worst_rank(table: pd.DataFrame) -> ClaimPart:
    worst = table[PROPOSED].max()
    return ClaimPart("worst rank", bool(worst <= claimed.PROPOSED_WORST_RANK), (worst,))


def _mean_rank(ranking: Ranking, others: Collection[Ranking]) -> list[ClaimPart]:
    ours, rival = ranking.means[PROPOSED], ranking.rival
    gap = float(abs(ours - claimed.MEAN_RANK))
    holds = gap <= RANK_TOLERANCE
    leads = [each.place == 1 for each in (ranking, *others)]
    best = ClaimPart("best rank", all(leads), (ours, rival, ranking.means[rival]))
    if any(leads) and not all(leads):
        best = ClaimPart("some best rank", False, (sum(leads), len(leads)), undecided=True)
    return [
        best,
        ClaimPart("mean rank", holds, (ours,), by_allowance=holds and round(gap, 3) > 0),
    ]


def _range_of_ranks(table: pd.DataFrame) -> ClaimPart:
    width = table.max() - table.min()
    steadiest = str(width.drop(PROPOSED).idxmin())
    figures = table[PROPOSED], steadiest, table[steadiest]
    return ClaimPart("range of ranks", bool(width[PROPOSED] <= width[steadiest]), figures)


def mechanism_claims(record: Record) -> list[Claim]:
    runs = factorial(record)
    parts = {}
    if record.has("order"):
        parts[6] = order_matters(record.table("order"))
    if record.has("cost") and record.has("timings"):
        parts[7] = pruning_pays(record.table("cost"), record.table("timings"))
    if runs is not None and runs.runs > 1:
        parts[8] = disrupts_less(record.table("mechanism"), runs) if record.has("mechanism") else []
        parts[9] = both_contribute(runs)
    return [Claim(number, parts.get(number, [])) for number in range(6, 10)]


def order_matters(order: pd.DataFrame) -> list[ClaimPart]:
    found = order_effects(largest_archives(order))
    return [
        ClaimPart("regions change", found.changed > 0.5, (found.changed,)),
        ClaimPart("stored order", found.ignores_stored_order, (found.sampler_p,)),
    ]


def pruning_pays(cost: pd.DataFrame, timings: pd.DataFrame) -> list[ClaimPart]:
    """A1 against the same tree built in full, at the largest archive measured."""

    def smaller(column: str, table: pd.DataFrame) -> ClaimPart:
        archive = table["archive"].max()
        medians = table[table["archive"] == archive].groupby("method")[column].median()
        a1, full = medians["a1"], medians["full"]
        return ClaimPart(column, bool(a1 < full), (a1, full, archive))

    return [smaller("nodes", cost), smaller("seconds", timings)]


def disrupts_less(mechanism: pd.DataFrame, runs: Panel) -> list[ClaimPart]:
    """The two mutations in cNrGA's own setting, and in the reshuffled partition."""
    if len(mechanism[["function", "run"]].drop_duplicates()) < FEWEST_PAIRS:
        return []
    partitions = {"incremental": (), "reshuffled": ("reshuffling",)}
    survival = {}
    for name in partitions:
        found = excess(mechanism, "survival", f"{name}-gene-revisit", over=f"{name}-box-revisit")
        if found is None:
            return []
        survival[name] = found
    gains = runs.overall({name: conditional("ogf", on) for name, on in partitions.items()})
    return [_both_help("survival", survival), _both_help("lower error", gains)]


def both_contribute(runs: Panel) -> list[ClaimPart]:
    last = {
        "RP": conditional("reshuffling", ("ogf", "trigger")),
        "OGF": conditional("ogf", ("reshuffling", "trigger")),
    }
    values = {"RP": shapley("reshuffling"), "OGF": shapley("ogf")}
    return [
        _both_help("added last", runs.overall(last)),
        _both_help("shapley", runs.overall(values)),
    ]


def _both_help(kind: str, effects: dict[str, Effect]) -> ClaimPart:
    found = tuple(each.on_these for each in effects.values())  # It speaks of its own functions.
    return ClaimPart(kind, all(each.helps for each in found), found)
