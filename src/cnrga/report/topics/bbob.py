"""How does the optimiser compare with its peers on BBOB?"""

from functools import partial

import pandas as pd

from cnrga.analysis import bbob
from cnrga.record.reader import Record
from cnrga.report import plotting
from cnrga.report.answer import Answer, require_runs
from cnrga.report.labels import counted
from cnrga.report.plotting import Picture

PEERS = {
    *("bbob.cma", "bbob.de", "bbob.de-small", "bbob.dual-annealing"),
    *("bbob.de-separable", "bbob.coordinate-search"),
}


def of_optimizers(record: Record) -> Answer:
    by_dimension = {size: 100 * own for size, own in require_runs(bbob.shares(record)).items()}
    dimension = max(by_dimension)
    cells = record.cells[record.cells["dimension"] == dimension]
    labels = dict(zip(cells["algorithm"], cells["algorithm_label"], strict=True))
    shares = by_dimension[dimension][["separable", "coupled", "all"]]
    shares = shares.sort_values("all", ascending=False, kind="stable")
    peers = [name for name in shares.index if name in PEERS]
    named = [name for name in (bbob.OURS, *peers[:1]) if name in shares.index] or shares.index[:1]
    reached = (f"{labels[name]} reaches {shares['all'][name]:.0f}%" for name in named)
    conclusion = f"With {dimension} variables, {' and '.join(reached)} of BBOB's targets"
    shares = shares.rename(index=labels)
    budget = f"{cells['budget'].max() / dimension:g}"
    functions = counted(cells["function"].nunique(), "function")
    note = (
        f"Percent of the target errors reached on {functions}"
        f" within {budget} evaluations for each variable. A separable function can be solved one "
        "variable at a time, and a coupled one cannot."
    )
    draw = partial(
        plotting.bars, table=shares[["separable", "coupled"]], unit="targets reached (%)"
    )
    return Answer(
        conclusion,
        ["The peer named is the best, and the table has them all."],
        shares.reset_index(names="optimiser"),
        note,
        Picture(draw, 0.6 + 0.22 * len(shares), note),
        pd.concat(by_dimension, names=["dimension", "optimiser"]).reset_index(),
    )
