"""One switch at the four settings of the other two: the shape of three of the questions."""

from cnrga.analysis.ablation.design import SWITCHES, contexts
from cnrga.analysis.ablation.questions import factorial, switch_effects
from cnrga.record.reader import Record
from cnrga.report.pdf.ablation import common
from cnrga.report.pdf.ablation.answer import plain
from cnrga.report.pdf.output import Output

SETTINGS = {
    "reshuffling": ("incremental tree", "reshuffled"),
    "ogf": ("all-gene mutation", "one-gene-flip"),
    "trigger": ("on a revisit", "always"),
}


def render_switch(switch: str, record: Record, out: Output) -> None:
    runs = factorial(record)
    out.finding("available", runs)
    if runs is None:
        return
    comparisons = switch_effects(runs, switch)
    others = [other for other in SWITCHES if other != switch]
    heads = [[SETTINGS[other][other in on] for other in others] for on in contexts(switch)]
    common.define_size(out, runs)
    common.define_comparisons(out, comparisons)
    question = f"What does {common.SWITCH_NAMES[switch]} do?"
    out.answer(plain(question, runs, comparisons, map(", ".join, heads)))
    out.table("effects", common.comparison_table(comparisons, heads))
    out.figure("effects", common.comparison_figure(comparisons, [",\n".join(h) for h in heads]))
