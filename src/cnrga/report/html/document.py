"""Put the page together. Its script fills in a study, a cell or a comparison on demand."""

import base64
import gzip
import json
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import Any

import jinja2
import pandas as pd
from plotly.offline import get_plotlyjs

from cnrga.analysis import readings
from cnrga.analysis.ablation import archive
from cnrga.analysis.ablation.panel import STUDY as ABLATION
from cnrga.analysis.ablation.panel import Comparison
from cnrga.analysis.ablation.questions import Answer
from cnrga.analysis.counts import TITLES, count
from cnrga.analysis.findings import DEFAULT_STUDY, Findings, place_of
from cnrga.analysis.prediction import predictions
from cnrga.analysis.summaries import CELL, STUDIES
from cnrga.analysis.verdicts import FEWEST_RUNS
from cnrga.published.results import NAMES, SWARMS
from cnrga.record.reader import Record
from cnrga.report.html import figures, filters, settings, tables, variants
from cnrga.report.html.cells import Cell, cells_of
from cnrga.report.pdf.latex import listing
from cnrga.support.files import write_text


def write(path: Path, findings: Findings) -> None:
    write_text(path, Page(findings).text())


@dataclass
class Page:
    findings: Findings

    def __post_init__(self) -> None:
        self.record = record = self.findings.record
        predicted = predictions(record) if record else {}
        self.predicted = {
            f"prediction-{name}": count(each.cells, each.pairs) for name, each in predicted.items()
        }
        later = (each.cells.assign(study=f"prediction-{name}") for name, each in predicted.items())
        verdicts = pd.concat([self.findings.cells, *later])
        pairs = self.findings.pairs | {f"prediction-{n}": p.pairs for n, p in predicted.items()}
        self.cells = cells_of(self.findings, verdicts, {*self.predicted, *variants.STUDIES})
        self.groups = variants.groups_by_function(record) if record else {}
        self.studies = [study for study in STUDIES if study in self.findings.runs]
        self.shared = {
            "findings": self.findings,
            "config": record.config if record else None,
            "cells": self.cells,
            "titles": {c.place[:2]: c.facts["function_label"] for c in self.cells.values()},
            "studies": self.studies,
            "counts": self.findings.counts(),
            "predicted": self.predicted,
            "rivals": _rivals(pairs),
            "groups_of": self.groups,
            "misses": _misses(record) if record and "as-run" in self.studies else {},
            "printed": tables.printed_tables(),
        }

    def text(self) -> str:
        answers = archive.by_suite(self.record) if self.record else {}
        return self._filled(
            "page.html",
            archive=_best_control(answers),
            style=_source("page.css"),
            script=_source("page.js"),
            plotly=get_plotlyjs(),
            views=_packed(self.views()),
        )

    def views(self) -> dict[str, Any]:
        """All that the script can show, by address."""
        return {
            "first": DEFAULT_STUDY if DEFAULT_STUDY in self.studies else self.studies[0],
            # The study under whose tables a study's cells stand.
            "owners": {study: study for study in STUDIES}
            | {prediction: study for study, prediction in tables.PREDICTIONS.items()},
            "header": filters.CSV_HEADER,
            "studies": {study: self._filled("study.html", study=study) for study in STUDIES},
            "cells": {cell.address: self._cell(cell) for cell in self.cells.values()},
            "comparisons": {
                function: self._filled("comparison.html", function=function, groups=groups)
                for function, groups in self.groups.items()
            },
            "figures": dict(self._figures()),
        }

    def _cell(self, cell: Cell) -> dict[str, Any]:
        has_curve = self.record is not None and cell.place[0] in (*STUDIES, ABLATION)
        return {
            "html": self._filled("cell.html", cell=cell, has_curve=has_curve),
            "names": filters.csv_names(cell),
            "best": list(map(repr, cell.best)),
        }

    def _figures(self) -> Iterator[tuple[str, figures.Figure]]:
        for cell in self.cells.values():
            yield f"runs/{cell.address}", figures.distribution(cell)
        for function, groups in self.groups.items():
            yield f"gains/{function}", figures.gains(groups)
        by_function = self.record.curves.groupby(["study", "function"]) if self.record else ()
        for _, curves in by_function:
            study, function = curves[["study", "function"]].iloc[0]
            places = ((study, function, name) for name in curves["algorithm"].unique())
            labels = {at[2]: self.cells[at].label for at in places if at in self.cells}
            yield f"curves/{study}/{function}", figures.convergence(curves, labels)

    def _filled(self, template: str, **facts: Any) -> str:
        return _environment().get_template(template).render(self.shared | facts)


def _best_control(answers: dict[str, Answer]) -> tuple[str, Comparison] | None:
    """Of those without an archive that win in both suites, the one that wins most often."""
    won = [set(archive.winners(answer, archive.CONTROLS)) for answer in answers.values()]
    if not won or not (names := sorted(set.intersection(*won))):
        return None
    comparisons = answers["authors"].comparisons
    best = max(names, key=lambda name: len(comparisons[name].helped))
    return best, comparisons[best]


def _rivals(pairs: dict[str, pd.DataFrame]) -> dict[Any, list[str]]:
    """For each printed mean, the wrong algorithms whose runs would reproduce it."""
    every = pd.concat(pairs, names=["study"]).reset_index(level="study")
    passing = every[every["reproduced"] & (every["ours"] != every["algorithm"])]
    return passing.groupby(["study", *CELL])["ours"].agg(list).to_dict()


def _misses(record: Record) -> dict[tuple[str, ...], readings.Miss]:
    return {tuple(miss.cell[CELL]): miss for miss in readings.misses(record)}


def _packed(views: dict[str, Any]) -> str:
    """The cells say much the same, so they shrink to a tenth. Nor can a label end the element."""
    text = json.dumps(views, allow_nan=False, separators=(",", ":"))
    return base64.b64encode(gzip.compress(text.encode(), compresslevel=6, mtime=0)).decode()


def _source(name: str) -> str:
    return files("cnrga.report.html").joinpath("templates", name).read_text(encoding="utf-8")


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("cnrga.report.html"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    names = "number", "mean", "minus", "name_of", "box"
    environment.filters |= {name: getattr(filters, name) for name in names}
    environment.filters |= {"listing": listing, "place_of": place_of}
    environment.globals |= {
        "settings": settings,
        "tables": tables,
        "readings": readings,
        "NAMES": NAMES,
        "STUDIES": STUDIES,
        "SWARMS": SWARMS,
        "TITLES": TITLES,
        "FEWEST_RUNS": FEWEST_RUNS,
    }
    return environment
