"""Every cell that the page can open, from a record or from a file of runs."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import pandas as pd

from cnrga.analysis.findings import Findings
from cnrga.analysis.summaries import CELL, STUDIES, summarise
from cnrga.functions import get_problem
from cnrga.published.results import NAMES
from cnrga.record.origins import Place, place_of
from cnrga.study import config

Row = dict[Any, Any]


@dataclass(frozen=True)
class Cell:
    # A row of cells.csv, with `runs`, `mean` and `sd`. A file gives no sizes or settings.
    facts: Row
    best: list[float]
    judged: Row | None  # Its row of `verdicts`, if a mean is printed.

    @property
    def place(self) -> Place:
        return place_of(self.facts)

    @property
    def address(self) -> str:
        return "/".join(self.place)

    @property
    def label(self) -> str:
        return str(self.facts["algorithm_label"])


def cells_of(findings: Findings, verdicts: pd.DataFrame, studies: set[str]) -> dict[Place, Cell]:
    """The cells of the paper's studies and of `studies`, by their places."""
    if record := findings.record:
        described = record.cells[record.cells["study"].isin({*STUDIES, *studies})]
        runs = record.runs
    else:
        runs = pd.concat(findings.runs.values())
        described = pd.DataFrame(_descriptions(runs))
    judged = {place_of(row): row for row in verdicts.to_dict("records")}
    best = runs.groupby(["study", *CELL], sort=False)["best"].agg(list).to_dict()
    found = {}
    for study, own in described.groupby("study", sort=False):
        summaries = summarise(runs[runs["study"] == study])
        for facts in own.merge(summaries, on=CELL).to_dict("records"):
            place = place_of(facts)
            found[place] = Cell(facts, best[place], judged.get(place))
    return found


def _descriptions(runs: pd.DataFrame) -> Iterator[Row]:
    """What the study that a file follows says about its cells."""
    plans = config.load()["studies"]
    for row in runs[["study", *CELL]].drop_duplicates().to_dict("records"):
        suite = plans[row["study"]]["suite"]
        problem = get_problem(row["function"], suite)
        yield row | {
            "suite": suite,
            "dimension": problem.dimension,
            "optimum": problem.optimum,
            "function_label": problem.title,
            "algorithm_label": NAMES.get(row["algorithm"], row["algorithm"]),
        }
