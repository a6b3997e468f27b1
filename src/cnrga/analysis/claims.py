"""The paper's nine claims, and the outcome of each.

A claim holds if all its parts do, holds in part if its first part does, and otherwise fails.
It is undecided if its first part depends on which of several sound rankings one takes.
A count may be off by two and a mean rank by 0.5, in either direction. Claims 1-5 are judged in
each study, and claims 6-9 once, from the ablation and the measurements.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import pandas as pd

from cnrga.analysis.ablation import (
    conditional,
    factorial,
    largest_archives,
    more_survivors,
    order_effects,
    shapley,
)
from cnrga.analysis.effects import Effect, Panel
from cnrga.analysis.ranks import Ranking, ranks
from cnrga.analysis.significance import comparisons
from cnrga.analysis.summaries import Optima, by_function, departed, of_paper, summarise
from cnrga.published import claimed
from cnrga.published.results import FUNCTIONS, GAS, NAMES, ORIGINAL, PROPOSED
from cnrga.record.reader import Record
from cnrga.support import numbers
from cnrga.terms import ABLATION, STATED_STUDIES

STATEMENTS = {
    1: "cNrGA/RP/OGF beats cNrGA on every function",
    2: "On some functions it does so by a factor of 100",
    3: "It is often first, mostly in the top three, never below fifth",
    4: "CMA-ES is first more often, but sometimes near the end",
    5: "cNrGA/RP/OGF has the best and steadiest rank",
    6: "cNrGA's regions depend on the archive's order; re-partitioning ends that",
    7: "Skipping regions without a child gives a smaller tree, sooner",
    8: "One-gene-flip disrupts less, and so converges faster",
    9: "Both mechanisms contribute",
}
SHORT_STATEMENTS = {  # For the terminal's summary.
    1: "RP/OGF beats cNrGA on all functions",
    2: "on some by a factor of 100",
    3: "is often first, never below fifth",
    4: "CMA-ES is first more often, but erratic",
    5: "RP/OGF has the best, steadiest rank",
    6: "RP ends the influence of the order",
    7: "skipping regions saves nodes and time",
    8: "OGF disrupts less, converges faster",
    9: "both mechanisms contribute",
}
NEEDS = {  # What a claim that is not judged lacks.
    1: "two runs of both GAs on all 19 functions",
    2: "both GAs on all 19 functions",
    **dict.fromkeys([3, 4, 5], "all seven algorithms on all 19 functions"),
    **dict.fromkeys([6, 8, 9], "the whole ablation, with enough runs"),
    7: "the tables cost and timings",
}

HOLDS, IN_PART, FAILS = "holds", "holds in part", "fails"
UNDECIDED, NOT_JUDGED, BY_ALLOWANCE = "undecided", "not judged", "by allowance"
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
    statement: str  # What the paper says,
    figure: str  # and what we find.
    holds: bool
    by_allowance: bool = False  # It holds, but would not if it had to be exact.
    undecided: bool = False

    @property
    def outcome(self) -> str:
        if self.undecided:
            return UNDECIDED
        return BY_ALLOWANCE if self.by_allowance else HOLDS if self.holds else FAILS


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
    def deciding_figure(self) -> str:
        if not self.parts:
            return f"needs {NEEDS[self.number]}"
        return next((part for part in self.parts if not part.holds), self.parts[0]).figure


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


def _count(what: str, stated: int, found: int) -> ClaimPart:
    holds = (gap := abs(found - stated)) <= COUNT_TOLERANCE
    return ClaimPart(f"{what} on {stated}", f"{what} on {found}", holds, holds and gap > 0)


def _wins(compared: pd.DataFrame) -> list[ClaimPart]:
    wins = compared[compared["lower_mean"]]
    level, stated = max(claimed.WINS_BY_CONFIDENCE.items())
    sure = int((wins["confidence"] == f"{level:g}").sum())
    return [_count("better", claimed.WINS, len(wins)), _count(f"at {level:g}%", stated, sure)]


def _factors(gain: "pd.Series[float]") -> list[ClaimPart]:
    large, stated = gain >= claimed.FACTOR, f"factor {claimed.FACTOR} on"
    parts = [ClaimPart(f"{stated} some", f"{stated} {large.sum()}", bool(large.any()))]
    for name in claimed.FACTOR_EXAMPLES:
        found = f"factor {numbers.cut_factor(gain[name])} on {name}"
        parts.append(ClaimPart(f"{stated} {name}", found, bool(large[name])))
    return parts


def _places(rank: "pd.Series[float]", stated: dict[str, int]) -> list[ClaimPart]:
    return [_count(name, n, int(rank.isin(PLACES[name]).sum())) for name, n in stated.items()]


def _worst_rank(table: pd.DataFrame) -> ClaimPart:
    worst, stated = int(table[PROPOSED].max()), claimed.PROPOSED_WORST_RANK
    return ClaimPart(f"worst rank at most {stated}", f"worst rank {worst}", worst <= stated)


def _mean_rank(ranking: Ranking, others: Collection[Ranking]) -> list[ClaimPart]:
    ours, rival = ranking.means[PROPOSED], ranking.rival
    leads = [each.place == 1 for each in (ranking, *others)]
    found = f"{ours:.2f}, {NAMES[rival]} {ranking.means[rival]:.2f}"
    if undecided := any(leads) and not all(leads):
        found = f"best in {sum(leads)} of {len(leads)} ways to rank"
    holds = (gap := float(abs(ours - claimed.MEAN_RANK))) <= RANK_TOLERANCE
    texts = f"mean rank {claimed.MEAN_RANK}", f"mean rank {ours:.3f}"
    return [
        ClaimPart("the best mean rank", found, all(leads), undecided=undecided),
        ClaimPart(*texts, holds, by_allowance=holds and round(gap, 3) > 0),
    ]


def _range_of_ranks(table: pd.DataFrame) -> ClaimPart:
    width = table.max() - table.min()
    rival = str(width.drop(PROPOSED).idxmin())
    ours, theirs = (f"{table[n].min():.0f}-{table[n].max():.0f}" for n in (PROPOSED, rival))
    found = f"ranks {ours}, {NAMES[rival]} {theirs}"
    return ClaimPart("the narrowest range of ranks", found, bool(width[PROPOSED] <= width[rival]))


def mechanism_claims(record: Record) -> list[Claim]:
    """They are about the paper's functions and sizes, so a narrowed build decides only claim 7."""
    is_whole = "functions" not in record.config and not departed(record, ABLATION)
    runs = factorial(record) if is_whole else None
    parts = {}
    if is_whole and record.has("order"):
        parts[6] = order_matters(record.table("order"))
    if record.has("cost") and record.has("timings"):
        parts[7] = pruning_pays(record.table("cost"), record.table("timings"))
    if runs is not None and runs.runs > 1:
        parts[8] = disrupts_less(record.table("mechanism"), runs) if record.has("mechanism") else []
        parts[9] = both_contribute(runs)
    return [Claim(number, parts.get(number, [])) for number in range(6, 10)]


