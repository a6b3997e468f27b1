"""Put the page together. Its script fills in a study, a cell or a comparison on demand."""

import base64
import gzip
import json
import math
import operator
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Any

import jinja2
from plotly.offline import get_plotlyjs

from cnrga.analysis import archive, claims, prediction, readings, verdicts
from cnrga.analysis.findings import Findings
from cnrga.analysis.summaries import DEFAULT_STUDY
from cnrga.published import results
from cnrga.record.layout import PLACE
from cnrga.report import labels
from cnrga.report.html import figures, filters, settings, tables
from cnrga.report.html.cells import CellView, cells_of
from cnrga.support.names import listing
from cnrga.terms import ABLATION, STUDIES


@dataclass
class Page:
    findings: Findings

    def __post_init__(self) -> None:
        findings = self.findings
        self.record = findings.record
        self.cells = cells_of(findings)
        # A reader who looks for a function without variants is told why.
        unrun = results.FURTHER_FUNCTIONS if findings.further and findings.variants else ()
        self.comparisons = findings.variants | {f: findings.variants.get(f, []) for f in unrun}
        self.shared = {
            "STUDIES": STUDIES,
            "tables": tables,
            "findings": findings,
            "config": self.record.config if self.record.is_build else None,
            "cells": self.cells,
            "titles": {c.place[:2]: c.facts["function_label"] for c in self.cells.values()},
            "predicted": {name: s.count(s.cells) for name, s in findings.predictions.items()},
            "printed": tables.printed_tables(),
        }

    def text(self) -> str:
        return self._filled(
            "page.html",
            unseen=archive.on_further(self.record),
            comparisons=self.comparisons,
            style=_source("page.css"),
            script=_source("page.js"),
            plotly=get_plotlyjs(),
            views=_packed(self.views()),
        )

    def views(self) -> dict[str, Any]:
        """All that the script can show, by address."""
        findings = self.findings
        studies = [tables.OWNERS[name] for name in findings.studies | findings.predictions]
        return {
            "first": DEFAULT_STUDY if DEFAULT_STUDY in studies else studies[0],
            "owners": tables.OWNERS,
            "studies": {study: self._filled("study.html", study=study) for study in STUDIES},
            "cells": {cell.address: self._cell(cell) for cell in self.cells.values()},
            "comparisons": {
                function: self._filled("comparison.html", function=function, groups=groups)
                for function, groups in self.comparisons.items()
            },
            "figures": dict(self._figures()),
        }

    def _cell(self, cell: CellView) -> dict[str, Any]:
        has_curve = self.record.is_build and cell.place[0] in (*STUDIES, ABLATION)
        return {
            "html": self._filled("cell.html", cell=cell, has_curve=has_curve),
            "label": cell.label,
            "names": filters.csv_names(cell),
            "header": ",".join([*filters.CELL_COLUMNS, "run", *cell.results]),
            "runs": [",".join(map(repr, run)) for run in zip(*cell.results.values(), strict=True)],
        }

    def _figures(self) -> Iterator[tuple[str, figures.Figure]]:
        own = self.record.config.get("problems", {})
        for cell in self.cells.values():
            yield f"runs/{cell.address}", figures.distribution(cell, cell.facts["function"] in own)
        for function, groups in self.findings.variants.items():
            yield f"gains/{function}", figures.gains(groups)
        problem = ["study", "function", "suite"]
        for _, curves in self.record.curves.merge(self.record.cells[[*PLACE, "suite"]]).groupby(
            problem
        ):
            study, function, suite = curves[problem].iloc[0]
            places = ((study, function, name) for name in curves["algorithm"].unique())
            names = {at[2]: self.cells[at].label for at in places if at in self.cells}
            figure = figures.convergence(curves, names, function in own)
            yield f"curves/{study}/{function}/{suite}", figure

    def _filled(self, template: str, **facts: Any) -> str:
        return _environment().get_template(template).render(self.shared | facts)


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
    environment.filters |= {"number": filters.number, "mean": filters.mean, "minus": filters.minus}
    environment.filters |= {"box": filters.box, "label": labels.ALGORITHMS.get}
    environment.filters |= {"counted": labels.counted, "with_code": filters.with_code}
    environment.filters |= {"listing": listing}
    environment.tests |= {"contains": operator.contains, "finite": math.isfinite}
    environment.globals |= {"readings": readings, "results": results, "verdicts": verdicts}
    environment.globals |= {"claims": claims, "labels": labels, "settings": settings}
    environment.globals |= {"archive": archive, "prediction": prediction}
    return environment
