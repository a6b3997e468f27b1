"""What the verdict rule gives to wrong algorithms: the yardstick for every count of verdicts."""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.optimize import linear_sum_assignment

from cnrga.analysis.summaries import CELL, CONTROL, summarise
from cnrga.analysis.verdicts import judge
from cnrga.published.results import NAMES, printed


class NullCounts(NamedTuple):
    """Counts of reproduced means. One is NaN if the runs that it needs are missing."""

    mean: float  # When each printed mean meets another of the paper's algorithms, on average.
    best: float  # Under the best relabelling that leaves no algorithm its own name.
    random: float  # When uniform sampling stands in for every algorithm.


def crossed(
    runs: pd.DataFrame, optima: Mapping[str, float], paper: pd.DataFrame | None = None
) -> pd.DataFrame:
    """Every printed mean against each algorithm's runs on its function.

    Columns: function, algorithm (the printed one), ours, reproduced.
    """
    ours = summarise(runs).rename(columns={"algorithm": "ours"})
    theirs = printed() if paper is None else paper
    theirs = theirs.rename(columns={"mean": "printed_mean", "sd": "printed_sd"})
    pairs = theirs.merge(ours[ours["ours"].isin([*NAMES, CONTROL])], on="function")
    optimum = np.array([optima[name] for name in pairs["function"]], float)
    return judge(pairs.assign(optimum=optimum))[[*CELL, "ours", "reproduced"]]


def by_chance(pairs: pd.DataFrame, cells: pd.DataFrame) -> NullCounts:
    """The yardstick for a count over these cells, from the study's `crossed` pairs."""
    passed = pairs.pivot(index=CELL, columns="ours", values="reproduced").astype(float)
    table = passed.reindex(pd.MultiIndex.from_frame(cells[CELL]), columns=[*NAMES, CONTROL])
    names = table.index.get_level_values("algorithm")
    wrong = table[list(NAMES)].mask(names.to_numpy()[:, None] == np.array(list(NAMES)))
    return NullCounts(
        float(wrong.mean(axis=1).sum(skipna=False)),
        _best_relabelling(wrong.fillna(-np.inf).groupby(names).sum()),
        float(table[CONTROL].sum(skipna=False)),
    )


def _best_relabelling(counts: pd.DataFrame) -> float:
    """`counts` has a row for each printed algorithm, and −∞ where a pairing is barred."""
    gains = counts.to_numpy(float)
    try:
        return float(gains[linear_sum_assignment(gains, maximize=True)].sum())
    except ValueError:  # Too few algorithms have runs.
        return math.nan