def order_matters(order: pd.DataFrame) -> list[ClaimPart]:
    found = order_effects(largest_archives(order))
    changed = f"a shuffle changes {found.changed:.0%} of the regions"
    stored = f"effect of the stored order: p = {found.sampler_p:.2g}"
    return [
        ClaimPart("most regions change with the order", changed, found.changed > 0.5),
        ClaimPart(
            "re-partitioned regions ignore the stored order", stored, found.ignores_stored_order
        ),
    ]


def pruning_pays(cost: pd.DataFrame, timings: pd.DataFrame) -> list[ClaimPart]:
    """A1 against the same tree built in full, at the largest archive measured."""

    def smaller(statement: str, table: pd.DataFrame, column: str, words: str) -> ClaimPart:
        archive = table["archive"].max()
        medians = table[table["archive"] == archive].groupby("method")[column].median()
        found = f"{words.format(**medians.to_dict())} at {archive:,} points"
        return ClaimPart(statement, found, bool(medians["a1"] < medians["full"]))

    timings = timings.assign(ms=1000 * timings["seconds"])
    return [
        smaller("the tree is smaller", cost, "nodes", "{a1:,.0f} nodes against {full:,.0f}"),
        smaller("it is built faster", timings, "ms", "{a1:.3g} ms against {full:.3g}"),
    ]


def disrupts_less(mechanism: pd.DataFrame, runs: Panel) -> list[ClaimPart]:
    """The two mutations in cNrGA's own setting, and in the reshuffled partition."""
    if len(mechanism[["function", "run"]].drop_duplicates()) < FEWEST_PAIRS:
        return []
    partitions = {"incremental": (), "reshuffled": ("reshuffling",)}
    survival = {}
    for name in partitions:
        found = more_survivors(mechanism, f"{name}-gene-revisit", over=f"{name}-box-revisit")
        if found is None:
            return []
        survival[name] = found
    gains = runs.overall({name: conditional("ogf", on) for name, on in partitions.items()})
    either_way, both = "with or without re-partitioning", "{incremental} without, {reshuffled} with"
    return [
        _both_help(
            f"more of its mutants survive, {either_way}", f"survival {both}", survival, _points
        ),
        _both_help(f"it ends at a lower error, {either_way}", f"error divided by {both}", gains),
    ]


def both_contribute(runs: Panel) -> list[ClaimPart]:
    last = {
        "RP": conditional("reshuffling", ("ogf", "trigger")),
        "OGF": conditional("ogf", ("reshuffling", "trigger")),
    }
    values = {"RP": shapley("reshuffling"), "OGF": shapley("ogf")}
    both = "RP {RP}, OGF {OGF}"
    return [
        _both_help(
            "without either, the error grows", f"factor when added last: {both}", runs.overall(last)
        ),
        _both_help(
            "each has a Shapley value above 1", f"Shapley value: {both}", runs.overall(values)
        ),
    ]


def _points(share: float) -> str:
    return f"{100 * share:+.0f} percentage points"


def _factor(decades: float) -> str:
    return numbers.factor(10**decades)


def _both_help(
    statement: str, words: str, effects: dict[str, Effect], shown: Callable[[float], str] = _factor
) -> ClaimPart:
    """`words` has a field for each effect. The part speaks of its own functions alone."""
    found = {name: each.on_these for name, each in effects.items()}
    figures = {name: shown(each.value) + _doubt(each) for name, each in found.items()}
    return ClaimPart(statement, words.format(**figures), all(each.helps for each in found.values()))


def _doubt(effect: Effect) -> str:
    if effect.is_clear:
        return ""
    return " (interval spans no effect)" if effect.is_significant else " (not significant)"
