"""What does each change to cNrGA do?"""

from dataclasses import replace
from functools import partial

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from cnrga.analysis import ablation
from cnrga.analysis.ablation import CNRGA, RP_OGF, TOTAL, conditional, variant
from cnrga.analysis.claims import FEWEST_PAIRS
from cnrga.analysis.effects import Panel, step
from cnrga.record.reader import Record
from cnrga.report import colours, gains, labels, latex, plotting
from cnrga.report.answer import Answer, as_latex, require_runs
from cnrga.report.gains import Comparisons
from cnrga.report.labels import SWITCHES, counted, listing
from cnrga.report.output import Output
from cnrga.report.plotting import Picture

BOTH = "reshuffling", "ogf"
TERMS = (
    "cNrGA mutates within regions that its past points mark out. Reshuffling draws the regions "
    "anew in each generation, and one-gene-flip mutates one variable in place of all."
)
ON_REVISITS = "cNrGA mutates only a child that repeats an earlier point."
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


def ogf(record: Record) -> Answer:
    return _one_of_the_pair(record, "ogf", other="reshuffling")


def reshuffling(record: Record) -> Answer:
    return _one_of_the_pair(record, "reshuffling", other="ogf")


def _one_of_the_pair(record: Record, switch: str, other: str) -> Answer:
    """The paper leaves it to future work to tell its two changes apart."""
    runs = require_runs(ablation.factorial(record, BOTH))
    change, partner = SWITCHES[switch], SWITCHES[other]
    alone, added = f"{change} alone", f"{change} on top of {partner}"
    found = runs.compare(
        {
            alone: conditional(switch, []),
            f"{partner} alone": conditional(other, []),
            "the pair": step(CNRGA, variant(BOTH)),
            added: conditional(switch, [other]),
        }
    )
    return _answer(
        f"What does {change} add to cNrGA, alone and with {partner}?",
        f"{alone} {{0}}, and on top of {partner} it {{3}}",
        runs,
        found,
        about=f"{TERMS} The last row is against cNrGA with {partner}, and the others "
        "against cNrGA.",
    )


def trigger(record: Record) -> Answer:
    runs = require_runs(ablation.factorial(record))
    alone, last = "mutating every child, alone", "mutating every child, added last"
    found = runs.compare(
        {
            "the paper's two changes": step(CNRGA, variant(BOTH)),
            alone: conditional("trigger", []),
            last: conditional("trigger", BOTH),
        }
    )
    return _answer(
        "How much of the gain comes from mutating every child?",
        "mutating every child {1}, and after the paper's two changes it {2}",
        runs,
        found,
        about=f"{ON_REVISITS} The last row is against cNrGA with both changes, and the others "
        "against cNrGA.",
    )


def summary(record: Record) -> Answer:
    runs = require_runs(ablation.factorial(record))
    found = {labels.switches_of(name): each for name, each in ablation.against_cnrga(runs).items()}
    return _answer(
        "How does each combination of the changes compare with cNrGA?",
        "making all three changes {6}, and making all but reshuffling {5}",
        runs,
        found,
        about=f"{TERMS} {ON_REVISITS} Every row is against cNrGA.",
    )


def order(record: Record) -> Answer:
    outcome = require_runs(ablation.rebuilding(record))
    changes = {"rebuild": "rebuilding", "shuffle": "then shuffling"}
    mutations = {"gene-always": "one-gene-flip", "box-revisit": "cNrGA's mutation"}
    found = {
        f"{words} with {mutation}": outcome.comparisons[f"{change}.{key}"]
        for key, mutation in mutations.items()
        for change, words in changes.items()
    }
    answer = _answer(
        "Does reshuffling work by rebuilding the regions, or by its random order?",
        "with one-gene-flip, rebuilding the regions {0}, and shuffling the points first {1}",
        outcome.runs,
        found,
        about="cNrGA divides the space by each point as it comes. Rebuilding does that anew in "
        "each generation, and shuffling in a random order. Each row is against the step before.",
    )
    if not record.has("order"):
        return answer
    bias = ablation.order_effects(ablation.largest_archives(record.table("order"))).bias
    widths = f"A random order makes the regions {gains.factor(bias.value)} times as wide."
    return replace(answer, note=f"{answer.note} {widths}")


def mechanism(record: Record) -> Answer:
    outcome = require_runs(ablation.control(record))
    names = "one-gene-flip without regions", "adding cNrGA's regions", "adding reshuffled regions"
    found = dict(zip(names, outcome.comparisons.values(), strict=True))
    return _answer(
        "Does one-gene-flip need the regions at all?",
        "confining one-gene-flip to cNrGA's regions {1}, and confining it to reshuffled ones {2}",
        outcome.runs,
        found,
        about=f"{TERMS} The first row is against cNrGA, and the others against the first.",
    )


def invariance(record: Record) -> Answer:
    outcome = require_runs(ablation.invariance(record))
    places = "as they are", "shifted", "rotated", "shifted and rotated"
    names = (f"cNrGA/RP/OGF on the functions {place}" for place in places)
    found = dict(zip(names, outcome.comparisons.values(), strict=True))
    return _answer(
        "Does the gain over cNrGA survive a shift and a rotation?",
        "after a shift the paper's algorithm {1}, and after a rotation it {2}",
        outcome.runs,
        found,
        about="Every row is against cNrGA. A shift moves the optimum, and a rotation makes the "
        "variables interact, but for those of the sphere f1. Each run draws its own.",
    )


