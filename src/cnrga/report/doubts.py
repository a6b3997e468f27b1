"""What a reader of the verdicts' counts should know."""

from cnrga.analysis.findings import Findings
from cnrga.analysis.summaries import without
from cnrga.analysis.verdicts import FEWEST_RUNS
from cnrga.report.labels import counted, span
from cnrga.support.names import listing


def doubts(findings: Findings) -> list[str]:
    notes = []
    for name, study in findings.studies.items():
        # A reading without bounds is known to end there, and the rankings allow for it.
        if len(below := without(study.runs_below_optimum, study.own_versions)):
            functions = span(set(below["function"]))
            notes.append(
                f"runs of {name} below the optimum of {functions} in this suite: {len(below):,}"
            )
    losses = {name: study.doubtful_losses for name, study in findings.studies.items()}
    where = [name for name in losses if losses[name]]
    if where and findings.record.is_build and findings.cells["enough_runs"].all():
        functions = span({function for own in losses.values() for function in own})
        notes.append(
            f"in {listing(where)}, cNrGA/RP/OGF loses to cNrGA on {functions}, and none of its "
            "runs is as good as its published mean. So our version may differ from the authors'"
        )
    if few := int((~findings.cells["enough_runs"]).sum()):
        notes.append(
            f"{few} of {counted(len(findings.cells), 'cell')} {'has' if few == 1 else 'have'} "
            f"under {FEWEST_RUNS} runs, and so can at best be `close`"
        )
    return notes
