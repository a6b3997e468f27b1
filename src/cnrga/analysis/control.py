"""Uniform random sampling beside the printed baselines: a bar that any optimiser should clear."""

import pandas as pd

from cnrga.analysis.summaries import CONTROL, summarise
from cnrga.published.results import GAS, printed


def against_control(runs: pd.DataFrame) -> pd.DataFrame:
    """The baselines' printed rows of 2010, with the control's mean and whether they are `worse`."""
    control = summarise(runs[runs["algorithm"] == CONTROL]).rename(columns={"mean": "control"})
    paper = printed()
    baselines = paper[(paper["year"] == 2010) & ~paper["algorithm"].isin(GAS)]
    rows = baselines.merge(control[["function", "control"]], on="function")
    return rows.assign(worse=rows["mean"] - rows["unit"] > rows["control"])
