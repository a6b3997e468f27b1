"""What `cnrga check` prints."""

from dataclasses import replace
from pathlib import Path

from cnrga.analysis.ablation.panel import STUDY as ABLATION
from cnrga.analysis.summaries import STUDIES
from cnrga.check.runs_file import JUDGED, algorithm_id, function_id
from cnrga.check.sources import of_file, of_record
from cnrga.record.reader import Record
from cnrga.report.text import json_document, terminal
from cnrga.support.names import named


def check(
    runs: Path | None,
    record: Path | None,
    study: str | None,
    algorithm: str | None,
    function: str | None,
    as_json: bool,
    html: Path | None = None,
) -> str:
    """Judge a file of runs or a record, by default the shipped one. A mistake is a ValueError.

    The page `html` shows all the findings, however few are printed.
    """
    if runs is not None and record is not None:
        raise ValueError("give either a file of runs or --record, not both")
    if study is not None:
        study = named(study, JUDGED if runs else (*STUDIES, ABLATION), "study")
    wanted = {
        "study": study,
        "algorithm": None if algorithm is None else algorithm_id(algorithm),
        "function": None if function is None else function_id(function),
    }
    if runs is not None:
        findings = of_file(runs, study)
    else:
        findings = of_record(Record.shipped() if record is None else Record(record))
    selection = {column: name for column, name in wanted.items() if name}
    shown = replace(findings, selection=selection) if selection else findings
    predicts = runs is not None and len(shown.predicted_cells)
    if selection and shown.cells.empty and not shown.claims and not predicts:
        what = ", ".join(f"{column} {name}" for column, name in selection.items())
        raise ValueError(f"there is no printed mean with runs for {what}")
    if html:
        from cnrga.report.html.document import write  # Only the page needs Jinja and plotly.

        write(html, findings)
    if as_json:
        return json_document.as_json(shown)
    return terminal.detail(shown) if selection else terminal.summary(shown)
