"""Is the archive needed, and what does it give?"""

from functools import partial

from matplotlib.figure import Figure

from cnrga.analysis import archive
from cnrga.analysis.ablation import Outcome
from cnrga.analysis.archive import BREEDER, POLYNOMIAL, SCALED, SIDED, SPREAD, UNSEEN_SETS
from cnrga.analysis.effects import TIE, Comparison, Effect
from cnrga.analysis.summaries import cells_of
from cnrga.published.results import FUNCTIONS
from cnrga.questions import QUESTIONS
from cnrga.record.reader import Record
from cnrga.report import colours, gains, latex
from cnrga.report.answer import Answer, require_runs
from cnrga.report.labels import counted
from cnrga.report.output import Output
from cnrga.report.plotting import Picture
from cnrga.support.names import listing

RIVAL = "the Breeder GA's mutation, against cNrGA/RP/OGF"
MARGIN = "An interval to the right of the dashed line means no worse."
SEPARABLE_RASTRIGIN = "bbob3", "bbob4"
STEPS = {
    BREEDER: "Breeder",
    POLYNOMIAL: "polynomial",
    SCALED: "scaled",
    SPREAD: "spread",
    SIDED: "sided",
}
REPLAYS = {
    "ordered": "replaying the sizes in order",
    "shuffled": "replaying them shuffled",
    "foreign": "replaying another function's",
    "twin": "the archive, with another seed",
    "treeless": "steps over the whole range",
    "scaled": "steps of many fixed sizes",
}
OUTCOMES = {
    archive.TIES: "ties with the archive",
    archive.BETTER: "beats the archive",
    archive.WORSE: "does worse than the archive",
    archive.UNCLEAR: "has no clear effect",
}


def is_needed(record: Record) -> Answer:
    sizes = dict.fromkeys(
        name.removeprefix(study)
        for study in QUESTIONS["ablation_archive"].studies
        for name in record.sizes_of(study)
    )
    sets = {
        (key, size): each for size in sizes for key, each in archive.on_sets(record, size).items()
    }
    names = {key: _name(record, *key, outcome) for key, outcome in require_runs(sets).items()}
    found = {names[key]: outcome.comparisons[BREEDER] for key, outcome in sets.items()}
    shown = [key for key in sets if key[0] in UNSEEN_SETS]
    unseen = [found[names[key]].overall for key in shown]
    if unseen and all(effect.is_no_loss for effect in unseen):
        conclusion = (
            "At this size, the Breeder GA's mutation does no worse on average without an archive"
        )
    elif any(effect.hurts for effect in unseen):
        conclusion = (
            "On held-out functions, the Breeder GA's mutation does worse than the archive's"
        )
    else:
        conclusion = "These runs do not show whether the archive is needed"
    about = (
        "cNrGA/RP/OGF takes its mutation step sizes from an archive of all its points. The control "
        "is the same GA with the mutation of the Breeder GA (1993), which needs none. Held-out "
        "functions had no part in its choice."
    )
    sentences = [
        f"On {names[key]}, it {gains.describe(found[names[key]])}." for key in shown or sets
    ]
    if missed := [names[key] for key in sets if not found[names[key]].overall.is_no_loss]:
        sentences.append(f"A loss is not ruled out on {listing(missed)}.")
    if not unseen:
        sentences.append("Without functions=, it is also tested on held-out functions.")
    table = gains.table({RIVAL: found}).drop(columns="on").rename(columns={"change": "functions"})
    table.insert(4, "median", [10**each.median for each in found.values()])
    note = (
        f"{about} {gains.NOTE} The median is over the functions. No worse means an interval above "
        "2/3. This control was named before the runs, and is spared Holm's correction."
    )
    height = max(2.2, 0.35 * len(found))
    picture = Picture(partial(_draw_rival, found), height, f"{about} {gains.LEGEND} {MARGIN}")
    details = gains.details({names[key]: _steps(outcome) for key, outcome in sets.items()})
    return Answer(conclusion, sentences, table, note, picture, details)


def _draw_rival(found: gains.Comparisons, fig: Figure) -> None:
    gains.draw({RIVAL: found}, fig)
    fig.axes[0].axvline(10**-TIE, color=colours.GREY, linestyle="--", linewidth=0.7)


def _name(record: Record, key: str, size: str, outcome: Outcome) -> str:
    """Of a set of functions. `size` is as in `archive.on_sets`."""
    functions = outcome.runs.functions
    whose = "authors'" if set(functions) <= set(FUNCTIONS) else "chosen"
    words = {
        "further": f"{len(functions)} held-out functions of 2011",
        "bbob": f"{len(functions)} held-out functions of BBOB",
        "no_slope": "BBOB without its linear slope",
        "multimodal": "BBOB's multimodal functions 15 to 24",
        "doubled": "BBOB with twice the budget",
        "authors": f"{len(functions)} of the {whose} functions",
        "listed": f"{len(functions)} of the listed functions",
    }
    name = words.get(key) or f"BBOB with {_longest(record, size):g} evaluations a variable"
    return f"{name} ({size.removeprefix('-d')} variables)" if size.startswith("-d") else name