def _answer(question: str, wording: str, runs: Panel, found: Comparisons, about: str) -> Answer:
    """`wording` is as in `gains.sentences`, and `about` says what the rows are."""
    series = gains.by_size(runs, found)
    first, *sentences = gains.sentences(series, wording)
    conclusion = first.removesuffix(".")
    is_clear = any(each.overall.is_clear for own in series.values() for each in own.values())
    if runs.runs < FEWEST_PAIRS and not is_clear:
        size = f"{counted(runs.runs, 'run')} on {counted(len(runs.functions), 'function')}"
        conclusion = f"With {size}, nothing can be decided"
        sentences = ["Ask for more with runs=30."]
    table, note = gains.table(series), f"{about} {gains.NOTE}"
    picture = gains.picture(series, about, runs.runs)
    return Answer(question, conclusion, sentences, table, note, picture, gains.details(series))


def scale(record: Record) -> Answer:
    rows = require_runs(record.table("scale") if record.has("scale") else None)
    every, largest = ablation.courses(rows), ablation.budgets(rows)[-1]
    courses = require_runs({key: own for key, own in every.items() if key in BOTH})
    starts = {
        key: {f"D = {size}": ablation.pays_from(course) for size, course in own.items()}
        for key, own in courses.items()
    }
    table = pd.DataFrame(starts, dtype="Int64").T.rename(index=SCALE_TITLES)
    dimension = rows["dimension"].max()

    def onset(key: str) -> str:
        start = starts[key][f"D = {dimension}"]
        return (
            f"helps after {start * dimension:,} evaluations" if start else "does not clearly help"
        )

    phrases = ", and ".join(f"{SWITCHES[key]} {onset(key)}" for key in starts)
    conclusion = f"With {dimension} variables, {phrases}"
    size = f"{counted(rows['run'].nunique(), 'run')} on {listing(rows['function'].unique())}"
    note = (
        f"The evaluations for each variable from which on a change clearly helps, up to {largest}. "
        f"A dash means that it does not at that end. The tests are over {size}, and speak for no "
        "other functions."
    )
    caption = (
        f"{TERMS} A gain divides the error, so above 1 is better. A filled dot is a clear effect "
        f"in {size}."
    )
    picture = Picture(partial(_draw_courses, courses), 2.0, caption)
    question = "From what budget on does each change help?"
    table = table.reset_index(names="change")
    details = pd.DataFrame(
        {"change": " ".join(SCALE_TITLES[key].split()), "dimension": size}
        | {"evaluations for each variable": budget, **gains.figures(effect)}
        for key, own in every.items()
        for size, course in own.items()
        for budget, effect in course.items()
    )
    return Answer(question, conclusion, [], table, note, picture, details)


def _draw_courses(courses: ablation.Courses, fig: Figure) -> None:
    for ax, key in zip(plotting.panels(fig, len(courses), 3), courses, strict=True):
        for colour, (dimension, course) in zip(colours.SERIES, courses[key].items(), strict=False):
            factors = [10**effect.value for effect in course.values()]
            clear = [place for place, effect in enumerate(course.values()) if effect.is_clear]
            line = {"color": colour, "label": f"{dimension} variables"}
            ax.loglog(list(course), factors, "o-", markevery=clear, **line)
        ax.axhline(1, color=colours.BLACK, linewidth=0.7)
        ax.set(title=SCALE_TITLES[key], xlabel="evaluations a variable", ylabel="gain")
        ax.set_xticks(shown := list(course)[::-2], map(str, shown))
        ax.set_xticks([], minor=True)
        plotting.plain_ticks(ax.yaxis)
    plotting.legend(fig)


def write(record: Record, out: Output) -> None:
    runs = require_runs(ablation.factorial(record))
    variants = ablation.against_cnrga(runs)
    out.figure("changes", summary(record).picture)
    out.table("functions", _by_function(variants))
    switches = {"ogf": ["ogf"], "rp": ["reshuffling"], "pair": BOTH, "all": [*SWITCHES]}
    switches |= {"no_rp": ["ogf", "trigger"], "no_ogf": ["reshuffling", "trigger"]}
    for key, on in switches.items():
        found = variants[variant(on)]
        out.value(key, gains.in_latex(found.main.overall))
        if key in ("ogf", "no_rp"):
            out.value(f"{key}.share", latex.percent(ablation.share_of_gain(runs.main, on)))
        if key in ("ogf", "rp", "all"):
            out.value(f"{key}.plane", gains.in_latex(found.parts["plane"].overall))
    out.value("ogf.plane.worse", len(variants[variant(["ogf"])].parts["plane"].harmed))
    added = {"rp.on_ogf": ["ogf"], "rp.last": ["ogf", "trigger"]}
    contrasts = {key: conditional("reshuffling", on) for key, on in added.items()}
    for key, effect in runs.main.overall(contrasts).items():
        out.value(key, gains.in_latex(effect))

    moved = require_runs(ablation.invariance(record))
    out.value("moved.functions", latex.functions(moved.runs.functions))
    for place in ("original", "shifted", "rotated"):
        out.value(place, gains.in_latex(moved.comparisons[place].overall))
    controls = (answer(record).table for answer in (order, mechanism, invariance))
    out.table("controls", as_latex(pd.concat(controls)))
    _write_regions(record, out)

    courses = ablation.courses(sizes := record.table("scale"))
    out.figure("scale", Picture(partial(_draw_courses, courses), 2.9))
    dimension, longest = sizes["dimension"].max(), ablation.budgets(sizes)[-1]
    effect, total = (courses[key][dimension][longest] for key in ("reshuffling", "total"))
    out.value("longest.share", latex.percent(effect.value / total.value))
    out.value("scale.functions", latex.functions(sizes["function"].unique()))
    out.value("scale.runs", sizes["run"].nunique())
    out.values("longest", {"budget": latex.fixed(longest), "rp": latex.number(10**effect.value, 1)})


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
    head = ["", *("+".join(map(short.__getitem__, on)) for on in ablation.subsets(short)[1:])]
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
