"""The printed baselines beside uniform random sampling."""

from cnrga.analysis.control import against_control
from cnrga.analysis.summaries import runs_of
from cnrga.published.results import NAMES
from cnrga.record.reader import Record
from cnrga.report.pdf import cells, latex
from cnrga.report.pdf.output import Output


def render(record: Record, out: Output) -> None:
    compared = against_control(runs_of(record, "fair"))
    rows = [
        [
            latex.function(str(function)),
            latex.number(group["control"].iloc[0], 4),
            *map(latex.bold, group["mean_text"].map(cells.as_printed), group["worse"]),
        ]
        for function, group in compared.groupby("function", sort=False)
    ]
    names = [NAMES[name] for name in compared["algorithm"].unique()]
    out.table("control", latex.tabular("lr" + "r" * len(names), [["", "random", *names]], rows))
    out.finding("control.compared", len(compared))
    out.finding("control.worse", compared["worse"].any())
    out.value("control.compared", len(compared))
    out.value("control.worse", compared["worse"].sum())
    out.value("control.cells", cells.named(compared[compared["worse"]]))
