"""The baselines' means at D = 30, on which no reading was chosen, against our runs."""

from dataclasses import dataclass

import pandas as pd

from cnrga.analysis.null_model import crossed
from cnrga.analysis.summaries import CELL, cells_of, optima_of, runs_of
from cnrga.analysis.verdicts import judge, verdicts
from cnrga.published.results import HELD_OUT_DIMENSION, printed, printed_held_out
from cnrga.record.reader import Record

SETTINGS = ("stated", "inferred")


@dataclass(frozen=True)
class Prediction:
    cells: pd.DataFrame  # The verdicts.
    pairs: pd.DataFrame  # For the count by chance.


def predictions(record: Record) -> dict[str, Prediction]:
    """By settings. It is empty unless the record has runs with both."""
    found = {}
    for settings in SETTINGS:
        study, paper = f"prediction-{settings}", printed_held_out()
        described = cells_of(record, study)
        functions = described.loc[described["dimension"] == HELD_OUT_DIMENSION, "function"]
        runs = runs_of(record, study)
        runs, optima = runs[runs["function"].isin(functions)], optima_of(record, study)
        cells = verdicts(runs, optima, paper)
        if cells.empty:
            return {}
        found[settings] = Prediction(cells, crossed(runs, optima, paper))
    return found


def carried_over(cells: pd.DataFrame) -> pd.DataFrame:
    """The verdicts for one who merely repeats the mean printed at D = 40.

    A reading that fits D = 40 gets these for nothing.
    """
    earlier = printed()[[*CELL, "mean"]]
    return judge(cells.drop(columns="mean").merge(earlier, on=CELL))
