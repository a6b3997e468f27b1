"""The paper's t-test confidence, and a rank test with Holm's correction and an effect size."""

import math
from typing import Any

import numpy as np
import pandas as pd
import scipy
from numpy.typing import ArrayLike

from cnrga.analysis.rounding import with_ties
from cnrga.analysis.summaries import CELL, summarise
from cnrga.published.results import PROPOSED
from cnrga.support.arrays import Floats, Integers

ALPHA = 0.05
LEVELS = (75.0, 80.0, 85.0, 90.0, 95.0, 97.5, 99.0, 99.5, 99.75, 99.9, 99.95)
BELOW_ALL_LEVELS = "<50"
MOST_FOR_EXACT_TEST, MOST_WITH_TIES = 60, 16  # Runs of both algorithms together.

Sample = tuple[float, float, int]  # A mean, a standard deviation and a number of runs.


def holm(pvalues: ArrayLike) -> Floats:
    """Holm's adjusted p-values, in the order given. A NaN stays, and is no member of the family."""
    raw = np.asarray(pvalues, dtype=float)
    order = np.argsort(raw)[: np.count_nonzero(~np.isnan(raw))]
    adjusted = np.full(len(raw), np.nan)
    adjusted[order] = np.maximum.accumulate(raw[order] * np.arange(len(order), 0, -1)).clip(max=1)
    return adjusted


def confidence(first: Sample, second: Sample) -> str:
    """The level that the paper would print, in percent; empty if there is no t-test.

    The paper names no details. Its figures fit one tail of Student's |t|, whichever side is
    better, given as the highest of LEVELS that is passed.
    """
    if not all(map(math.isfinite, (*first, *second))) or min(first[2], second[2]) < 2:
        return ""
    if first[0] == second[0]:
        return BELOW_ALL_LEVELS
    with np.errstate(divide="ignore", over="ignore"):
        tail = float(scipy.stats.ttest_ind_from_stats(*first, *second).pvalue) / 2
    passed = [level for level in LEVELS if 100 * (1 - tail) >= level]
    return f"{passed[-1]:g}" if passed else BELOW_ALL_LEVELS


def rank_test(first: Floats, second: Floats) -> tuple[float, float]:
    """Mann and Whitney's two-sided p, and Vargha and Delaney's A: the chance that first is less."""
    if np.all((both := np.concatenate([first, second])) == first[0]):
        return 1.0, 0.5
    # SciPy's default is the normal approximation with any ties, and otherwise from nine runs on.
    method: Any = "asymptotic"
    if len(np.unique(both)) == len(both) <= MOST_FOR_EXACT_TEST:
        method = "exact"
    elif len(both) <= MOST_WITH_TIES and min(len(first), len(second)) > 1:
        method = scipy.stats.PermutationMethod(n_resamples=2 ** len(both))
    result = scipy.stats.mannwhitneyu(second, first, method=method)
    return float(result.pvalue), float(result.statistic) / (len(first) * len(second))


def corrected_sides(p: ArrayLike, effects: ArrayLike) -> tuple[Floats, Integers]:
    """For a family of `rank_test`s: Holm's p, and 1 or -1 where first is surely less or more."""
    corrected = holm(p)
    return corrected, np.where(corrected < ALPHA, np.where(np.greater(effects, 0.5), 1, -1), 0)


def friedman_p(ranks: Floats) -> float:
    """From the middle ranks, (functions, algorithms). It is 1 if all tie."""
    all_tie = (ranks == ranks[:, :1]).all()
    return 1.0 if all_tie else float(scipy.stats.friedmanchisquare(*ranks.T).pvalue)


def comparisons(runs: pd.DataFrame) -> pd.DataFrame:
    """Every other algorithm of one study against cNrGA/RP/OGF, function by function.

    Columns: function, algorithm, lower_mean (cNrGA/RP/OGF has the lower mean), confidence, effect
    (the chance that its run beats the other's), p (by Holm over all rows) and outcome: "win", "tie"
    or "loss" for cNrGA/RP/OGF by the rank test.
    """
    tied = runs.assign(best=runs.groupby("function")["best"].transform(with_ties))
    best = {cell: values.to_numpy() for cell, values in tied.groupby(CELL, sort=False)["best"]}
    columns = summarise(runs)[[*CELL, "mean", "sd", "runs"]].itertuples(index=False, name=None)
    samples = {(function, name): (mean, sd, n) for function, name, mean, sd, n in columns}
    rows = []
    for cell, theirs in samples.items():
        proposed = (cell[0], PROPOSED)
        if cell != proposed and proposed in samples:
            ours = samples[proposed]
            test = rank_test(best[proposed], best[cell])
            rows.append((*cell, ours[0] < theirs[0], confidence(ours, theirs), *test))
    table = pd.DataFrame(rows, columns=[*CELL, "lower_mean", "confidence", "p", "effect"])
    p, sides = corrected_sides(table["p"], table["effect"])
    return table.assign(p=p, outcome=np.array(["loss", "tie", "win"])[sides + 1])
