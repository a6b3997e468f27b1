"""The paper's statistics of a cell, and the parts of a record that belong to a study."""

import sys
from collections.abc import Collection, Mapping
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from cnrga.published.results import FUNCTIONS, FURTHER_FUNCTIONS, NAMES
from cnrga.record.reader import Record
from cnrga.support.arrays import Floats

DEFAULT_STUDY = "as-run"
CELL = ["function", "algorithm"]
HUGE = 2.0**600
FLOOR = 1e-8  # On our functions smaller errors tie: their optima are not known more closely.

# By function. A cell whose reading has its own version of the function has an entry of its own.
Optima = Mapping[str | tuple[str, str], float]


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
    """The study's runs, in the order of the config. Their `best` is the value that they report."""
    runs = cells_of(record, study)[["study", *CELL]].merge(record.runs, on=["study", *CELL])
    return runs.drop(columns="best").rename(columns={"reported": "best"})


def departed(record: Record, study: str) -> list[tuple[str, str]]:
    """The cells whose size or settings are not the paper's, and which so get no verdict."""
    cells = cells_of(record, study)
    is_other = cells.get("departure", pd.Series("", cells.index)) != ""
    return list(cells.loc[is_other, CELL].itertuples(index=False, name=None))


def without(rows: pd.DataFrame, cells: Collection[tuple[str, str]]) -> pd.DataFrame:
    return rows[~pd.MultiIndex.from_frame(rows[CELL]).isin(cells)] if cells else rows


def optima_of(record: Record, study: str) -> Optima:
    optima: dict[str | tuple[str, str], float] = {}
    own_version = own_versions(record, study)
    for row in cells_of(record, study).to_dict("records"):
        optima.setdefault(row["function"], row["optimum"])
        cell = row["function"], row["algorithm"]
        optima[cell if cell in own_version else row["function"]] = row["optimum"]
    return optima


def own_versions(record: Record, study: str) -> list[tuple[str, str]]:
    """The cells that ran on another version of their function than the rest of the study."""
    cells, suite = cells_of(record, study), record.config["studies"].get(study, {}).get("suite")
    return list(cells.loc[cells["suite"] != suite, CELL].itertuples(index=False, name=None))


def is_own(record: Record, cell: Mapping[Any, Any]) -> bool:
    """Whether a row of cells.csv is on a user's function, which may have a further one's name."""
    function, problems = cell["function"], record.config.get("problems", {})
    is_further = cell["suite"] == "further" and function in FURTHER_FUNCTIONS
    return function in problems and not is_further


def floor_of(record: Record, cell: Mapping[Any, Any]) -> float:
    """The error below which runs tie. A user's function may have any unit: only rounding ties."""
    return 16 * sys.float_info.epsilon * abs(cell["optimum"]) if is_own(record, cell) else FLOOR


def logarithmic_floor(errors: ArrayLike, own: bool) -> float:
    """What stands in for smaller errors on a logarithmic scale, which has no 0."""
    values = np.asarray(errors, float)
    return float(values[values > 0].min()) if own and (values > 0).any() else FLOOR


def optimum_column(cells: pd.DataFrame, optima: Optima) -> Floats:
    pairs = cells[CELL].itertuples(index=False, name=None)
    return np.array([optima.get(cell, optima[cell[0]]) for cell in pairs], float)
