"""The paper's tables and ranks for each study."""

from cnrga.analysis.ablation.panel import STUDY as ABLATION
from cnrga.analysis.findings import Findings
from cnrga.analysis.summaries import STUDIES, cells_of
from cnrga.record.reader import Record
from cnrga.report.pdf import latex
from cnrga.report.pdf.output import Output
from cnrga.report.pdf.studies import ranks, results
from cnrga.report.text.reuse import taken


def render(record: Record, out: Output) -> None:
    findings = Findings.of_record(record)
    out.finding("full_size", findings.is_full_size)
    _extent(record, out)
    define_reuse(record, out)
    results.render(record, findings, out)
    ranks.render(findings, out)


def _extent(record: Record, out: Output) -> None:
    runs = record.runs[record.runs["study"].isin(STUDIES)]
    out.value("preset", latex.escape(record.preset))
    out.finding("preliminary", record.preliminary)
    out.value("hours", latex.number(record.table("jobs")["total_seconds"].sum() / 3600, 2))
    platform = record.provenance["platform"]
    names = filter(None, (platform.get("processor"), platform.get("instructions")))
    out.value("processor", latex.escape(", ".join(names) or "an unknown one"))
    out.value("seed", record.config["seed"])
    out.value("runs", runs["run"].nunique())
    side = record.runs[~record.runs["study"].isin([*STUDIES, ABLATION])]
    out.value("side_runs", side["run"].nunique())
    out.value("functions", cells_of(record, "fair")["function"].nunique())
    out.value("largest_budget", latex.fixed(record.cells.merge(runs)["budget"].max()))


def define_reuse(record: Record, out: Output) -> None:
    reuse, earlier = record.provenance.get("reuse"), record.runs_of_earlier_code
    out.finding("reuse", reuse)
    out.finding("reuse.earlier", earlier, latex.fixed(earlier))
    if reuse:
        for kind in ("runs", "parts"):
            out.value(f"reuse.{kind}", taken(reuse[kind]))
