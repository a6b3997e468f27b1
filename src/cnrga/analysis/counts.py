"""How many printed means a study reproduces, beside the null model: what wrong algorithms get."""

import math
from collections.abc import Mapping
from itertools import permutations
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import scipy

from cnrga.analysis.readings import HELD_OUT, role
from cnrga.analysis.summaries import CELL, Optima, optimum_column, summarise
from cnrga.analysis.verdicts import FACTOR, MATCHES, as_reference, error_range, judge
from cnrga.published.results import GAS, NAMES, PLANAR
from cnrga.terms import CONTROL

RELABELLINGS = np.array(list(permutations(range(len(NAMES)))))


class NullCounts(NamedTuple):
    """Counts of reproduced means. One is NaN if the runs that it needs are missing."""

    mean: float  # When each printed mean meets another of the paper's algorithms, on average.
    best: float  # Under the best relabelling that leaves no algorithm its own name.
    random: float  # When uniform sampling stands in for every algorithm.
    p: float  # The share of all relabellings, the right one included, that reach the true count.


class Count(NamedTuple):
    judged: int
    reproduced: int
    matches: int
    by_chance: NullCounts


def count(cells: pd.DataFrame, pairs: pd.DataFrame) -> Count:
    """Of judged cells, with the `crossed` pairs of their study."""
    matches = int((cells["verdict"] == MATCHES).sum())
    return Count(len(cells), int(cells["reproduced"].sum()), matches, by_chance(pairs, cells))


def groups(cells: pd.DataFrame, config: Mapping[str, Any]) -> dict[str, pd.DataFrame]:
    """One study's judged cells by group. `config` says which chose a reading."""
    early = cells[cells["year"] == 2010]
    roles = [role(config, *names) for names in early[CELL].itertuples(index=False)]
    held_out = pd.Series(roles, early.index, dtype=object) == HELD_OUT
    return {
        "all": early,
        **{name: early[early["algorithm"] == name] for name in GAS},
        "baselines": early[~early["algorithm"].isin(GAS)],
        "fitted": early[~held_out],
        "held_out": early[held_out],
        "later": cells[cells["year"] == 2011],
    }


def crossed(runs: pd.DataFrame, optima: Optima, paper: pd.DataFrame | None = None) -> pd.DataFrame:
    """Every printed mean against each algorithm's runs on its function.

    Columns: function, algorithm (the printed one), ours, reproduced.
    """
    ours = summarise(runs).rename(columns={"algorithm": "ours"})
    pairs = as_reference(paper).merge(ours[ours["ours"].isin([*NAMES, CONTROL])], on="function")
    return judge(pairs.assign(optimum=optimum_column(pairs, optima)))[[*CELL, "ours", "reproduced"]]


def deviations(
    runs: pd.DataFrame, optima: Optima, paper: pd.DataFrame, squared: bool = False
) -> pd.DataFrame:
    """Every printed standard deviation with 40 variables against each algorithm's runs.

    No setting was chosen by these. Besides function, algorithm and ours, the columns say whether
    ours is within a factor of two: `sd`, and `ratio` for the deviation over the mean error, which
    is NaN where the printed digits cannot show it. `squared` takes the printed ones for roots.
    """
    ours = summarise(runs).rename(columns={"algorithm": "ours"})
    printed = as_reference(paper[paper["sd"].notna() & ~paper["function"].isin(PLANAR)])
    pairs = printed.merge(ours[ours["ours"].isin(NAMES)], on="function")
    theirs, unit, optimum = pairs["printed_sd"], pairs["sd_unit"], optimum_column(pairs, optima)
    if squared:
        theirs, unit = theirs**2, (2 * theirs + unit) * unit
    error, printed_error = pairs["mean"] - optimum, pairs["printed_mean"] - optimum
    ratios = (pairs["sd"] / error) / (theirs / printed_error)
    is_shown = (theirs > unit) & (printed_error > pairs["unit"])
    return pairs[[*CELL, "ours"]].assign(
        sd=pairs["sd"].between(*error_range(theirs, unit, FACTOR)).astype(float),
        ratio=ratios.between(1 / FACTOR, FACTOR).astype(float).where(is_shown),
    )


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
        _permutation_test(table[list(NAMES)].groupby(names).agg(_total)),
    )


def _total(column: "pd.Series[float]") -> float:
    """NaN if any is. pandas 2.2 cannot keep NaN in the sum of a group."""
    return float(column.to_numpy().sum())


def _permutation_test(counts: pd.DataFrame) -> float:
    """`counts` has a row for each printed algorithm, and a column for each of ours."""
    square = counts.reindex(list(NAMES), fill_value=0).to_numpy(float)
    if counts.empty or np.isnan(square).any():
        return math.nan
    totals = square[np.arange(len(NAMES)), RELABELLINGS].sum(axis=1)
    return float((totals >= square.trace()).mean())


def _best_relabelling(counts: pd.DataFrame) -> float:
    """`counts` has a row for each printed algorithm, and −∞ where a pairing is barred."""
    gains = counts.to_numpy(float)
    try:
        return float(gains[scipy.optimize.linear_sum_assignment(gains, maximize=True)].sum())
    except ValueError:  # Too few algorithms have runs.
        return math.nan
