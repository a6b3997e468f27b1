"""All that follows from the runs of one study."""

from collections.abc import Collection
from dataclasses import dataclass, field
from functools import cached_property
from typing import Self

import pandas as pd

from cnrga.analysis.claims import Claim, study_claims
from cnrga.analysis.counts import Count, count, crossed
from cnrga.analysis.ranks import Ranking, Standing, ranks
from cnrga.analysis.significance import comparisons
from cnrga.analysis.summaries import (
    CELL,
    Optima,
    departed,
    of_paper,
    optima_of,
    optimum_column,
    own_versions,
    runs_of,
    summarise,
    without,
)
from cnrga.analysis.verdicts import verdicts
from cnrga.published.results import BASELINES, FUNCTIONS, GAS, NAMES, PROPOSED, printed
from cnrga.record.reader import Record
from cnrga.support.arrays import Booleans, Floats
from cnrga.terms import CONTROL

ROUNDING = 1e-3  # The paper prints three decimals; a run may lie that far below an optimum.


@dataclass
class StudyFindings:
    name: str
    runs: pd.DataFrame  # function, algorithm, best
    optima: Optima
    paper: pd.DataFrame = field(default_factory=printed)  # The printed means to compare with.
    own_versions: Collection[tuple[str, str]] = ()  # See `summaries.own_versions`.
    departed: Collection[tuple[str, str]] = ()  # See `summaries.departed`.

    @classmethod
    def of_record(cls, record: Record, name: str, paper: pd.DataFrame | None = None) -> Self:
        runs, optima = runs_of(record, name), optima_of(record, name)
        paper = printed() if paper is None else paper
        return cls(name, runs, optima, paper, own_versions(record, name), departed(record, name))

    @cached_property
    def judged_runs(self) -> pd.DataFrame:
        return without(self.runs, self.departed)

    @cached_property
    def cells(self) -> pd.DataFrame:
        """The verdict on each printed mean that has runs."""
        return verdicts(self.judged_runs, self.optima, self.paper).assign(study=self.name)

    @cached_property
    def pairs(self) -> pd.DataFrame:
        """Whether each algorithm's runs would reproduce each printed mean, the wrong ones too."""
        return crossed(self.judged_runs, self.optima, self.paper)

    def select(
        self,
        algorithms: Collection[str] = tuple(NAMES),
        functions: Collection[str] = FUNCTIONS,
        year: int = 2010,
    ) -> pd.DataFrame:
        cells = self.cells[self.cells["year"] == year]
        return cells[cells["algorithm"].isin(algorithms) & cells["function"].isin(functions)]

    def count(self, cells: pd.DataFrame) -> Count:
        return count(cells, self.pairs)

    @cached_property
    def claims(self) -> list[Claim]:
        return study_claims(self.judged_runs, self.optima, self.name, self.other_rankings.values())

    @cached_property
    def standing(self) -> Standing | None:
        """The paper's contest, if all its cells have runs. What a user adds has no part in it."""
        if len(summarise(of_paper(self.judged_runs))) < len(FUNCTIONS) * len(NAMES):
            return None
        return Standing(of_paper(self.runs, algorithms=[*NAMES, CONTROL]))

    @cached_property
    def other_rankings(self) -> dict[str, Ranking]:
        """Where an algorithm left the box or had its own functions: the rankings that avoid this.

        `inside` drops the functions with a run below the optimum, and `shared` those with several
        versions. In `patched`, the cells with such a run have their printed means, and in `printed`
        all cells of that algorithm do.
        """
        if self.standing is None:
            return {}
        cells = summarise(of_paper(self.runs))
        dropped = {
            "inside": set(self.runs_below_optimum["function"]),
            "shared": {function for function, _ in self.own_versions},
        }
        found = {
            name: Ranking(ranks(cells[~cells["function"].isin(functions)]))
            for name, functions in dropped.items()
            if 0 < len(functions) < len(FUNCTIONS)
        }
        apart = {algorithm for _, algorithm in self.own_versions}
        theirs = self.paper.loc[self.paper["algorithm"].isin(apart), [*CELL, "mean"]]
        outside = theirs.merge(self.runs_below_optimum[CELL].drop_duplicates())
        for name, means in {"patched": outside, "printed": theirs}.items():
            if len(means):
                found[name] = Ranking(ranks(pd.concat([means, cells]).drop_duplicates(CELL)))
        return found

    @property
    def places(self) -> list[int]:
        """Those that cNrGA/RP/OGF has in any of the rankings, best first."""
        rankings = [self.standing.ranking, *self.other_rankings.values()] if self.standing else []
        return sorted({ranking.place for ranking in rankings})

    @property
    def against_printed_baselines(self) -> Ranking:
        """Our two GAs among the baselines' printed means."""
        theirs = self.paper.loc[self.paper["algorithm"].isin(BASELINES), [*CELL, "mean"]]
        return Ranking(ranks(pd.concat([summarise(of_paper(self.runs, GAS)), theirs])))

    @property
    def losses(self) -> list[str]:
        """The functions on which cNrGA/RP/OGF is significantly worse than cNrGA."""
        compared = comparisons(of_paper(self.judged_runs, GAS))
        return list(compared.loc[compared["outcome"] == "loss", "function"])

    @property
    def doubtful_losses(self) -> list[str]:
        """Those of the losses whose printed mean is below the best of our runs."""
        lost = self.select([PROPOSED], self.losses)
        best = of_paper(self.runs, [PROPOSED]).groupby("function")["best"].min()
        return list(lost.loc[lost["printed_mean"] < lost["function"].map(best), "function"])

    def misses(self, algorithms: Collection[str]) -> tuple[int, int]:
        """Of their printed means, how many we miss with a lower mean, and with a higher one."""
        cells = self.cells[self.cells["algorithm"].isin(algorithms) & ~self.cells["reproduced"]]
        lower = int((cells["mean"] < cells["printed_mean"]).sum())
        return lower, len(cells) - lower

    @property
    def runs_below_optimum(self) -> pd.DataFrame:
        runs = of_paper(self.runs)
        return runs[is_below(runs["best"].to_numpy(float), optimum_column(runs, self.optima))]


def is_below(best: Floats, optimum: Floats | float) -> Booleans:
    """For each run, whether it ends further below the optimum than rounding can explain."""
    return best < optimum - ROUNDING
