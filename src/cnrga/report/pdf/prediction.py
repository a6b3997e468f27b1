"""Do the inferred settings give the means at D = 30, on which none of them was chosen?"""

from cnrga.analysis.findings import Findings
from cnrga.analysis.prediction import INFERRED, STATED, inference_pays, with_copying
from cnrga.analysis.study_findings import StudyFindings
from cnrga.published.results import NAMES
from cnrga.record.reader import Record
from cnrga.report.labels import PREDICTIONS
from cnrga.report.pdf import cells, latex
from cnrga.report.pdf.error_figure import factor_figure
from cnrga.report.pdf.output import Output


def render(record: Record, out: Output) -> None:
    if not (found := Findings.of_record(record).predictions):
        return
    judged = with_copying(found[INFERRED].cells)
    cells.define_count(out, "inferred", found[INFERRED].count(judged))
    out.value("stated.reproduced", found[STATED].cells["reproduced"].sum())
    out.value("carried", judged["copied"].sum())
    out.value("moved", len(moved := judged[~judged["copied"]]))
    out.value("moved.reproduced", moved["reproduced"].sum())
    out.finding("gains", inference_pays(found))
    out.finding("available", True)
    out.table("counts", _table(found))
    panels = {PREDICTIONS[name]: study.cells for name, study in found.items()}
    out.figure("prediction", factor_figure(panels))


def _table(found: dict[str, StudyFindings]) -> str:
    judged = with_copying(found[INFERRED].cells)

    def row(title: str, names: list[str]) -> list[str]:
        counts = [study.count(study.select(names, year=2011)) for study in found.values()]
        copied = judged.loc[judged["algorithm"].isin(names), "copied"].sum()
        return [title, *(cell for each in counts for cell in cells.counted(each)[:2]), str(copied)]

    present = [name for name in NAMES if name in set(judged["algorithm"])]
    rows = [row(NAMES[name], [name]) for name in present]
    groups = {PREDICTIONS[name]: ["predicted", "by chance"] for name in found}
    head = latex.grouped([""], groups | {"by copying": ["from $D = 40$"]})
    return latex.tabular("lrrrrr", head, [*rows, r"\midrule", row("all", present)])
