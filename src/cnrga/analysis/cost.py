"""Summaries of what one re-partitioning costs."""

import numpy as np
import pandas as pd

_QUARTILES = {0.25: "lower", 0.5: "median", 0.75: "upper"}
_SHORTEST = 1e-3  # Milliseconds. A coarse clock may report 0.


def quartiles(cost: pd.DataFrame, timings: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """For each measure, its quartiles by (method, archive), over all functions, runs and draws."""
    timings = timings.assign(milliseconds=(1000 * timings["seconds"]).clip(lower=_SHORTEST))
    tables = {"nodes": cost, "comparisons": cost, "milliseconds": timings}
    groups = {name: table.groupby(["method", "archive"])[name] for name, table in tables.items()}
    return {
        name: pd.DataFrame({column: group.quantile(q) for q, column in _QUARTILES.items()})
        for name, group in groups.items()
    }


def at_largest(table: pd.DataFrame) -> "pd.Series[float]":
    """Each method's median at the largest archive."""
    return table["median"].groupby("method").last()


def is_cheaper(table: pd.DataFrame, method: str) -> bool:
    return saving(table, method) > 1


def saving(table: pd.DataFrame, method: str) -> float:
    """The factor by which A1 undercuts the full tree, or the sampler A1, at the largest archive."""
    medians = at_largest(table)
    return float(medians[{"a1": "full", "sampler": "a1"}[method]] / medians[method])


def power(table: pd.DataFrame, method: str) -> float:
    """The power of the archive's size with which the median grows, over the last factor of ten."""
    medians = table["median"][method]
    last = medians[medians.index >= medians.index.max() / 10]
    return float(np.polyfit(np.log(last.index), np.log(last), 1)[0]) if len(last) > 1 else np.nan
