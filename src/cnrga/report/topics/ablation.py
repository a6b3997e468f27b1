"""What does each change to cNrGA do?"""

from functools import partial
from itertools import cycle

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from cnrga.analysis import ablation
from cnrga.analysis.ablation import TOTAL, conditional
from cnrga.analysis.claims import FEWEST_PAIRS
from cnrga.questions import QUESTIONS, TERMS, Gains
from cnrga.questions.variants import BOTH, CHANGES, RP_OGF, subsets, variant
from cnrga.record.reader import Record
from cnrga.report import colours, gains, latex, plotting
from cnrga.report.answer import Answer, as_latex, require_runs
from cnrga.report.gains import Comparisons
from cnrga.report.labels import counted
from cnrga.report.output import Output
from cnrga.report.plotting import Picture
from cnrga.report.topics.answers import answer_to
from cnrga.support.names import listing
from cnrga.terms import PLANE

SCALE_TITLES = {
    "total": "all three changes",
    "ogf": "one-gene-flip alone",
    "reshuffling": "reshuffling, added last",
    "scaled": "the regions, against steps\nof many fixed sizes",
    "spread": "the regions, against steps\nthat follow the population",
}
WATCHED = {
    "incremental-box-revisit": ("cNrGA", colours.BLUE, "-"),
    "reshuffled-box-revisit": ("+ reshuffling", colours.PURPLE, "--"),
    "incremental-gene-revisit": ("+ one-gene-flip", colours.SKY, "--"),
    "reshuffled-gene-revisit": ("+ both", colours.ORANGE, "--"),
    "reshuffled-gene-always": ("cNrGA/RP/OGF", colours.VERMILION, "-"),
    "whole-gene-always": ("no regions", colours.BLACK, ":"),
}
MEASURES = {
    "width": "region's width",
    "step": "step's length",
    "revisit_rate": "children that revisit",
    "survival": "mutants that survive",
}


