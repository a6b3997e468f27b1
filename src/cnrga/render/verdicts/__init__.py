"""How much of the paper holds: its numbers, its claims, its ranking and its own arithmetic."""

from cnrga.render.output import Output
from cnrga.render.verdicts import claims, control, counts, errata, fair, figures
from cnrga.study.record import Record


def render(record: Record, out: Output) -> None:
    for part in (counts, figures, claims, fair, control):
        part.render(record, out)
    errata.render(out)
