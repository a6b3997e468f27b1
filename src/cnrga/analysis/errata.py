"""Checks of the printed numbers: against each other, and against uniform random sampling."""

import numpy as np
import pandas as pd
from scipy import stats

from cnrga.analysis.ranks import ranks
from cnrga.analysis.significance import confidence
from cnrga.analysis.summaries import CELL, CONTROL, summarise
from cnrga.published import claimed
from cnrga.published.results import FUNCTIONS, GAS, PROPOSED, RUNS, SWARMS, TABLES, printed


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


def mean_rank_is_impossible() -> bool:
    """Whether the stated mean rank is lower than the stated places allow."""
    least = least_rank_sum(claimed.PROPOSED_WORST_RANK) / len(FUNCTIONS)
    return round(least, 3) > claimed.MEAN_RANK


def swarms_print_roots() -> bool:
    swarms, rest = deviation_slopes()
    return abs(swarms - 0.5) < 0.1 and abs(rest - 1) < 0.1


def deviation_slopes() -> tuple[float, float]:
    """The slope of log deviation on log mean in Table 4: for the two swarms, and for the rest.

    A spread in proportion to the mean gives 1, and its square root gives 1/2.
    """
    paper = tabulated()
    rows = paper[paper["function"].isin(TABLES[4]) & (paper["sd"] > 0)]
    swarm = rows["algorithm"].isin(SWARMS)
    swarms, rest = (
        float(stats.linregress(np.log(part["mean"]), np.log(part["sd"])).slope)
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
