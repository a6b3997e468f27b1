"""The paper's nine claims, judged from runs: 1-5 in each study, 6-9 once.

A claim holds if all its parts do, holds in part if its first part does, and otherwise fails.
A count may be off by two and a mean rank by 0.5, in either direction.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
import pandas as pd

from cnrga.analysis.ablation.claims import evidence
from cnrga.analysis.ranks import ranks
from cnrga.analysis.significance import comparisons
from cnrga.analysis.summaries import by_function, optima_of, runs_of, studies_of, summarise
from cnrga.published import claimed
from cnrga.published.results import FUNCTIONS, GAS, NAMES, ORIGINAL, PROPOSED

if TYPE_CHECKING:
    from cnrga.record.reader import Record

OUTCOMES = HOLDS, IN_PART, FAILS, NOT_JUDGED = "holds", "holds in part", "fails", "not judged"
COUNT_TOLERANCE = 2
RANK_TOLERANCE = 0.5
PLACES = {
    "first": (1,),
    "second": (2,),
    "in the top three": (1, 2, 3),
    "sixth": (6,),
    "last": (len(NAMES),),
}
STATEMENTS = {
    1: "cNrGA/RP/OGF beats cNrGA on every function",
    2: "On some functions it does so by a factor of 100",
    3: "It is often first, mostly in the top three, never below fifth",
    4: "CMA-ES is first more often, but sometimes near the end",
    5: "cNrGA/RP/OGF has the best and steadiest rank",
    6: "cNrGA's regions depend on the archive's order; reshuffling ends that",
    7: "Skipping regions without a child gives a smaller tree, sooner",
    8: "One-gene-flip disrupts less, and so converges faster",
    9: "Both mechanisms contribute",
}


class Part(NamedTuple):
    statement: str
    holds: bool
    figure: str
    by_allowance: bool = False  # It holds, but would not if it had to be exact.


@dataclass(frozen=True)
class Claim:
    """All text is plain. A claim without parts could not be judged, for want of `needs`."""

    number: int
    parts: tuple[Part, ...]
    study: str | None = None
    needs: str = ""

    @property
    def statement(self) -> str:
        return STATEMENTS[self.number]

    @property
    def outcome(self) -> str:
        if not self.parts:
            return NOT_JUDGED
        if all(part.holds for part in self.parts):
            return HOLDS
        return IN_PART if self.parts[0].holds else FAILS

    @property
    def by_allowance(self) -> bool:
        """Whether the outcome would be worse if every part had to be exact."""
        exact = tuple(
            part._replace(holds=part.holds and not part.by_allowance) for part in self.parts
        )
        return replace(self, parts=exact).outcome != self.outcome

    @property
    def figure(self) -> str:
        """What decides the outcome: the first part that fails, or else the first part."""
        if not self.parts:
            return f"needs {self.needs}"
        return next((part for part in self.parts if not part.holds), self.parts[0]).figure


def record_claims(record: "Record") -> list[Claim]:
    """Claims 1-5 for each study, then 6-9."""
    claims = [
        claim
        for study in studies_of(record)
        for claim in study_claims(runs_of(record, study), optima_of(record, study), study)
    ]
    parts = evidence(record)
    once = [
        Claim(n, tuple(Part(*each) for each in parts.get(n, [])), needs="more runs of the ablation")
        for n in (6, 8, 9)
    ]
    try:
        once.insert(1, pruning_claim(record.table("cost"), record.table("timings")))
    except FileNotFoundError:
        once.insert(1, Claim(7, (), needs="the tables cost and timings"))
    return claims + once


def study_claims(
    runs: pd.DataFrame, optima: Mapping[str, float], study: str | None = None
) -> list[Claim]:
    """Claims 1-5 on runs (function, algorithm, best), of the paper's functions and algorithms."""
    runs = runs[runs["function"].isin(FUNCTIONS) & runs["algorithm"].isin(NAMES)]
    cells = summarise(runs)
    counts = by_function(cells, "runs").reindex(index=FUNCTIONS, columns=list(NAMES)).fillna(0)
    fewest_of_gas = counts[list(GAS)].to_numpy().min()

    parts: dict[int, list[Part]] = {}
    if fewest_of_gas > 1:
        parts[1] = _wins(comparisons(runs[runs["algorithm"].isin(GAS)]))
    if fewest_of_gas > 0:
        parts[2] = _factors(gains(cells, optima))
    if counts.to_numpy().min() > 0:
        table = ranks(cells)
        parts |= {3: _proposed_places(table), 4: _cma_es_places(table), 5: _mean_rank(table)}
    needs = {1: "two runs of both GAs", 2: "both GAs"}
    return [
        Claim(
            number,
            tuple(parts.get(number, [])),
            study,
            f"{needs.get(number, 'all seven algorithms')} on all {len(FUNCTIONS)} functions",
        )
        for number in range(1, 6)
    ]


