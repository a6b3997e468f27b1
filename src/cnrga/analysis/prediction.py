"""Do the readings give printed means that had no part in them, better than a rival forecast does?

The rivals are the cheap ways to the same score. Some even read the table that is to be predicted.
"""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any, NamedTuple

import pandas as pd
import scipy

from cnrga.analysis.study_findings import StudyFindings
from cnrga.analysis.summaries import CELL, cells_of, summarise
from cnrga.analysis.verdicts import FACTOR, error_range, factors
from cnrga.published.results import (
    BASELINES,
    CMA_ES,
    HELD_OUT_DIMENSION,
    printed,
    printed_further,
    printed_held_out,
)
from cnrga.record.reader import Record
from cnrga.terms import CONTROL, FURTHER, PREDICTIONS, SMALLER

STATED, INFERRED = SMALLER
TOLERANCES = FACTOR, 1.25
READING = "inferred"  # The forecast that is on trial.
UNSEEN = tuple(name for name in BASELINES if name != CMA_ES)  # Their readings saw no further mean.
SEEN_FOR_CMA_ES = ("f21", "f23")
RESCALINGS = (1, 0.75, 0.5)  # None, the ratio of the dimensions, and the best in hindsight.


class Hits(NamedTuple):
    means: int
    reading: int
    stated: int
    rival: int  # With the best rival of each algorithm.


@dataclass(frozen=True)
class Prediction:
    cells: pd.DataFrame  # The verdicts of the study with inferred settings, indexed by CELL.
    forecasts: pd.DataFrame  # The same rows, with a column of means for each forecast.

    @property
    def algorithms(self) -> list[str]:
        return [name for name in BASELINES if name in self.cells.index.unique("algorithm")]

    def passed(self, tolerance: float) -> pd.DataFrame:
        least, most = error_range(self.cells["printed_error"], self.cells["unit"], tolerance)
        errors = self.forecasts.sub(self.cells["optimum"], axis=0)
        return errors.ge(least, axis=0) & errors.le(most, axis=0)

    def counts(self, tolerance: float) -> pd.DataFrame:
        """Algorithms by forecasts."""
        return self.passed(tolerance).groupby("algorithm").sum().reindex(self.algorithms)

    def best_rival(self, algorithm: str, tolerance: float) -> str:
        return str(self.counts(tolerance).drop(columns=READING).T[algorithm].idxmax())

    def score(self, algorithms: Collection[str], tolerance: float) -> Hits:
        counts = self.counts(tolerance).reindex(list(algorithms), fill_value=0)
        means = self.cells.index.isin(algorithms, "algorithm").sum()
        rival = counts.drop(columns=READING).max(axis=1).sum()
        return Hits(*map(int, (means, counts[READING].sum(), counts["stated"].sum(), rival)))

    def is_confirmed(self, algorithms: Collection[str]) -> bool:
        scores = (self.score(algorithms, tolerance) for tolerance in TOLERANCES)
        return all(score.reading > score.rival for score in scores)

    @property
    def confirmed(self) -> list[str]:
        return [name for name in UNSEEN if self.is_confirmed([name])]

    def p(self, algorithm: str, tolerance: float) -> float:
        """McNemar's exact test of the reading against its best rival, two-sided."""
        passed = self.passed(tolerance).xs(algorithm, level="algorithm")
        ours, theirs = passed[READING], passed[self.best_rival(algorithm, tolerance)]
        wins, differences = int((ours & ~theirs).sum()), int((ours != theirs).sum())
        return float(scipy.stats.binomtest(wins, differences).pvalue) if differences else 1.0


def on_further(record: Record) -> Prediction | None:
    """On f20 to f34."""
    paper = printed_further()
    seen = (paper["algorithm"] == CMA_ES) & paper["function"].isin(SEEN_FOR_CMA_ES)
    stated, inferred = (StudyFindings.of_record(record, name, paper[~seen]) for name in FURTHER)
    if stated.cells.empty or inferred.cells.empty:
        return None
    cells = inferred.cells.set_index(CELL)
    forecasts = _own_and_others(cells, stated, inferred, paper)
    fitted = cells.index.get_level_values("algorithm").map(_fitted_factors(record)).to_numpy(float)
    forecasts["fitted"] = cells["optimum"] + fitted * (forecasts["stated"] - cells["optimum"])
    return Prediction(cells, forecasts)


def with_fewer_variables(record: Record) -> Prediction | None:
    """On the paper's functions with 30 variables."""
    from cnrga.functions import get_problem  # It loads numba, which no other finding needs.

    found = studies(record, SMALLER)
    if len(found) < len(SMALLER):
        return None
    cells = found[INFERRED].cells.set_index(CELL)
    forecasts = _own_and_others(cells, found[STATED], found[INFERRED], printed_held_out())
    suites = cells_of(record, INFERRED).set_index(CELL)["suite"].reindex(cells.index)
    functions = cells.index.get_level_values("function")
    optima = [get_problem(*names).optimum for names in zip(functions, suites, strict=True)]
    errors = printed().set_index(CELL)["mean"].reindex(cells.index) - optima
    for factor in RESCALINGS:
        forecasts[f"rescaled:{factor}"] = cells["optimum"] + factor * errors
    return Prediction(cells, forecasts)


def printed_for(study: str) -> pd.DataFrame:
    """The means of the later article that one of PREDICTIONS is to give."""
    return printed_further() if study in FURTHER else printed_held_out()


def studies(record: Record, names: Collection[str] = PREDICTIONS) -> dict[str, StudyFindings]:
    """Those of the named ones that have runs for a printed mean."""
    found = {}
    for name in names:
        cells, paper = cells_of(record, name), printed_for(name)
        if name in SMALLER:  # A user's config may give them another dimension.
            functions = cells.loc[cells["dimension"] == HELD_OUT_DIMENSION, "function"]
            paper = paper[paper["function"].isin(functions)]
        found[name] = StudyFindings.of_record(record, name, paper)
    return {name: study for name, study in found.items() if len(study.cells)}


def _own_and_others(
    cells: pd.DataFrame, stated: StudyFindings, inferred: StudyFindings, paper: pd.DataFrame
) -> pd.DataFrame:
    """An algorithm's runs, uniform sampling, and every other's printed means and reading."""
    functions, algorithms = (cells.index.get_level_values(name) for name in CELL)

    def of_others(means: pd.DataFrame) -> pd.DataFrame:
        table = means.pivot(index="function", columns="algorithm", values="mean")
        table = table.reindex(functions).set_axis(cells.index)
        return table.mask(algorithms.to_numpy()[:, None] == table.columns.to_numpy())

    own = {READING: cells["mean"], "stated": stated.cells.set_index(CELL)["mean"]}
    printed_means, runs = of_others(paper), of_others(summarise(inferred.runs))
    others = printed_means.add_prefix("printed:").join(runs.add_prefix("runs:"))
    others = others.rename(columns={f"runs:{CONTROL}": CONTROL})
    return pd.DataFrame(own, cells.index).join(others).assign(median=printed_means.median(axis=1))


def _fitted_factors(record: Record) -> dict[Any, float]:
    """For each algorithm, the printed error over that of `fair`: the median over f1 to f19."""
    cells = StudyFindings.of_record(record, "fair").cells
    return (1 / factors(cells)).groupby(cells["algorithm"]).median().to_dict()
