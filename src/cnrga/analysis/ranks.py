"""Ranks of the algorithms by their mean result, where cNrGA/RP/OGF stands, and how surely."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np
import pandas as pd
import scipy

from cnrga.analysis.effects import Comparison, Effect, mean, of_study, panel, step
from cnrga.analysis.significance import comparisons, holm
from cnrga.analysis.summaries import CELL, FLOOR, by_function, of_paper, runs_of, summarise
from cnrga.published.results import NAMES, PROPOSED
from cnrga.record.reader import Record
from cnrga.support.arrays import Floats
from cnrga.terms import CONTROL

DECIMALS, RESAMPLES = 3, 10_000
COARSE_FLOOR = 10.0**-DECIMALS  # An error that the paper's tables can just show.


def ranks(cells: pd.DataFrame, ties: Literal["min", "average"] = "min") -> pd.DataFrame:
    """Functions by algorithms, from the cells' `mean` rounded to the paper's three decimals.

    The control is not ranked, and a function that some algorithm lacks is left out.
    """
    ranked = cells[cells["algorithm"] != CONTROL]
    complete = ranked.groupby("function")["algorithm"].transform("size")
    means = by_function(ranked[complete == ranked["algorithm"].nunique()], "mean")
    return pd.DataFrame(ranks_along(means.to_numpy(dtype=float), ties), means.index, means.columns)


def medians_of(runs: pd.DataFrame) -> pd.DataFrame:
    """Cells for `ranks`, with each one's median in place of its mean."""
    return runs.groupby(CELL, sort=False)["best"].median().reset_index(name="mean")


def ranks_along(means: Floats, ties: Literal["min", "average"] = "min") -> Floats:
    """Along the last axis."""
    rounded = np.where(np.isnan(means), np.inf, means).round(DECIMALS)
    return np.asarray(scipy.stats.rankdata(rounded, method=ties, axis=-1), dtype=float)


@dataclass(frozen=True)
class Ranking:
    """The order of the algorithms by their mean rank, and where cNrGA/RP/OGF is in it."""

    table: pd.DataFrame  # The `ranks`.

    @property
    def means(self) -> "pd.Series[float]":
        return self.table.mean()

    @property
    def leaders(self) -> list[str]:
        return list(self.means.index[self.means == self.means.min()])

    @property
    def place(self) -> int:
        return 1 + int((self.means < self.means[PROPOSED]).sum())

    def chance_of_first(self, rng: np.random.Generator) -> float:
        """The share of resamples of the functions in which no other has a better mean rank."""
        table = self.table.to_numpy()
        means = table[rng.integers(len(table), size=(RESAMPLES, len(table)))].mean(axis=1)
        ours = means[:, list(self.table.columns).index(PROPOSED)]
        return float((ours <= means.min(axis=1)).mean())

    @property
    def rival(self) -> str:
        """The best of the others."""
        return str(self.means.drop(PROPOSED).idxmin())


def mean_ranks(table: pd.DataFrame) -> dict[str, Effect]:
    """From a table of `ranks`, each with its t interval over the functions."""
    return {name: mean(table[name].to_numpy()) for name in table.columns}


def leads(record: Record, study: str, floor: float = FLOOR) -> dict[str, Comparison]:
    """Each of the paper's other algorithms against cNrGA/RP/OGF, as variants are compared."""
    if (runs := panel(record, of_study(study, NAMES))) is None:
        return {}
    others = {name: step(PROPOSED, name) for name in NAMES if name != PROPOSED}
    return runs.with_floor(floor).compare(others)


def sign_tests(compared: dict[str, Comparison]) -> dict[str, float]:
    """The p of each of the `leads` if only its side counts on a function, corrected by Holm."""
    sides = (
        [e.value > 0 for e in each.by_function.values() if e.value] for each in compared.values()
    )
    p = [scipy.stats.binomtest(sum(ahead), len(ahead)).pvalue if ahead else 1 for ahead in sides]
    return dict(zip(compared, holm(p).tolist(), strict=True))


def leads_by_ranks(cells: pd.DataFrame) -> "pd.Series[float]":
    """For each algorithm whose mean rank is ahead of cNrGA/RP/OGF's, the p of that lead.

    It is the comparison after Friedman's test that Demšar (2006) describes: two-sided, on the
    middle ranks of ties, and corrected by Holm over all the other algorithms.
    """
    table = ranks(cells, ties="average")
    functions, algorithms = table.shape
    spread = np.sqrt(algorithms * (algorithms + 1) / (6 * functions))
    z = (table.mean().drop(PROPOSED) - table[PROPOSED].mean()) / spread
    p: pd.Series[float] = pd.Series(holm(2 * scipy.stats.norm.sf(z.abs())), z.index)[z < 0]
    return p


def leads_by_test(record: Record, study: str) -> dict[str, dict[str, float]]:
    """By five usual tests, the p of each algorithm that is ahead of cNrGA/RP/OGF."""

    def by_t_test(compared: dict[str, Comparison]) -> dict[str, float]:
        return {name: each.overall.p for name, each in compared.items() if each.overall.value > 0}

    def by_ranks(cells: pd.DataFrame) -> dict[str, float]:
        return {str(name): p for name, p in leads_by_ranks(cells).items()}

    runs, compared = of_paper(runs_of(record, study)), leads(record, study)
    signs = sign_tests(compared)
    return {
        "ratio": by_t_test(compared),
        "coarse": by_t_test(leads(record, study, COARSE_FLOOR)),
        "sign": {name: p for name, p in signs.items() if compared[name].median > 0},
        "means": by_ranks(summarise(runs)),
        "medians": by_ranks(medians_of(runs)),
    }


class Duel(NamedTuple):
    """On how many functions cNrGA/RP/OGF is significantly better, neither, and worse."""

    win: int
    tie: int
    loss: int


@dataclass
class Standing:
    """Where cNrGA/RP/OGF stands among the algorithms of these runs."""

    runs: pd.DataFrame

    @cached_property
    def ranking(self) -> Ranking:
        return Ranking(ranks(summarise(self.runs)))

    @cached_property
    def comparisons(self) -> pd.DataFrame:
        return comparisons(self.runs)

    def lower_means(self, rival: str) -> int:
        """On how many functions cNrGA/RP/OGF has a lower mean, significantly or not."""
        return int(self.comparisons.loc[self.comparisons["algorithm"] == rival, "lower_mean"].sum())

    def duel(self, rival: str) -> Duel:
        outcomes = self.comparisons.loc[self.comparisons["algorithm"] == rival, "outcome"]
        return Duel(*(int((outcomes == outcome).sum()) for outcome in Duel._fields))
