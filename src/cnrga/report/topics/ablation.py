"""What does each change to cNrGA do?"""

from collections.abc import Sequence
from functools import partial
from itertools import cycle

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import EngFormatter, MaxNLocator

from cnrga.analysis import ablation
from cnrga.analysis.claims import FEWEST_PAIRS
from cnrga.analysis.effects import Panel, step
from cnrga.analysis.trap import FIXED
from cnrga.published.claimed import FACTOR_EXAMPLES
from cnrga.questions import QUESTIONS, TERMS, Gains
from cnrga.questions.variants import BOTH, CHANGES, CNRGA, RP_OGF, subsets, variant
from cnrga.record.reader import Record
from cnrga.report import colours, gains, latex, plotting
from cnrga.report.answer import Answer, require_runs
from cnrga.report.gains import Comparisons
from cnrga.report.labels import counted
from cnrga.report.output import Output
from cnrga.report.plotting import Picture
from cnrga.support.names import listing
from cnrga.terms import ABLATION, PLANE

SCALE_TITLES = {
    "total": "all three changes",
    "ogf": "one-gene-flip alone",
    "reshuffling": "re-partitioning, added last",
    "scaled": "the regions, against a fixed mixture of step sizes",
    "spread": "the regions, against step sizes that follow the population",
}
CURVES = {
    CNRGA: ("cNrGA", colours.BLUE, "-"),
    variant(["reshuffling"]): ("+ RP", colours.PURPLE, "--"),
    variant(["ogf"]): ("+ OGF", colours.GREEN, "--"),
    FIXED: ("+ OGF + always", colours.SKY, "-"),
    RP_OGF: ("+ RP + OGF + always (cNrGA/RP/OGF)", colours.VERMILION, "-"),
}
SHORT = {"reshuffling": "RP", "ogf": "OGF", "trigger": "always"}
EARLY = 10_000  # A quarter of the paper's budget.


def of_gains(record: Record, asked: Gains) -> Answer:
    outcomes = require_runs(ablation.outcomes(record, asked))
    series: dict[str, Comparisons] = {}
    for outcome in outcomes:
        series |= gains.by_size(outcome.runs, outcome.comparisons)
    first, *sentences = gains.sentences(series, asked.conclusion)
    conclusion, runs = first.removesuffix("."), outcomes[0].runs
    sentences += [asked.caveat] if asked.caveat else []
    is_clear = any(each.overall.is_clear for own in series.values() for each in own.values())
    if runs.runs < FEWEST_PAIRS and not is_clear:
        size = f"{counted(runs.runs, 'run')} on {counted(len(runs.functions), 'function')}"
        conclusion = f"With {size}, nothing can be decided"
        sentences = ["Ask for more with runs=30."]
    table, note = gains.table(series), f"{asked.about} {gains.NOTE}"
    picture = gains.picture(series, f"{asked.about} {asked.caveat}".rstrip(), runs.runs)
    return Answer(conclusion, sentences, table, note, picture, gains.details(series))


def scale(record: Record) -> Answer:
    every = ablation.courses(record)
    courses = require_runs({key: own for key, own in every.items() if key in BOTH})
    starts = pd.DataFrame(
        {
            key: {size: ablation.pays_from(own[size]) for size in own}
            for key, own in courses.items()
        },
        dtype=float,
    )
    dimension, runs = starts.index.max(), _runs_of_scale(record)

    def onset(start: float) -> str:
        return f"helps after {start:,.0f} evaluations" if start > 0 else "does not clearly help"

    phrases = ", and ".join(f"{CHANGES[key]} {onset(starts[key][dimension])}" for key in courses)
    table = starts.div(starts.index, axis=0).convert_dtypes().T.add_prefix("D = ")
    size = f"{counted(runs['run'].nunique(), 'run')} on {listing(runs['function'].unique())}"
    note = (
        "The evaluations for each variable from which on a change clearly helps. A dash means that "
        f"it does not at the end of the runs. The tests are over {size}, and speak for no other "
        "functions."
    )
    caption = (
        f"{TERMS} The error is divided by the ratio, so above 1 is better. A filled dot is "
        f"significant in {size}."
    )
    details = pd.DataFrame(
        {"change": SCALE_TITLES[key], "dimension": size}
        | {"evaluations for each variable": mark / size, **gains.figures(effect)}
        for key, own in every.items()
        for size, course in own.items()
        for mark, effect in course.items()
    )
    return Answer(
        f"With {dimension} variables, {phrases}",
        [],
        table.rename(index=SCALE_TITLES).reset_index(names="change"),
        note,
        Picture(partial(_draw_courses, courses), 2.0, caption),
        details.convert_dtypes(),
    )


