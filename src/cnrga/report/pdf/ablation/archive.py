"""Does the archive earn its keep? Three controls without one, and two other steps with one."""

from statistics import median

from matplotlib.figure import Figure

from cnrga.analysis.ablation import archive
from cnrga.analysis.ablation.archive import CANDIDATES, CONTROLS
from cnrga.analysis.ablation.questions import Answer
from cnrga.record.reader import Record
from cnrga.report import colours
from cnrga.report.pdf import cells, latex, plotting
from cnrga.report.pdf.ablation import common
from cnrga.report.pdf.ablation.answer import plain
from cnrga.report.pdf.output import Output

STEPS = {name: name.split("-")[1] for name in (*CONTROLS, *CANDIDATES)}
HEADS = {name: ["no archive" if name in CONTROLS else "archive", STEPS[name]] for name in STEPS}
SUITES = {"authors": "The authors' functions", "listed": "The functions that the paper lists"}


def render(record: Record, out: Output) -> None:
    answers = archive.by_suite(record)
    out.finding("available", answers)
    if not answers:
        return
    common.define_size(out, answers["authors"].runs)
    text = ""
    for suite, answer in answers.items():
        common.define_comparisons(out, {f"{suite}.{k}": c for k, c in answer.comparisons.items()})
        out.finding(f"{suite}.controls.win", archive.winners(answer, CONTROLS))
        for name in CONTROLS:
            typical = median(e.value for e in answer.comparisons[name].by_function.values())
            out.value(f"{suite}.{name}.median", common.factor(typical, 2))
        out.finding(f"{suite}.exceptions", exceptions := archive.needed_on(answer))
        out.value(f"{suite}.exceptions", cells.functions(exceptions))
        out.finding(f"{suite}.needed", archive.is_needed(answer))
        shown = {name: answer.comparisons[name] for name in HEADS}
        out.table(suite, common.comparison_table(shown, list(HEADS.values())))
        question = f"Suite {suite}: is the archive needed? {_verdict(answer)}\n"
        question += "From cNrGA/RP/OGF to each other step:"
        text += plain(question, answer.runs, shown, map(", ".join, HEADS.values()))
    unseen = archive.unseen(answers["listed"])
    out.finding("unseen", unseen)
    comparisons = (unseen or answers["listed"]).comparisons
    common.define_comparisons(out, {f"unseen.{name}": each for name, each in comparisons.items()})
    new, known = (
        each[CONTROLS[1]].overall for each in (comparisons, answers["authors"].comparisons)
    )
    out.finding("unseen.smaller", unseen and new.helps_in_general and 2 * new.value < known.value)
    out.answer(text + _repeats(record, out))
    out.figure("archive", _figure(answers), png=True)


def _verdict(answer: Answer) -> str:
    if archive.winners(answer, CONTROLS):
        exceptions = archive.needed_on(answer)
        return f"No, except on {' '.join(exceptions)}." if exceptions else "No."
    return "Yes." if archive.is_needed(answer) else "These runs do not show it."


def _repeats(record: Record, out: Output) -> str:
    repeats = record.table("repeats")
    shares = archive.repeat_shares(repeats)
    named = {STEPS.get(str(name), str(name)): row for name, row in shares.iterrows()}
    shares_of = (
        rf"{latex.number(100 * r['all'], 2)}\% for \study{{{n}}}" for n, r in named.items()
    )
    out.value("repeats", latex.listing(shares_of))
    worst = repeats.iloc[int((repeats["repeats"] / repeats["mutants"]).argmax())].to_dict()
    suite = "authors'" if worst["suite"] == "authors" else worst["suite"]
    step = cells.study(STEPS.get(worst["variant"], worst["variant"]))
    where = f"for {step} on the {suite} {latex.function(worst['function'])}"
    out.value("repeats.most", f"{latex.percent(shares['most'].max())}, {where}")
    each = ", ".join(f"{step} {100 * row['all']:.2g}%" for step, row in named.items())
    return f"Mutants that a control draws again because they are not new: {each}.\n\n"


def _figure(answers: dict[str, Answer]) -> Figure:
    fig = plotting.figure(1.95)
    axes = fig.subplots(1, len(answers), sharex=True, sharey=True)
    for ax, (suite, answer) in zip(axes, answers.items(), strict=True):
        rows = {", ".join(head): answer.comparisons[name] for name, head in HEADS.items()}
        common.draw_comparisons(ax, rows)
        ax.axhline(len(CONTROLS) - 0.6, color=colours.GREY, linewidth=0.4)
        ax.set_title(SUITES[suite], loc="left")
    for ax in axes:
        common.factor_axis(ax, list(rows))
        ax.set(
            xlabel="gain: the error of cNrGA/RP/OGF over this one's", ylim=(len(rows) - 0.5, -0.8)
        )
    return fig
