"""How much of the paper holds: its numbers, its claims, its ranking and its own arithmetic."""

from cnrga.record.reader import Record
from cnrga.report.pdf.output import Output
from cnrga.report.pdf.verdicts import claims, control, counts, errata, fair, figures


def render(record: Record, out: Output) -> None:
    for part in (counts, figures, claims, fair, control):
        part.render(record, out)
    errata.render(out)
