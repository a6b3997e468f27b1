"""Where cNrGA/RP/OGF stands among the algorithms of a study, and whether that is significant."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import pandas as pd

from cnrga.analysis.ranks import Friedman, Ranking, friedman, ranks
from cnrga.analysis.significance import comparisons
from cnrga.analysis.summaries import summarise


class Duel(NamedTuple):
    """On how many functions cNrGA/RP/OGF is significantly better, neither, and worse."""

    win: int
    tie: int
    loss: int

    @property
    def is_won_on_most_but_not_all(self) -> bool:
        return 0 < self.tie + self.loss < self.win


@dataclass
class Standing:
    runs: pd.DataFrame

    @cached_property
    def ranking(self) -> Ranking:
        return Ranking(ranks(summarise(self.runs)))

    @cached_property
    def friedman(self) -> Friedman:
        return friedman(summarise(self.runs))

    @cached_property
    def comparisons(self) -> pd.DataFrame:
        return comparisons(self.runs)

    def duel(self, rival: str) -> Duel:
        outcomes = self.comparisons.loc[self.comparisons["algorithm"] == rival, "outcome"]
        return Duel(*(int((outcomes == outcome).sum()) for outcome in Duel._fields))
