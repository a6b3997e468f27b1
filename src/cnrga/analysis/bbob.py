"""The shares of BBOB's target errors that runs have reached."""

import numpy as np
import pandas as pd

from cnrga.analysis.summaries import cells_of
from cnrga.functions import BBOB_TARGETS
from cnrga.record.reader import Record

OURS = "bbob.minimize"  # With its defaults.
# The suite's own five groups (Hansen et al. 2021), then two unions of them.
GROUPS = {
    "separable": range(1, 6),
    "moderate": range(6, 10),
    "ill-conditioned": range(10, 15),
    "multimodal": range(15, 20),
    "irregular": range(20, 25),
    "coupled": range(6, 25),
    "all": range(1, 25),
}


def reached(errors: "pd.Series[float]") -> "pd.Series[int]":
    """How many targets each error meets."""
    return pd.Series(np.searchsorted(-BBOB_TARGETS, -errors, "right"), errors.index)


def shares(record: Record) -> dict[int, pd.DataFrame]:
    """By dimension: a row for each optimiser, and a column for each group that has runs or NaN."""
    found = {}
    for study in record.sizes_of("bbob"):
        runs = record.runs[record.runs["study"] == study]
        scores = reached(runs["error"]) / len(BBOB_TARGETS)
        numbers = runs["function"].str.removeprefix("bbob").astype(int)
        means = {
            name: scores.where(numbers.isin(group)).groupby(runs["algorithm"], sort=False).mean()
            for name, group in GROUPS.items()
        }
        found[int(cells_of(record, study)["dimension"].iloc[0])] = pd.DataFrame(means)
    return found
