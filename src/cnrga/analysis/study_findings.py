"""All that follows from the runs of one study."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Self

import pandas as pd

from cnrga.analysis.claims import Claim, gains, study_claims
from cnrga.analysis.counts import Count, count, crossed
from cnrga.analysis.ranks import Standing
from cnrga.analysis.summaries import CONTROL, of_paper, optima_of, runs_of, summarise
from cnrga.analysis.verdicts import verdicts
from cnrga.published.results import FUNCTIONS, NAMES, printed
from cnrga.record.reader import Record

ROUNDING = 1e-3  # The paper prints three decimals; a run may lie that far below an optimum.


@dataclass
class StudyFindings:
    name: str
    runs: pd.DataFrame  # function, algorithm, best
    optima: Mapping[str, float]
    paper: pd.DataFrame = field(default_factory=printed)  # The printed means to compare with.

    @classmethod
    def of_record(cls, record: Record, name: str) -> Self:
        return cls(name, runs_of(record, name), optima_of(record, name))

    @cached_property
    def cells(self) -> pd.DataFrame:
        """The verdict on each printed mean that has runs."""
        return verdicts(self.runs, self.optima, self.paper).assign(study=self.name)

    @cached_property
    def pairs(self) -> pd.DataFrame:
        """Whether each algorithm's runs would reproduce each printed mean, the wrong ones too."""
        return crossed(self.runs, self.optima, self.paper)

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
        return study_claims(self.runs, self.optima, self.name)

    @cached_property
    def standing(self) -> Standing | None:
        """The paper's contest, if all its cells have runs. What a user adds has no part in it."""
        if len(summarise(of_paper(self.runs))) < len(FUNCTIONS) * len(NAMES):
            return None
        return Standing(of_paper(self.runs, algorithms=[*NAMES, CONTROL]))

    @property
    def median_gain(self) -> float:
        """cNrGA's error over that of cNrGA/RP/OGF, on the median function."""
        return float(gains(summarise(of_paper(self.runs)), self.optima).median())

    @property
    def runs_below_optimum(self) -> pd.DataFrame:
        runs = of_paper(self.runs)
        return runs[runs["best"] < runs["function"].map(self.optima).astype(float) - ROUNDING]
