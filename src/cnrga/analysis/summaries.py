"""The paper's statistics of a cell, and the parts of a record that belong to a study."""

from collections.abc import Collection

import numpy as np
import pandas as pd

from cnrga.published.results import FUNCTIONS, NAMES
from cnrga.record.reader import Record

STUDIES = ("as-written", "as-run", "fair")
DEFAULT_STUDY = "as-run"
CONTROL = "random"
CELL = ["function", "algorithm"]
HUGE = 2.0**600


def summarise(runs: pd.DataFrame) -> pd.DataFrame:
    """function, algorithm, runs, mean and sd of `best`, for one study's runs, in their order."""
    rows = []
    with np.errstate(invalid="ignore", over="ignore"):
        for (function, algorithm), cell in runs.groupby(CELL, sort=False)["best"]:
            best = cell.to_numpy(dtype=float)
            scale = HUGE if abs(best).max() > HUGE**0.5 else 1.0  # Or the squares would overflow.
            sd = (best / scale).std(ddof=1) * scale if len(best) > 1 else np.nan
            rows.append((function, algorithm, len(best), (best / scale).mean() * scale, sd))
    summary = pd.DataFrame(rows, columns=[*CELL, "runs", "mean", "sd"])
    return summary.astype({"runs": int, "mean": float, "sd": float})


def by_function(cells: pd.DataFrame, column: str) -> pd.DataFrame:
    """One column of a frame of cells as functions by algorithms, both in their first order."""
    table = cells.pivot(index="function", columns="algorithm", values=column)
    return table.reindex(index=cells["function"].unique(), columns=cells["algorithm"].unique())


def of_paper(runs: pd.DataFrame, algorithms: Collection[str] = tuple(NAMES)) -> pd.DataFrame:
    """Without the functions and algorithms that a user has added."""
    return runs[runs["function"].isin(FUNCTIONS) & runs["algorithm"].isin(algorithms)]


def cells_of(record: Record, study: str) -> pd.DataFrame:
    return record.cells[record.cells["study"] == study]


def runs_of(record: Record, study: str) -> pd.DataFrame:
    """The study's runs, with functions and algorithms in the order of the config."""
    return cells_of(record, study)[["study", *CELL]].merge(record.runs, on=["study", *CELL])


def optima_of(record: Record, study: str) -> dict[str, float]:
    cells = cells_of(record, study)
    return dict(zip(cells["function"], cells["optimum"], strict=True))