def _runs_of_scale(record: Record) -> pd.DataFrame:
    return record.runs[record.runs["study"].isin(record.sizes_of("scale"))]


def _draw_courses(courses: ablation.Courses, fig: Figure) -> None:
    for ax, key in zip(plotting.panels(fig, len(courses), 3), courses, strict=True):
        for colour, (dimension, course) in zip(cycle(colours.SERIES), courses[key].items()):
            budgets = [mark / dimension for mark in course]
            factors = [10**effect.value for effect in course.values()]
            clear = [place for place, effect in enumerate(course.values()) if effect.is_clear]
            line = {"color": colour, "label": f"{dimension} variables"}
            ax.loglog(budgets, factors, "o-", markevery=clear, **line)
        ax.axhline(1, color=colours.BLACK, linewidth=0.7)
        ax.set(title=SCALE_TITLES[key], xlabel="evaluations a variable", ylabel="error ratio")
        ax.set_xticks(budgets[::-2], [f"{budget:g}" for budget in budgets[::-2]])
        ax.set_xticks([], minor=True)
        plotting.plain_ticks(ax.yaxis)
    plotting.legend(fig)


def write(record: Record, out: Output) -> None:
    runs = require_runs(ablation.factorial(record))
    variants = ablation.against_cnrga(runs)
    out.table("changes", _changes(runs, variants))
    out.table("functions", _by_function(variants))
    curves = record.curves[record.curves["study"] == ABLATION]
    out.figure("examples", Picture(partial(_draw_curves, curves, FACTOR_EXAMPLES), 1.7))
    out.figure("curves", Picture(partial(_draw_curves, curves, runs.main.functions), 4.2))

    overall = {name: each.main.overall for name, each in variants.items()}
    out.value("all", gains.in_latex(overall[RP_OGF]))
    out.value("ogf", gains.in_latex(overall[variant(["ogf"])]))
    out.value("rp.loss", gains.in_latex(-overall[variant(["reshuffling"])]))
    out.value("ogf.plane.loss", gains.in_latex(-variants[variant(["ogf"])].parts[PLANE].overall))
    out.value("ogf.plane.worse", len(variants[variant(["ogf"])].parts[PLANE].harmed))
    last, on_ogf = step(FIXED, RP_OGF), ablation.conditional("reshuffling", ["ogf"])
    for key, each in {"arithmetic": runs.main.of_means(), "geometric": runs.main}.items():
        added = each.compare({"last": last, "on_ogf": on_ogf})
        out.value(f"rp.last.{key}", gains.in_latex(added["last"].overall))
        for name in FACTOR_EXAMPLES:
            ratio = 10 ** added["last"].by_function[name].value
            out.value(f"rp.last.{name}.{key}", latex.number(ratio, 2))
    out.value("rp.last.median", latex.number(10 ** added["last"].median, 2))
    out.value("rp.last.better", len(added["last"].helped))
    out.value("rp.last.worse", len(added["last"].harmed))
    out.value("rp.on_ogf", gains.in_latex(added["on_ogf"].overall))
    out.value("early.budget", latex.fixed(EARLY))
    out.value("early.ogf", gains.in_latex(ablation.median_gain(record, step(CNRGA, FIXED), EARLY)))
    for key, spent in {"early": EARLY, "middle": 2 * EARLY}.items():
        out.value(f"{key}.rp.loss", gains.in_latex(-ablation.median_gain(record, last, spent)))
    _write_controls(record, out)


