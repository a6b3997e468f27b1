"""Shares of the BBOB targets reached, from the rows of `cnrga.experiments.bbob`."""

import pandas as pd

OURS = "cnrga-polish"  # `minimize` with its defaults.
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


def of_group(trials: pd.DataFrame, group: str) -> pd.DataFrame:
    return trials[trials["function"].astype(int).isin(GROUPS[group])]  # A record has it as text.


def shares(trials: pd.DataFrame) -> pd.DataFrame:
    """A row for each optimiser and a column for each group; NaN where no function was run."""
    scored = trials.assign(share=trials["reached"] / trials["targets"])
    means = {name: of_group(scored, name).groupby("optimizer")["share"].mean() for name in GROUPS}
    return pd.DataFrame(means).reindex(trials["optimizer"].unique())