def of_gains(record: Record, asked: Gains) -> Answer:
    outcomes = require_runs(ablation.outcomes(record, asked))
    series: dict[str, Comparisons] = {}
    for outcome in outcomes:
        series |= gains.by_size(outcome.runs, outcome.comparisons)
    first, *sentences = gains.sentences(series, asked.conclusion)
    conclusion, runs = first.removesuffix("."), outcomes[0].runs
    is_clear = any(each.overall.is_clear for own in series.values() for each in own.values())
    if runs.runs < FEWEST_PAIRS and not is_clear:
        size = f"{counted(runs.runs, 'run')} on {counted(len(runs.functions), 'function')}"
        conclusion = f"With {size}, nothing can be decided"
        sentences = ["Ask for more with runs=30."]
    table, note = gains.table(series), f"{asked.about} {gains.NOTE}"
    picture = gains.picture(series, asked.about, runs.runs)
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
        f"{TERMS} A gain divides the error, so above 1 is better. A filled dot is a clear effect "
        f"in {size}."
    )
    details = pd.DataFrame(
        {"change": " ".join(SCALE_TITLES[key].split()), "dimension": size}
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
        ax.set(title=SCALE_TITLES[key], xlabel="evaluations a variable", ylabel="gain")
        ax.set_xticks(budgets[::-2], [f"{budget:g}" for budget in budgets[::-2]])
        ax.set_xticks([], minor=True)
        plotting.plain_ticks(ax.yaxis)
    plotting.legend(fig)


def write(record: Record, out: Output) -> None:
    runs = require_runs(ablation.factorial(record))
    variants = ablation.against_cnrga(runs)
    out.figure("changes", answer_to(record, "ablation_summary").picture)
    out.table("functions", _by_function(variants))
    switches = {"ogf": ["ogf"], "rp": ["reshuffling"], "pair": BOTH, "all": [*CHANGES]}
    switches |= {"no_rp": ["ogf", "trigger"], "no_ogf": ["reshuffling", "trigger"]}
    for key, on in switches.items():
        found = variants[variant(on)]
        out.value(key, gains.in_latex(found.main.overall))
        if key in ("ogf", "no_rp"):
            out.value(f"{key}.share", latex.percent(ablation.share_of_gain(runs.main, on)))
        if key in ("ogf", "rp", "all"):
            out.value(f"{key}.plane", gains.in_latex(found.parts[PLANE].overall))
    out.value("ogf.plane.worse", len(variants[variant(["ogf"])].parts[PLANE].harmed))
    added = {"rp.on_ogf": ["ogf"], "rp.last": ["ogf", "trigger"]}
    contrasts = {key: conditional("reshuffling", on) for key, on in added.items()}
    for key, effect in runs.main.overall(contrasts).items():
        out.value(key, gains.in_latex(effect))

    invariance = QUESTIONS["ablation_invariance"].answer
    assert isinstance(invariance, Gains)
    [moved] = ablation.outcomes(record, invariance)
    out.value("moved.functions", latex.functions(moved.runs.functions))
    for place, found in zip(
        ("original", "shifted", "rotated"), moved.comparisons.values(), strict=False
    ):
        out.value(place, gains.in_latex(found.overall))
    controls = (
        answer_to(record, f"ablation_{name}") for name in ("order", "mechanism", "invariance")
    )
    out.table("controls", as_latex(pd.concat(answer.table for answer in controls)))
    _write_regions(record, out)

    courses, sizes = ablation.courses(record), _runs_of_scale(record)
    out.figure("scale", Picture(partial(_draw_courses, courses), 2.9))
    dimension = max(courses["total"])
    longest = max(courses["total"][dimension])
    effect, total = (courses[key][dimension][longest] for key in ("reshuffling", "total"))
    out.value("longest.share", latex.percent(effect.value / total.value))
    out.value("longest.budget", latex.fixed(longest / dimension))
    out.value("longest.rp", latex.number(10**effect.value, 1))
    out.value("scale.functions", latex.functions(sizes["function"].unique()))
    out.value("scale.runs", sizes["run"].nunique())


def _write_regions(record: Record, out: Output) -> None:
    archives = ablation.largest_archives(record.table("order"))
    bias = ablation.order_effects(archives).bias
    out.value("order.bias", latex.number(10**bias.value, 2))
    out.values(
        "order", {"archives": len(archives), "points": latex.fixed(archives["archive"].max())}
    )
    rows = record.table("mechanism")
    widths = ablation.pooled(rows, ["variant"])["width"]
    for key, name in zip(("cnrga", "all"), TOTAL, strict=True):
        out.value(f"width.{key}", latex.number(10 ** widths[name], 2))
    out.value("watched.functions", latex.functions(rows["function"].unique()))
    out.value("watched.runs", rows["run"].nunique())
    stages = ablation.pooled(rows, ["variant", "generation"])
    out.figure("generations", Picture(partial(_draw_generations, stages), 3.0))


def _by_function(variants: Comparisons) -> str:
    short = {"reshuffling": "RP", "ogf": "OGF", "trigger": "always"}
    head = ["", *("+".join(map(short.__getitem__, on)) for on in subsets(short)[1:])]
    rows = []
    for function in variants[RP_OGF].by_function:
        effects = (each.by_function[function] for each in variants.values())
        texts = (latex.bold(latex.number(10**e.value, 2, True), e.is_clear) for e in effects)
        rows.append([latex.function(function), *texts])
    return latex.tabular("l" + "r" * len(variants), [head], rows)


def _draw_generations(stages: pd.DataFrame, fig: Figure) -> None:
    for ax, (measure, title) in zip(plotting.panels(fig, 4, 2), MEASURES.items(), strict=True):
        is_logarithm = measure in ("width", "step")
        for place, (name, (label, colour, dashes)) in enumerate(WATCHED.items()):
            own = stages[measure].xs(name)
            # Staggered markers show a line that another one covers.
            style, every = "osD^v*"[place] + dashes, (place / 30, 0.2)
            values = 10**own if is_logarithm else own
            ax.plot(values, style, color=colour, label=label, markevery=every)
        if is_logarithm:
            ax.set_yscale("log")
        else:
            ax.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
        ax.set(title=title, xlabel="generation", xlim=(0, None))
    plotting.legend(fig)
