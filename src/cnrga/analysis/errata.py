"""Checks of the printed numbers: against each other, the paper's ranks, and uniform sampling."""

from typing import NamedTuple

import numpy as np
import pandas as pd
import scipy

from cnrga.analysis.claims import PLACES
from cnrga.analysis.ranks import Ranking, ranks
from cnrga.analysis.significance import confidence
from cnrga.analysis.summaries import CELL, of_paper, runs_of, summarise
from cnrga.published import claimed
from cnrga.published.results import (
    CMA_ES,
    FUNCTIONS,
    GAS,
    PLANAR,
    PROPOSED,
    RUNS,
    SWARMS,
    TABLES,
    printed,
)
from cnrga.questions.variants import RP_OGF
from cnrga.record.reader import Record
from cnrga.terms import ABLATION, CONTROL

WORST = "worst rank"
STATED = {
    **{(PROPOSED, place): count for place, count in claimed.PROPOSED_PLACES.items()},
    (PROPOSED, WORST): claimed.PROPOSED_WORST_RANK,
    **{(CMA_ES, place): count for place, count in claimed.CMA_ES_PLACES.items()},
}


def tabulated() -> pd.DataFrame:
    """The printed rows of Tables 3 and 4."""
    paper = printed()
    return paper[paper["function"].isin(TABLES[3] + TABLES[4])]


def recomputed_levels() -> pd.DataFrame:
    """The rows that print a confidence, with the level that their own digits give."""
    paper = tabulated()
    proposed = paper.loc[paper["algorithm"] == PROPOSED, ["function", "mean", "sd"]]
    rows = paper[paper["confidence"] != ""].merge(proposed, on="function", suffixes=("", "_rp"))
    samples = rows[["mean", "sd", "mean_rp", "sd_rp"]].to_numpy()
    levels = [confidence((m, s, RUNS), (m_rp, s_rp, RUNS)) for m, s, m_rp, s_rp in samples]
    return rows.assign(recomputed=levels, follows=rows["confidence"] == levels)


def misplaced_bold() -> pd.DataFrame:
    """The rows that are bold but not best at three decimals, or best but not bold."""
    paper = tabulated()
    rank = ranks(paper).melt(ignore_index=False, value_name="rank").reset_index()
    rows = paper.merge(rank, on=CELL)
    return rows[rows["bold"] != (rows["rank"] == 1)]


def least_rank_sum(worst: int) -> int:
    """The least sum of cNrGA/RP/OGF's ranks that its stated places allow, if one is `worst`."""
    first, second, top = claimed.PROPOSED_PLACES.values()
    return first + 2 * second + 3 * (top - first - second) + 4 * (len(FUNCTIONS) - top - 1) + worst


def deviation_slopes() -> tuple[float, float]:
    """The slope of log deviation on log mean in Table 4: for the two swarms, and for the rest.

    A spread in proportion to the mean gives 1, and its square root gives 1/2.
    """
    paper = tabulated()
    rows = paper[paper["function"].isin(TABLES[4]) & (paper["sd"] > 0)]
    swarm = rows["algorithm"].isin(SWARMS)
    swarms, rest = (
        float(scipy.stats.linregress(np.log(part["mean"]), np.log(part["sd"])).slope)
        for part in (rows[swarm], rows[~swarm])
    )
    return swarms, rest


def against_control(runs: pd.DataFrame) -> pd.DataFrame:
    """The baselines' printed rows of 2010, with the control's mean and whether they are `worse`."""
    control = summarise(runs[runs["algorithm"] == CONTROL]).rename(columns={"mean": "control"})
    paper = printed()
    baselines = paper[(paper["year"] == 2010) & ~paper["algorithm"].isin(GAS)]
    rows = baselines.merge(control[["function", "control"]], on="function")
    return rows.assign(worse=rows["mean"] - rows["unit"] > rows["control"])


class Recount(NamedTuple):
    counts: dict[tuple[str, str], int]  # With the keys of STATED.
    mean_rank: float
    place_with_40_variables: int

    @property
    def agreeing(self) -> int:
        return sum(self.counts[key] == stated for key, stated in STATED.items())


def recounts(record: Record) -> dict[str, Recount]:
    """Do the paper's eight counts of ranks follow from its own means? Empty if runs lack.

    Those of the GAs on f2 to f7 are printed nowhere. Our cNrGA/RP/OGF fills its gaps first, and
    then each wrong variant.
    """
    ours = summarise(of_paper(runs_of(record, "as-run"), GAS))
    if len(ours) < len(GAS) * len(FUNCTIONS):
        return {}
    variants = summarise(runs_of(record, ABLATION))
    fillings = {PROPOSED: ours} | {
        str(name): pd.concat([means.assign(algorithm=PROPOSED), ours])
        for name, means in variants.groupby("algorithm", sort=False)
        if name != RP_OGF
    }
    tables = {
        name: ranks(of_paper(pd.concat([printed(), means]).drop_duplicates(CELL)))
        for name, means in fillings.items()
    }
    return {name: recount(table) for name, table in tables.items()}


def recount(table: pd.DataFrame) -> Recount:
    """From a table of ranks."""
    counts = {
        (name, place): int(
            table[name].max() if place == WORST else table[name].isin(PLACES[place]).sum()
        )
        for name, place in STATED
    }
    high = Ranking(table.drop(index=list(PLANAR), errors="ignore"))
    return Recount(counts, float(table[PROPOSED].mean()), high.place)
