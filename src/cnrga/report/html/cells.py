"""Every cell that the page can open, from a record or from a file of runs."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from cnrga.analysis import archive
from cnrga.analysis.findings import Findings
from cnrga.analysis.study_findings import is_below
from cnrga.analysis.summaries import CELL, summarise
from cnrga.published.results import NAMES
from cnrga.record.reader import PLACE, Place, place_of
from cnrga.study.cells import RESULTS
from cnrga.study.design import Config, entry

Row = dict[Any, Any]


@dataclass(frozen=True)
class CellView:
    # A row of cells.csv, with `runs`, `mean` and `sd`. A file gives no sizes or settings.
    facts: Row
    results: dict[str, list[float]]  # A record's columns of its runs. A file has only `best`.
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

    @property
    def reported(self) -> list[float]:
        return self.results.get("reported", self.results["best"])

    @property
    def error(self) -> float:
        return float(self.facts["mean"] - self.facts["optimum"])

    @property
    def reports_last_generation(self) -> bool:
        return bool(json.loads(self.facts.get("settings", "{}")).get("report") == "last")

    @property
    def runs_without_value(self) -> int:
        return int((~np.isfinite(self.reported)).sum())

    @property
    def runs_below_optimum(self) -> int:
        return int(is_below(np.array(self.reported), self.facts["optimum"]).sum())


def cells_of(findings: Findings) -> dict[Place, CellView]:
    """The cells of the three studies, the predictions and the variants, by their places."""
    studies = findings.studies | findings.predictions
    if record := findings.record:
        described = record.cells[record.cells["study"].isin({*studies, *archive.VARIANT_STUDIES})]
        runs = record.runs
    else:
        runs = pd.concat(study.runs for study in studies.values())
        described = pd.DataFrame(_descriptions(runs, dict(findings.config)))
    verdicts = pd.concat(study.cells for study in studies.values())
    judged = {place_of(row): row for row in verdicts.to_dict("records")}
    columns = list(RESULTS) if record else ["best"]
    lists = runs.groupby(PLACE, sort=False)[columns].agg(list)
    by_place: dict[Any, Any] = lists.to_dict("index")
    results = runs.assign(best=runs[columns[-1]])
    found = {}
    for study, own in described.groupby("study", sort=False):
        summaries = summarise(results[results["study"] == study])
        for facts in own.merge(summaries, on=CELL).to_dict("records"):
            place = place_of(facts)
            found[place] = CellView(facts, by_place[place], judged.get(place))
    return found


def _descriptions(runs: pd.DataFrame, config: Config) -> Iterator[Row]:
    """What the study that a file follows says about its cells."""
    for row in runs[PLACE].drop_duplicates().to_dict("records"):
        ours = entry(config, *place_of(row))
        yield row | {
            "suite": ours.cell.function["suite"],
            "dimension": ours.problem.dimension,
            "optimum": ours.problem.optimum,
            "function_label": ours.problem.title,
            "algorithm_label": NAMES.get(row["algorithm"], row["algorithm"]),
        }
