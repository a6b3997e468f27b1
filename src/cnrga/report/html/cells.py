"""Every cell that the page can open."""

import json
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from cnrga.analysis import archive
from cnrga.analysis.findings import Findings
from cnrga.analysis.study_findings import is_below
from cnrga.analysis.summaries import CELL, runs_of, summarise
from cnrga.record.layout import PLACE, Place, place_of

Row = dict[Any, Any]


@dataclass(frozen=True)
class CellView:
    facts: Row  # Of cells.csv, with `runs`, `mean` and `sd`.
    results: dict[str, list[float]]  # The columns of its runs that the record or the file has.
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
        return bool(json.loads(self.facts["settings"]).get("report") == "last")

    @property
    def runs_without_value(self) -> int:
        return int((~np.isfinite(self.reported)).sum())

    @property
    def runs_below_optimum(self) -> int:
        return int(is_below(np.array(self.reported), self.facts["optimum"]).sum())


def cells_of(findings: Findings) -> dict[Place, CellView]:
    """The cells of the three studies, the predictions and the variants, by their places."""
    record, studies = findings.record, findings.studies | findings.predictions
    described = record.cells[record.cells["study"].isin({*studies, *archive.VARIANT_STUDIES})]
    verdicts = pd.concat(study.cells for study in studies.values())
    judged = {place_of(row): row for row in verdicts.to_dict("records")}
    columns = {name: record.runs[name].to_numpy() for name in record.results}
    rows = record.runs.groupby(PLACE, sort=False).indices
    found = {}
    for study, own in described.groupby("study", sort=False):
        for facts in own.merge(summarise(runs_of(record, str(study))), on=CELL).to_dict("records"):
            place = place_of(facts)
            results = {name: values[rows[place]].tolist() for name, values in columns.items()}
            found[place] = CellView(facts, results, judged.get(place))
    return found
