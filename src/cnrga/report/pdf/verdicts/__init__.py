"""How much of the paper holds: its numbers, its claims, its ranking and its own arithmetic."""

from cnrga.analysis.findings import Findings
from cnrga.record.reader import Record
from cnrga.report.pdf.output import Output
from cnrga.report.pdf.verdicts import claims, counts, errata, figures, standings


def render(record: Record, out: Output) -> None:
    findings = Findings.of_record(record)
    for part in (counts, figures, claims, standings, errata):
        part.render(findings, out)
