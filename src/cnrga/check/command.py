"""What `cnrga check` prints, and the files in which a build keeps the same."""

from dataclasses import replace
from pathlib import Path

from cnrga.analysis.claims import CLAIMS
from cnrga.analysis.findings import Findings
from cnrga.published.results import FUNCTIONS
from cnrga.record.layout import FORMAT, PLACE, SIZES, place_of
from cnrga.record.reader import Record, records_in
from cnrga.report import json_document, terminal
from cnrga.report.caveats import repeated_runs
from cnrga.report.doubts import doubts
from cnrga.report.labels import algorithm_id, counted
from cnrga.support.files import write_text
from cnrga.support.names import named
from cnrga.terms import ABLATION, PREDICTIONS, STUDIES


def check(
    runs: Path | None = None,
    record: Path | None = None,
    study: str | None = None,
    algorithm: str | None = None,
    function: str | None = None,
    as_json: bool = False,
    html: Path | None = None,
    claim: int | None = None,
) -> str:
    """Judge a file of runs or a record, by default the shipped one. A mistake is a ValueError.

    The page `html` shows all the findings, however few are printed.
    """
    if runs is not None and record is not None:
        raise ValueError("give either a file of runs or --record, not both")
    if claim is not None and (algorithm or function):
        raise ValueError("a claim spans all algorithms and functions: give --claim without them")
    if claim not in (None, *range(1, CLAIMS + 1)):
        raise ValueError(f"the claims are numbered from 1 to {CLAIMS}, not {claim}")
    selection = {}
    if study is not None:
        studies = (*STUDIES, *PREDICTIONS) if runs else (*STUDIES, ABLATION)
        selection["study"] = named(study, studies, "study")
    if algorithm is not None:
        selection["algorithm"] = algorithm_id(algorithm)
    if function is not None:
        selection["function"] = named(function, FUNCTIONS, "function")
    if runs is not None:
        from cnrga.check.runs_file import findings_of  # It loads numba, which a record can spare.

        findings = findings_of(runs, selection.get("study"))
    else:
        findings = of_record(Record.shipped() if record is None else _only_record(record))
    shown = replace(findings, selection=selection)
    is_one_number = bool(algorithm and function and len(shown.cells))
    if claim and not shown.claim(claim):
        raise ValueError(f"claim {claim} is not judged in the study {study}")
    is_empty = selection and not claim and shown.cells.empty and not shown.claims
    if is_empty and (runs is None or shown.predicted_cells.empty):
        what = ", ".join(f"{column} {name}" for column, name in selection.items())
        unjudged = [note for note in findings.notes if note.startswith("not judged")]
        raise ValueError("; ".join([f"there is no published mean with runs for {what}", *unjudged]))
    if html:
        _write_page(html, replace(findings, notes=findings.notes + doubts(findings)))
    if claim and not as_json:
        return terminal.one_claim(shown, claim)
    if is_one_number and not as_json:
        return terminal.one_number(shown)
    shown.notes = findings.notes + doubts(findings)
    if as_json:
        return json_document.as_json(shown, claim)
    return terminal.detail(shown) if selection else terminal.summary(shown)


def main(build: str) -> None:
    folder = Path(build)
    findings = of_record(Record(folder))
    findings.notes += doubts(findings)
    write_text(folder / "check.json", json_document.as_json(findings) + "\n")
    write_text(folder / "check.txt", terminal.summary(findings) + "\n")
    write_text(folder / "verdict.txt", terminal.verdict(findings) + "\n")
    _write_page(folder / "check.html", findings)


def _only_record(folder: Path) -> Record:
    first, *others = records_in(folder)
    if others:
        raise ValueError(
            f"{folder} has a record for each question: name one, such as {first.folder}"
        )
    return first


def of_record(record: Record) -> Findings:
    if record.intact().preliminary and record.provenance["format"] < FORMAT:
        from cnrga.study.departures import departure  # It loads numba too.

        sizes = record.cells[[*PLACE, *SIZES]].to_dict("records")
        record.cells["departure"] = [departure(place_of(row), row, record.preset) for row in sizes]
    findings = Findings(record)
    if not findings.studies:
        raise ValueError(f"{record.folder} has none of the studies {', '.join(STUDIES)}")
    if departures := [how for how in record.cells["departure"] if how]:
        if findings.cells.empty:
            raise ValueError(f"{record.folder} is not the paper's experiment: {departures[0]}")
        others = f"{counted(len(departures), 'cell')} of another experiment"
        findings.notes.append(f"not judged: {others}. For one, {departures[0]}")
    findings.notes += [sentence.rstrip(".") for sentence in repeated_runs(record)]
    kind = f"preliminary, preset {record.preset}" if record.preliminary else "full"
    if most := record.max_budget:
        findings.notes.append(f"with {most:,} evaluations at most, this only tests the workflow")
    findings.source = f"The record ({kind})"
    return findings


def _write_page(file: Path, findings: Findings) -> None:
    from cnrga.report.html.document import Page  # Only the page needs Jinja and plotly.

    write_text(file, Page(findings).text())