def _longest(record: Record, size: str = "") -> float:
    """The evaluations for each variable of the runs on BBOB."""
    cells = cells_of(record, archive.ON_BBOB + size)
    return float((cells["budget"] / cells["dimension"]).max())


def _steps(outcome: Outcome) -> dict[str, Comparison]:
    return {STEPS[name]: each for name, each in outcome.comparisons.items() if name in STEPS}


def of_replays(record: Record) -> Answer:
    found = require_runs(archive.by_dimension(record))
    dimension, first = next(iter(found.items()))
    functions = counted(len(first.runs.functions), "function")
    series = {
        f"{functions} of {size} variables": {REPLAYS[k]: v for k, v in each.gains.items()}
        for size, each in found.items()
    }
    outcome = OUTCOMES[archive.outcome(first.gains["ordered"].overall)]
    conclusion = f"With {dimension} variables, a replay of the step sizes {outcome}"
    about = (
        "cNrGA/RP/OGF takes its step sizes from an archive of all its points. A GA without one "
        "replays those sizes, on random variables and with random signs. All rows are against "
        "cNrGA/RP/OGF, and the last three are yardsticks."
    )
    return Answer(
        conclusion,
        gains.sentences(series, "replaying them in order {replaying the sizes in order}"),
        gains.table(series),
        f"{about} {gains.NOTE} A tie is an interval between 2/3 and 3/2.",
        gains.picture(series, about, first.runs.runs),
        gains.details(series),
    )


def write(record: Record, out: Output) -> None:
    sets = archive.on_sets(record)
    measures = {key: archive.by_measure(outcome.runs) for key, outcome in sets.items()}
    out.table("breeder", _breeder_table(record, sets, measures))
    for key in (*UNSEEN_SETS, "multimodal", "doubled", "longest"):
        out.value(key, gains.in_latex(measures[key]["ours"].overall))
    for key in UNSEEN_SETS:
        out.value(f"{key}.median", latex.number(10 ** measures[key]["ours"].median, 2))
        out.value(f"{key}.coarse", latex.number(10 ** measures[key]["coarse"].overall.value, 2))
    longest = measures["longest"]["ours"].by_function
    losses = (latex.number(10 ** -longest[name].value, 1) for name in SEPARABLE_RASTRIGIN)
    out.value("longest.worst", listing(losses))
    out.value("bbob.instances", sets["bbob"].runs.runs)
    for key in ("further", *archive.SUITES):
        function, worst = measures[key]["ours"].worst
        out.value(f"worst.{key}.function", latex.function(function))
        out.value(f"worst.{key}.loss", latex.number(10**-worst, 2))
    out.table("steps", _steps_table(record, sets))
    share = archive.repeat_shares(record.table("repeats"))[BREEDER]
    out.value("repeats", rf"{latex.number(100 * share, 1)}\%")


def _breeder_table(
    record: Record, sets: dict[str, Outcome], measures: dict[str, dict[str, Comparison]]
) -> str:
    def entry(effect: Effect) -> str:
        return latex.bold(gains.in_latex(effect), effect.is_no_loss)

    rows = [
        [
            _name(record, key, "", sets[key]),
            *(entry(each.overall) for each in own.values()),
            latex.number(10 ** own["ours"].median, 2),
            f"{own['ours'].ahead} of {len(own['ours'].by_function)}",
        ]
        for key, own in measures.items()
    ]
    groups = {"geometric means": ["floor $10^{-8}$", "floor $10^{-3}$"], "arithmetic": ["means"]}
    groups |= {"median": ["function"], "ratio": ["above 1"]}
    return latex.tabular("lrrrrr", latex.grouped([""], groups), rows)


def _steps_table(record: Record, sets: dict[str, Outcome]) -> str:
    def entry(outcome: Outcome, name: str) -> str:
        if name not in outcome.comparisons:
            return latex.MISSING
        return gains.marked(outcome.comparisons[name].overall)

    rows = [
        [_name(record, key, "", each), *(entry(each, name) for name in STEPS)]
        for key, each in sets.items()
        if key != "listed"  # Only the Breeder GA's mutation ran there.
    ]
    head = ["", *map(latex.study, STEPS.values())]
    return latex.tabular("l" + "c" * len(STEPS), [head], rows)
