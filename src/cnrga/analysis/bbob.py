"""Shares of the BBOB targets reached, from the rows of `cnrga.experiments.bbob`."""

import math
from typing import NamedTuple

import pandas as pd
from scipy.special import stdtrit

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
TRIAL = ["dimension", "function", "instance"]


class Difference(NamedTuple):
    """A mean with its 95% interval, which is NaN for a single trial."""

    mean: float
    low: float
    high: float


def of_group(trials: pd.DataFrame, group: str) -> pd.DataFrame:
    return trials[trials["function"].astype(int).isin(GROUPS[group])]  # A record has it as text.


def shares(trials: pd.DataFrame) -> pd.DataFrame:
    """A row for each optimiser and a column for each group; NaN where no function was run."""
    scored = trials.assign(share=trials["reached"] / trials["targets"])
    means = {
        group: of_group(scored, group).groupby("optimizer")["share"].mean() for group in GROUPS
    }
    return pd.DataFrame(means).reindex(trials["optimizer"].unique())


def curve(trials: pd.DataFrame) -> "pd.Series[float]":
    """The share reached, by evaluations per variable, over trials of one optimiser."""
    marks = {int(name.split("_")[1]): name for name in trials.filter(like="reached_").columns}
    marks[int((trials["budget"] // trials["dimension"]).max())] = "reached"
    means = {mark: (trials[name] / trials["targets"]).mean() for mark, name in marks.items()}
    return pd.Series(means).sort_index()


def lead(trials: pd.DataFrame, optimizer: str, other: str) -> Difference:
    """How much larger the optimiser's share is, with Student's interval over paired trials."""
    scored = trials.assign(share=trials["reached"] / trials["targets"])
    table = scored.pivot(index=TRIAL, columns="optimizer", values="share")
    gaps = table[optimizer] - table[other]
    mean, count = float(gaps.mean()), len(gaps)
    margin = float(stdtrit(count - 1, 0.975) * gaps.std() / math.sqrt(count))
    return Difference(mean, mean - margin, mean + margin)
