"""The ranking of `fair` under other choices that a careful reader might make."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from cnrga.analysis.ranks import Ranking, over_functions, ranks
from cnrga.analysis.summaries import CELL, of_paper, runs_of
from cnrga.published.results import NAMES, ORIGINAL
from cnrga.record.reader import Record

CHECKS = ("plain", "medians", "pooled", "trigger", "shifted")
# The study that a check takes runs from, and the algorithms that those stand in for.
_REPLACEMENTS = {
    "pooled": ("robust-pooled", {"de-pooled": "de", "ode-pooled": "ode"}),
    "trigger": ("ablation", {"incremental-box-always": ORIGINAL}),
    "shifted": ("robust-shifted", {name: name for name in NAMES}),
}


@dataclass(frozen=True)
class CheckedRanking(Ranking):
    intervals: pd.DataFrame  # `over_functions` of each algorithm.
    unchanged: Ranking  # That of `fair`, on the same functions.


def rankings(record: Record) -> dict[str, CheckedRanking]:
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
        check: CheckedRanking(
            table,
            over_functions(table, np.random.default_rng(seed)),
            Ranking(plain.loc[table.index]),
        )
        for check, table in tables.items()
        if len(table)
    }


def is_ever_led(found: dict[str, CheckedRanking]) -> bool:
    """Whether any change gives the best mean rank to cNrGA/RP/OGF."""
    return any(ranking.place == 1 for check, ranking in found.items() if check != "plain")


def has_best_place(found: dict[str, CheckedRanking], check: str) -> bool:
    return all(found[check].place < found[other].place for other in found if other != check)


def _ranks(runs: pd.DataFrame, centre: str = "mean") -> pd.DataFrame:
    cells = (
        of_paper(runs).groupby(CELL, sort=False)["best"].agg(centre).rename("mean").reset_index()
    )
    if set(cells["algorithm"]) != set(NAMES):
        return pd.DataFrame(columns=list(NAMES))
    return ranks(cells).reindex(columns=list(NAMES))
