"""Does the gain survive a shifted optimum and a rotation?"""

from cnrga.analysis.ablation.design import CNRGA, RP_OGF
from cnrga.analysis.ablation.panel import Panel
from cnrga.analysis.ablation.questions import (
    PLACEMENTS,
    SPHERE,
    invariance,
    placement_changes,
    rotation_gains,
)
from cnrga.record.reader import Record
from cnrga.report.pdf import latex
from cnrga.report.pdf.ablation import common
from cnrga.report.pdf.ablation.answer import plain
from cnrga.report.pdf.output import Output

TITLES = [how.replace("-", ", ") for how in PLACEMENTS]


def render(record: Record, out: Output) -> None:
    anew, fixed = invariance(record, anew=True), invariance(record, anew=False)
    answer = anew or fixed
    out.finding("available", answer)
    if answer is None:
        return
    out.finding("anew", anew)
    out.finding("fixed", anew and fixed)
    once = (fixed or answer).comparisons
    out.value(
        "fixed", latex.listing(common.factor(once[h].main.overall.value) for h in PLACEMENTS[1:])
    )
    common.define_size(out, answer.runs)
    common.define_comparisons(out, answer.comparisons)
    for how, change in placement_changes(answer.runs.main).items():
        common.define_effect(out, f"{how}.change", change)
    rotated = answer.comparisons["rotated"].by_function.items()
    each = (f"{common.factor(effect.value)} on {latex.function(name)}" for name, effect in rotated)
    out.value("rotated.each", latex.listing(each))
    out.finding("sphere", {SPHERE} < set(answer.runs.main.functions))
    for how, gain in rotation_gains(answer.runs).items():
        common.define_effect(out, f"{how}.changed", gain)
    question = "Does the gain over cNrGA survive a shift and a rotation?"
    out.answer(plain(question, answer.runs, answer.comparisons, TITLES))
    out.table("effects", common.comparison_table(answer.comparisons, [[each] for each in TITLES]))
    out.table("errors", _errors(answer.runs))
    out.figure("effects", common.comparison_figure(answer.comparisons, TITLES))


def _errors(runs: Panel) -> str:
    columns = [runs.typical_errors(f"{how}/{ga}") for how in PLACEMENTS for ga in (CNRGA, RP_OGF)]
    rows = [
        [latex.function(name), *(latex.number(each[name], compact=True) for each in columns)]
        for name in runs.functions
    ]
    head = [
        ["", *(latex.span(title, 2) for title in TITLES)],
        ["", *["cNrGA", r"\rpogf"] * len(TITLES)],
    ]
    return latex.tabular("l" + "r" * len(columns), head, rows)