def gains(cells: pd.DataFrame, optima: Mapping[str, float]) -> "pd.Series[float]":
    """cNrGA's mean error over that of cNrGA/RP/OGF, by function; NaN if both are zero."""
    means = by_function(cells, "mean").reindex(columns=list(GAS))
    errors = means.sub([optima[name] for name in means.index], axis=0).clip(lower=0)
    return errors[ORIGINAL] / errors[PROPOSED]


def pruning_claim(cost: pd.DataFrame, timings: pd.DataFrame) -> Claim:
    """Claim 7: A1 against the same tree built in full, at the largest archive measured."""

    def smaller(statement: str, table: pd.DataFrame, column: str, unit: str, form: str) -> Part:
        archive = table["archive"].max()
        medians = table[table["archive"] == archive].groupby("method")[column].median()
        a1, full = medians["a1"], medians["full"]
        figure = f"{a1:{form}} {unit} against {full:{form}} at {archive:,} points"
        return Part(statement, bool(a1 < full), figure)

    timings = timings.assign(milliseconds=1000 * timings["seconds"])
    size = smaller("the tree is smaller", cost, "nodes", "nodes", ",.0f")
    return Claim(7, (size, smaller("it is built faster", timings, "milliseconds", "ms", ".3g")))


def _count(what: str, stated: int, found: int) -> Part:
    holds = bool(abs(found - stated) <= COUNT_TOLERANCE)
    return Part(f"{what} on {stated}", holds, f"{what} on {found}", holds and bool(found != stated))


def _wins(compared: pd.DataFrame) -> list[Part]:
    wins = compared[compared["lower_mean"]]
    level, stated = max(claimed.WINS_BY_CONFIDENCE.items())
    sure = int((wins["confidence"] == f"{level:g}").sum())
    return [_count("better", claimed.WINS, len(wins)), _count(f"at {level:g}%", stated, sure)]


def _factors(gain: "pd.Series[float]") -> list[Part]:
    large = gain >= claimed.FACTOR
    what = f"factor {claimed.FACTOR} on"
    return [Part(f"{what} some", bool(large.any()), f"{what} {large.sum()}")] + [
        Part(f"{what} {name}", bool(large[name]), f"factor {_factor(gain[name])} on {name}")
        for name in claimed.FACTOR_EXAMPLES
    ]


def _factor(value: float) -> str:
    """Cut, not rounded, so that a factor just short of 100 never reads as 100."""
    return f"{np.floor(value):,.0f}" if value >= 10 else f"{value:.2g}"


def _places(rank: "pd.Series[float]", stated: dict[str, int]) -> list[Part]:
    return [_count(place, n, rank.isin(PLACES[place]).sum()) for place, n in stated.items()]


def _proposed_places(table: pd.DataFrame) -> list[Part]:
    worst, limit = table[PROPOSED].max(), claimed.PROPOSED_WORST_RANK
    never = Part(f"worst rank at most {limit}", bool(worst <= limit), f"worst rank {worst:.0f}")
    return [*_places(table[PROPOSED], claimed.PROPOSED_PLACES), never]


def _cma_es_places(table: pd.DataFrame) -> list[Part]:
    return _places(table["cma-es"], claimed.CMA_ES_PLACES)


def _mean_rank(table: pd.DataFrame) -> list[Part]:
    mean, low, high = table.mean(), table.min(), table.max()
    width, gap = high - low, float(abs(mean[PROPOSED] - claimed.MEAN_RANK))
    rival, steadiest = (str(series.drop(PROPOSED).idxmin()) for series in (mean, width))
    return [
        Part(
            "the best mean rank",
            bool(mean[PROPOSED] <= mean[rival]),
            f"{mean[PROPOSED]:.2f}, {NAMES[rival]} {mean[rival]:.2f}",
        ),
        Part(
            f"mean rank {claimed.MEAN_RANK}",
            gap <= RANK_TOLERANCE,
            f"mean rank {mean[PROPOSED]:.3f}",
            round(gap, 3) > 0 and gap <= RANK_TOLERANCE,
        ),
        Part(
            "the narrowest range of ranks",
            bool(width[PROPOSED] <= width[steadiest]),
            f"ranks {low[PROPOSED]:.0f}-{high[PROPOSED]:.0f}, "
            f"{NAMES[steadiest]} {low[steadiest]:.0f}-{high[steadiest]:.0f}",
        ),
    ]