def _write_controls(record: Record, out: Output) -> None:
    def outcome(question: str) -> ablation.Outcome:
        asked = QUESTIONS[question].answer
        assert isinstance(asked, Gains)
        return ablation.outcomes(record, asked)[0]

    moved, treeless = outcome("ablation_invariance"), outcome("ablation_mechanism")
    out.value("moved.functions", latex.functions(moved.runs.functions))
    original, shifted, rotated, _ = moved.comparisons.values()
    for key, found in {"original": original, "shifted": shifted, "rotated": rotated}.items():
        out.value(key, gains.in_latex(found.overall))
    ratios = rotated.by_function.items()
    each = (f"{latex.number(10**e.value, 2)} on {latex.function(name)}" for name, e in ratios)
    out.value("rotated.each", listing(each))
    *_, regions = treeless.comparisons.values()
    out.value("regions", gains.in_latex(regions.overall))
    out.value("regions.functions", len(treeless.runs.functions))
    bias = ablation.order_effects(ablation.largest_archives(record.table("order"))).bias
    out.value("order.bias", latex.number(10**bias.value, 2))


def _changes(runs: Panel, variants: Comparisons) -> str:
    """Each combination, by both kinds of mean over the runs."""
    means = runs.main.of_means()
    by_means, rows = ablation.against_cnrga(means), []
    for on in subsets(SHORT)[1:]:
        found, cells = variants[variant(on)], [" + ".join(SHORT[switch] for switch in on)]
        for each, compared in ((runs.main, found.main), (means, by_means[variant(on)])):
            share = ablation.share_of_gain(each, on)
            cells += gains.marked(compared.overall), latex.percent(share) if share > 0 else ""
        counts = f"{len(found.main.helped)}/{len(found.main.harmed)}"
        rows.append([*cells, counts, gains.marked(found.parts[PLANE].overall)])
    columns = ["error ratio", "share"]
    groups = {f"$D = 40$, {kind} means": columns for kind in ("geometric", "arithmetic")}
    groups |= {"$D = 40$": ["+/$-$"], "$D = 2$": ["error ratio"]}
    return latex.tabular(
        r"lrr@{\qquad}rr@{\qquad}r@{\qquad}r", latex.grouped(["cNrGA with"], groups), rows
    )


def _by_function(variants: Comparisons) -> str:
    head = ["", *("+".join(SHORT[switch] for switch in on) for on in subsets(SHORT)[1:])]
    rows = []
    for function in variants[RP_OGF].by_function:
        effects = (each.by_function[function] for each in variants.values())
        texts = (latex.bold(latex.number(10**e.value, 2, True), e.is_clear) for e in effects)
        rows.append([latex.function(function), *texts])
    return latex.tabular("l" + "r" * len(variants), [head], rows)


def _draw_curves(curves: pd.DataFrame, functions: Sequence[str], fig: Figure) -> None:
    axes = fig.subplots(-(-len(functions) // 5), min(len(functions), 5), squeeze=False, sharex=True)
    for ax, function in zip(axes.flat, functions, strict=False):
        for name, (label, colour, dashes) in CURVES.items():
            own = curves[(curves["function"] == function) & (curves["algorithm"] == name)]
            own = own.iloc[1:]  # The errors of the first population would squeeze all others.
            ax.semilogy(own["evaluations"], own["median"], dashes, color=colour, label=label)
            band = own["evaluations"], own["lower"], own["upper"]
            ax.fill_between(*band, color=colour, alpha=0.15, linewidth=0)
        ax.set(title=function, xlim=(0, None))
        ax.xaxis.set(
            major_locator=MaxNLocator(3, steps=[1, 2, 4]), major_formatter=EngFormatter(sep="")
        )
        if ax.get_ylim()[1] < 1e5:
            plotting.plain_ticks(ax.yaxis)
    for ax in axes[-1]:
        ax.set_xlabel("evaluations")
    for ax in axes[:, 0]:
        ax.set_ylabel("error")
    plotting.legend(fig)
