"""The figures that explain the method: the paper's Figs. 1 to 4, and a real run's partition."""

from cnrga.record.reader import Record
from cnrga.report.pdf.method import example, flow, landscape
from cnrga.report.pdf.output import Output


def render(record: Record, out: Output) -> None:
    out.figure("points", example.points_figure())
    out.figure("steps", example.steps_figure())
    out.figure("orders", example.orders_figure())
    out.figure("flow", flow.figure())
    landscape.render(record.table("landscape"), out)
