"""The printed baselines beside uniform random sampling."""

from cnrga.analysis.control import against_control
from cnrga.analysis.findings import Findings
from cnrga.published.results import NAMES
from cnrga.report.pdf import cells, latex
from cnrga.report.pdf.output import Output


def render(findings: Findings, out: Output) -> None:
    compared = against_control(findings.studies["fair"].runs)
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
    out.finding("control.worse", compared["worse"].any())
    out.value("control.worse", compared["worse"].sum())
