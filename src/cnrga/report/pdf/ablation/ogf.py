"""What does one-gene-flip do, with each kind of partition?"""

from cnrga.record.reader import Record
from cnrga.report.pdf.ablation.switch import render_switch
from cnrga.report.pdf.output import Output


def render(record: Record, out: Output) -> None:
    render_switch("ogf", record, out)
