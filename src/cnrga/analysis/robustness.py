"""The ranking of `fair` under other choices that a careful reader might make."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from cnrga.analysis.ranks import over_functions, ranks
from cnrga.analysis.summaries import CELL, runs_of
from cnrga.published.results import FUNCTIONS, NAMES, ORIGINAL, PROPOSED
from cnrga.record.reader import Record

CHECKS = {
    "plain": "as in fair",
    "medians": "medians for means",
    "pooled": "(100+100) selection in DE and ODE",
    "trigger": "cNrGA mutates every child",
    "shifted": "a shifted optimum",
}
# The study that a check takes runs from, and the algorithms that those stand in for.
_REPLACEMENTS = {
    "pooled": ("robust-pooled", {"de-pooled": "de", "ode-pooled": "ode"}),
    "trigger": ("ablation", {"incremental-box-always": ORIGINAL}),
    "shifted": ("robust-shifted", {name: name for name in NAMES}),
}


@dataclass(frozen=True)
class Ranking:
    functions: int
    ranks: pd.DataFrame  # `over_functions` of each algorithm.
    unchanged: "pd.Series[float]"  # The mean ranks in `fair`, on the same functions.

    @property
    def leaders(self) -> list[str]:
        means = self.ranks["mean"]
        return list(means.index[means == means.min()])

    @property
    def place(self) -> int:
        """That of cNrGA/RP/OGF."""
        return int((self.ranks["mean"] < self.ranks["mean"][PROPOSED]).sum()) + 1


def rankings(record: Record) -> dict[str, Ranking]:
    """For each check that the record has the runs for, on the functions that all seven ran on."""
    fair = runs_of(record, "fair")
    plain, tables = _ranks(fair), {}
    for check in CHECKS:
        runs = fair
        if check in _REPLACEMENTS:
            study, names = _REPLACEMENTS[check]
            others = runs_of(record, study)
            others = others.assign(algorithm=others["algorithm"].map(names))
            runs = pd.concat([fair[~fair["algorithm"].isin(names.values())], others])
        table = _ranks(runs, "median" if check == "medians" else "mean")
        tables[check] = table[table.index.isin(plain.index)]
    seed = record.config["seed"]
    return {
        check: Ranking(
            len(table),
            over_functions(table, np.random.default_rng(seed)),
            plain.loc[table.index].mean(),
        )
        for check, table in tables.items()
        if len(table)
    }


def _ranks(runs: pd.DataFrame, centre: str = "mean") -> pd.DataFrame:
    own = runs[runs["function"].isin(FUNCTIONS) & runs["algorithm"].isin(NAMES)]
    cells = own.groupby(CELL, sort=False)["best"].agg(centre).rename("mean").reset_index()
    if set(cells["algorithm"]) != set(NAMES):
        return pd.DataFrame(columns=list(NAMES))
    return ranks(cells).reindex(columns=list(NAMES))
