"""The answers on the archive: is it needed, and what does it give?"""

import pandas as pd

from cnrga.analysis.ablation import archive, replay
from cnrga.analysis.ablation.archive import BREEDER, SCALED, SIDED, SPREAD
from cnrga.analysis.ablation.panel import Comparison
from cnrga.analysis.ablation.questions import Answer
from cnrga.analysis.summaries import FLOOR
from cnrga.record.reader import Record
from cnrga.report import labels
from cnrga.report.answers import slides
from cnrga.report.answers.gains import does, scope
from cnrga.report.answers.reply import Reply, ran
from cnrga.report.labels import counted, listing
from cnrga.report.pdf.ablation import archive as archive_topic
from cnrga.report.pdf.ablation import replay as replay_topic

FACTORS = (
    "Factors are geometric means against cNrGA/RP/OGF, with a 95% interval over the functions, or "
    "over the runs of a single one. Below 1, the error grows."
)
SINGLES = "The median is over the functions, and ahead counts those with a factor above 1."
OUTCOMES = {
    replay.TIES: "ties",
    replay.BETTER: "is better",
    replay.WORSE: "is worse",
    replay.UNCLEAR: "is undecided",
}


def is_needed(record: Record) -> Reply:
    seen, further = archive.by_suite(record).get("authors"), archive.on_further(record)
    bbob, series, sentences = archive.on_bbob(record), {}, []
    rival = "the Breeder GA's mutation of 1993, which has no archive,"
    if further:
        series[f"{scope(further.runs)} that had no part in any design"] = further
    if bbob:
        budget = archive.nearest_to_papers(bbob)
        series[f"BBOB with {budget} evaluations a variable"] = bbob[budget]
    if seen:
        series[f"{scope(seen.runs)} from the authors, for which we designed our steps"] = seen
    for functions, answer in ran(series).items():
        sentence = f"On {functions}, {rival} {does(answer.comparisons[BREEDER].overall)}"
        sentences.append(sentence + (_by_budget(bbob) if functions.startswith("BBOB") else "."))
        rival = "it"
    if not (further or bbob):
        sentences.append("Without functions=, it is also tested on functions that no design saw.")
    table = pd.DataFrame(
        {"on": functions, "step": ", ".join(labels.STEPS[name])}
        | _figures(answer.comparisons[name])
        for functions, answer in series.items()
        for name in (BREEDER, SCALED, SPREAD, SIDED)
    )
    question = "Is the archive needed, or does an older mutation without one do as well?"
    fig = slides.slide(question, f"{FACTORS} Triangles and filled dots mark clear effects.", 5.5)
    note = f"{FACTORS} {SINGLES}"
    return Reply(question, sentences, table, note, archive_topic.draw(fig, seen, further, bbob))


def _by_budget(bbob: dict[int, Answer]) -> str:
    better, worse = (listing(map(str, each)) for each in archive.clear_at(bbob, BREEDER))
    budgets = f"of the budgets up to {max(bbob)}"
    return f"; {budgets}, it is clearly better at {better} and worse at {worse}."


def of_replays(record: Record) -> Reply:
    found, sentences = ran(replay.by_dimension(record)), []
    for dimension, each in found.items():
        outcomes = (
            f"the {labels.REPLAYS[name]} {OUTCOMES[replay.outcome(each.gains[name].overall)]}"
            for name in replay.REPLAYS
        )
        order = "beats" if each.is_schedule else "does not clearly beat"
        sentences.append(
            f"With {dimension} variables, {listing(outcomes)}; the true order {order} the shuffled."
        )
    dimension, first = next(iter(found.items()))
    chance, mutants, survivors = first.faces[2]
    sentences.append(
        f"With {dimension} variables, genes with two cut faces are {mutants:.0%} of the mutants "
        f"and {survivors:.0%} of the survivors, where cuts at random would give {chance:.0%}."
    )
    table = pd.DataFrame(
        {"with": f"{dimension} variables", "contender": labels.REPLAYS[name]}
        | _figures(comparison)
        | {"outcome": replay.outcome(comparison.overall)}
        for dimension, each in found.items()
        for name, comparison in each.gains.items()
    )
    question = "Does a GA without an archive do as well, if it replays the lengths of the steps?"
    size = f"{counted(first.runs.runs, 'run')} on {counted(len(first.runs.functions), 'function')}"
    note = f"{FACTORS} A tie is an interval between 2/3 and 3/2. From {size}."
    floor = f"Errors below {FLOOR:g} count as equal."
    figure = replay_topic.draw(slides.slide(question, note, 5.5), found)
    return Reply(question, sentences, table, f"{note} {floor} {SINGLES}", figure)


def _figures(comparison: Comparison) -> dict[str, float]:
    effect = comparison.overall
    ends = {"low": 10**effect.low, "high": 10**effect.high}
    singles = {"median": 10**comparison.median, "ahead": comparison.ahead}
    return {"factor": 10**effect.value, **ends, **singles}
