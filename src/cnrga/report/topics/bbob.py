"""How does the optimiser compare with its peers on BBOB?"""

from functools import partial

import pandas as pd

from cnrga.analysis import bbob
from cnrga.record.reader import Record
from cnrga.report import plotting
from cnrga.report.answer import Answer, require_runs
from cnrga.report.labels import OPTIMIZERS, counted
from cnrga.report.plotting import Picture


def of_optimizers(record: Record) -> Answer:
    trials = require_runs(record.table("bbob") if record.has("bbob") else None)
    by_dimension = {size: 100 * bbob.shares(own) for size, own in trials.groupby("dimension")}
    dimension = trials["dimension"].max()
    shares = by_dimension[dimension][["separable", "coupled", "all"]]
    shares = shares.sort_values("all", ascending=False, kind="stable")
    peers = [name for name in shares.index if not name.startswith("cnrga")]
    named = [name for name in (bbob.OURS, *peers[:1]) if name in shares.index] or shares.index[:1]
    reached = (f"{OPTIMIZERS[name]} reaches {shares['all'][name]:.0f}%" for name in named)
    conclusion = f"With {dimension} variables, {' and '.join(reached)} of BBOB's targets"
    shares = shares.rename(index=OPTIMIZERS)
    budget = trials["budget"].max() // dimension
    functions = counted(trials["function"].nunique(), "function")
    note = (
        f"Percent of the target errors reached on {functions}"
        f" within {budget} evaluations for each variable. A separable function can be solved one "
        "variable at a time, and a coupled one cannot."
    )
    draw = partial(
        plotting.bars, table=shares[["separable", "coupled"]], unit="targets reached (%)"
    )
    return Answer(
        "How does the optimiser compare with its peers on BBOB?",
        conclusion,
        ["The peer named is the best, and the table has them all."],
        shares.reset_index(names="optimiser"),
        note,
        Picture(draw, 0.6 + 0.22 * len(shares), note),
        pd.concat(by_dimension, names=["dimension", "optimiser"]).reset_index(),
    )
