"""The paper's tables and ranks for each study, and convergence curves."""

from cnrga.analysis.ablation.panel import STUDY as ABLATION
from cnrga.analysis.summaries import STUDIES, cells_of, studies_of
from cnrga.published import claimed
from cnrga.published.results import FUNCTIONS, NAMES
from cnrga.record.reader import CELL, Record
from cnrga.report.pdf import latex
from cnrga.report.pdf.output import Output
from cnrga.report.pdf.studies import convergence, ranks, results
from cnrga.report.text.reuse import taken


def render(record: Record, out: Output) -> None:
    _extent(record, out)
    _reuse(record, out)
    results.render(record, out)
    ranks.render(record, out)
    convergence.render(record, out)


def _extent(record: Record, out: Output) -> None:
    runs = record.runs[record.runs["study"].isin(studies_of(record))]
    functions = cells_of(record, "fair")["function"].unique()
    out.value("preset", latex.escape(record.preset))
    out.finding("preliminary", record.preliminary)
    out.value("seed", record.config["seed"])
    out.value("runs", runs["run"].nunique())
    side = record.runs[~record.runs["study"].isin([*STUDIES, ABLATION])]
    out.value("side_runs", side["run"].nunique())
    out.value("functions", len(functions))
    out.value("largest_budget", latex.fixed(record.cells.merge(runs)["budget"].max()))
    # The article speaks of the paper's experiment only if this build has its functions and sizes.
    stated = cells_of(record, "fair")
    stated = stated[stated["algorithm"].isin(NAMES)]
    sizes = set(stated[["dimension", "population", "budget"]].itertuples(index=False, name=None))
    complete = len(stated) == len(NAMES) * len(FUNCTIONS) and set(functions) == set(FUNCTIONS)
    out.finding("whole", complete and sizes == claimed.SIZES)


def _reuse(record: Record, out: Output) -> None:
    reuse = record.provenance.get("reuse")
    out.finding("reuse", reuse)
    if not reuse:
        return
    for kind, counts in reuse.items():
        out.value(f"reuse.{kind}", "{} of {}".format(*map(latex.fixed, taken(counts))))
    for evidence in ("sample", "witness"):
        count = reuse["cells"].get(evidence, 0) + reuse["parts"].get(evidence, 0)
        out.finding(f"reuse.{evidence}", count)
        out.value(f"reuse.{evidence}", latex.fixed(count))
    runs = record.runs.groupby(CELL).size().rename("runs").reset_index()
    other = record.cells.merge(runs).dropna(subset="curve_runs").query("curve_runs != runs")
    out.finding("reuse.curves", len(other))
    out.value("reuse.curves", latex.listing(map(latex.fixed, sorted(set(other["curve_runs"])))))
