"""The answer to `compare`, and to a question of the user's own: its words, tables and files."""

import math
import shutil
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from cnrga.analysis import comparison
from cnrga.analysis.comparison import BETTER, PROBLEM, UNLIKE, WORSE
from cnrga.record.layout import PLACE
from cnrga.record.reader import Record
from cnrga.report.answer import Answer, as_text, save_table, what_was_run
from cnrga.report.caveats import caveats
from cnrga.report.labels import counted
from cnrga.report.topics.comparison_figures import pictures
from cnrga.report.topics.comparison_table import as_latex
from cnrga.support import numbers
from cnrga.support.files import atomic
from cnrga.support.names import listing

_DETAILS = "study", "function", "dimension", "label", "budget", "runs", "lower", "median", "upper"
_MOST_NAMED = 4  # More functions or algorithms than these are counted, and not named.


def main(record: str, folder: str) -> None:
    write(Record(record).intact(), Path(folder).name, Path(folder))


def write(record: Record, question: str, folder: Path) -> None:
    found = _labelled(comparison.against_first(record, question))
    summary, traces = comparison.summary(found), record.table("traces")
    labels = dict(zip(found["algorithm"], found["label"], strict=True))
    # Of a run from the record, a trace has only the last evaluation.
    is_stored = traces.groupby(PLACE)["evaluations"].transform("min") > 1
    stored = [labels[name] for name in traces.loc[is_stored, "algorithm"].unique()]
    title, tests = _conclusion(found, summary, labels), _friedman(found)
    picture, *course = pictures(record, found, traces)
    summary_table = summary.rename(index=labels).reset_index()
    studies = dict.fromkeys(map(record.original_of, found["study"]))
    answer = Answer(
        title,
        _sentences(found, labels),
        _table(found),
        _note(found, stored),
        picture,
        details=found[[*_DETAILS]].rename(columns={"label": "algorithm"}),
        question=_question(found, labels),
        extent=f"{what_was_run(record)} The settings are those of the study {listing(studies)}.",
        ending=f"{as_text(summary_table)}\n{tests}".rstrip() if len(labels) > 1 else "",
        tex=as_latex(found, summary, _names_studies(found), " ".join([*caveats(record), tests])),
    )
    answer.write(folder)
    picture.save(folder / "figure-plain.pdf", for_publisher=True)
    if course:
        course[0].save_slide(title, folder / "convergence.pdf", folder / "convergence.png")
    save_table(summary_table, folder / "summary.csv")
    save_table(_for_iohanalyzer(found, traces[~is_stored]), folder / "iohanalyzer.csv")
    with atomic(folder / "traces.csv") as temporary:
        shutil.copyfile(record.folder / "traces.csv", temporary)


def _labelled(found: pd.DataFrame) -> pd.DataFrame:
    """Adds `label`, which tells all algorithms apart, and `setting`, which does so for studies."""
    label = found["algorithm_label"].fillna(found["algorithm"])
    is_shared = found["algorithm"].groupby(label).transform("nunique") > 1
    sizes = found["dimension"].astype(str) + " variables"
    by_size = (found["study"].groupby(sizes).nunique() == 1).all()
    by_size &= (sizes.groupby(found["study"]).nunique() == 1).all()
    return found.assign(
        label=label.mask(is_shared, label + " (" + found["algorithm"] + ")"),
        setting=sizes if by_size else "the study " + found["study"],
    )


def _question(found: pd.DataFrame, labels: dict[str, str]) -> str:
    rivals = found.loc[found["outcome"] != "", "label"].unique()
    if not len(rivals):
        return f"How does {listing(labels.values())} do?"
    firsts = listing(labels[name] for name in found["first"].unique())
    verb = "does" if len(rivals) == 1 else "do"
    return f"How {verb} {_some(list(rivals), 'algorithm')} compare with {firsts}?"


def _sentences(found: pd.DataFrame, labels: dict[str, str]) -> list[str]:
    rivals = found[found["outcome"] != ""]
    if rivals.empty:
        return ["The table has its median errors. To compare, name a second algorithm."]
    tested, unlike = (rivals[rivals["outcome"] != UNLIKE], rivals[rivals["outcome"] == UNLIKE])
    sentences = []
    if len(tested) and comparison.has_too_few_runs(found):
        sentences.append("Ask for more, as with runs=30.")
    elif tested["algorithm"].nunique() > _MOST_NAMED:
        sentences.append("The summary at the end has each of them.")
    elif tested["outcome"].isin([BETTER, WORSE]).any():
        for _, rows in tested.groupby(["algorithm", "first"], sort=False):
            sentences.append(_outcome(rows, labels[rows["first"].iloc[0]]))
    if len(idle := found.loc[found["budget"] <= found["population"], "label"].unique()):
        sentences.append(
            f"The budget is no larger than the population of {_some(list(idle), 'algorithm')}. "
            "An algorithm with a population then never gets beyond its first one."
        )
    for _, rows in unlike.groupby(["algorithm", "first", "unlike"], sort=False):
        first, functions = rows.iloc[0], _some(list(rows["function"].unique()), "function")
        sentences.append(
            f"On {functions}, {first['label']} is not tested against {labels[first['first']]}, "
            f"since they differ in the {listing(first['unlike'].split(', '))}."
        )
    return sentences


def _outcome(rows: pd.DataFrame, first: str) -> str:
    """What one algorithm's tests say."""
    name, places, noun = rows["label"].iloc[0], rows["function"], _noun(rows)
    if rows["study"].nunique() > 1:
        places = places + " (" + rows["setting"] + ")"
    parts = [
        f"{outcome} on {_some(list(places[rows['outcome'] == outcome]), noun)}"
        for outcome in (BETTER, WORSE)
        if (rows["outcome"] == outcome).any()
    ]
    if not parts:
        return f"{name} does not differ significantly from {first} on any function."
    return f"{name} is significantly {', and '.join(parts)}."


def _noun(rows: pd.DataFrame) -> str:
    """A function that comes in several dimensions or studies is several problems."""
    return "function" if rows["study"].nunique() == 1 else "problem"


def _some(names: list[str], noun: str) -> str:
    return listing(names) if len(names) <= _MOST_NAMED else counted(len(names), noun)


def _conclusion(found: pd.DataFrame, summary: pd.DataFrame, labels: dict[str, str]) -> str:
    """The title of the figure."""
    tested = summary.dropna(subset="wins")
    first = listing(labels[name] for name in found["first"].unique())
    if tested.empty:
        if len(labels) > 1:
            return "These algorithms had different tasks, so none is called better"
        return f"The errors of {first}"
    if comparison.has_too_few_runs(found):
        return f"With {counted(found['runs'].max(), 'run')}, no difference can be significant"
    if not (tested["wins"].any() or tested["losses"].any()):
        who = f"{labels[tested.index[0]]} does not differ" if len(tested) == 1 else "None differs"
        return f"{who} significantly from {first} on any single function"
    # The rival that does best against the first algorithm.
    order = tested.assign(behind=tested["losses"] - tested["wins"])
    rival = str(order.sort_values(["behind", "mean rank"], kind="stable").index[0])
    wins, ties, losses = (int(tested[column][rival]) for column in ("wins", "ties", "losses"))
    total = counted(wins + ties + losses, _noun(found))
    who = str(labels[rival]) + (f", the best of {len(tested)} tried," if len(tested) > 1 else "")
    if losses > wins:
        return f"{who} loses to {first} on {losses} of {total}, and wins on {wins or 'none'}"
    if wins:
        return f"{who} beats {first} on {wins} of {total}, and loses on {losses or 'none'}"
    return f"{who} does not differ significantly from {first}"


def _friedman(found: pd.DataFrame) -> str:
    settings = dict(zip(found["study"], found["setting"], strict=True))
    results = [
        f"p = {numbers.significant(p, 2)}" + (f" ({settings[study]})" if len(settings) > 1 else "")
        for study, p in comparison.friedman(found).items()
    ]
    return f"Friedman's test of the ranks: {listing(results)}." if results else ""


def _table(found: pd.DataFrame) -> pd.DataFrame:
    columns = ["function", "dimension", "label", "runs", "median", "effect", "p", "outcome"]
    if found.groupby(PROBLEM)[["evaluations", "budget"]].nunique().to_numpy().max() > 1:
        columns.insert(columns.index("median"), "evaluations")
    if _names_studies(found):
        columns.insert(0, "study")
    headings = {"label": "algorithm", "median": "median error", "effect": "A"}
    return found[columns].rename(columns=headings)


def _names_studies(found: pd.DataFrame) -> bool:
    """Whether there are studies that their dimension does not tell apart."""
    return found["study"].nunique() > 1 and found["setting"].iloc[0].startswith("the study")


def _note(found: pd.DataFrame, stored: list[str]) -> str:
    sentences = [
        "A is the chance that a run beats one of the first algorithm, and p is that of the "
        "Mann-Whitney test, with Holm's correction over all rows. Wins and losses are its "
        "significant differences, and ranks are by the median error, from 1 for the lowest."
    ]
    if len(reporting := found.loc[~found["reports_best"], "label"].unique()):
        sentences.append(
            f"The result of {listing(reporting)} is not the best value of a run, but one that the "
            "algorithm names: the column `reported` of the traces."
        )
    if stored:
        sentences.append(
            f"Runs of {listing(stored)} come from the record, which has only the end of each run, "
            "so iohanalyzer.csv lacks them. Leave out reuse=true to get their whole traces."
        )
    return " ".join(sentences)


def _for_iohanalyzer(found: pd.DataFrame, traces: pd.DataFrame) -> pd.DataFrame:
    """Its reader wants the columns in this order, and all runs of a cell on one grid."""
    cells = found.set_index(PLACE).to_dict("index")
    is_repeated = found.duplicated(["function", "dimension", "algorithm"]).any()
    steps, bests, rows = traces["evaluations"].to_numpy(), traces["best"].to_numpy(), []
    runs: Any = traces.groupby([*PLACE, "run"], sort=False).indices
    for (study, function, algorithm, run), own in sorted(runs.items(), key=lambda item: item[1][0]):
        cell = cells[study, function, algorithm]
        grid = _grid(cell["budget"])
        values = bests[own][np.searchsorted(steps[own], grid, "right") - 1]
        place = (
            f"{function}-{study}" if is_repeated else function,
            algorithm,
            cell["dimension"],
            run,
        )
        rows += [(*step, *place) for step in zip(grid, values.tolist(), strict=True)]
    columns = ["evaluations", "value", "function", "algorithm", "dimension", "run"]
    return pd.DataFrame(rows, columns=columns)


@cache
def _grid(budget: int) -> list[int]:
    """Twenty steps in each decade."""
    return sorted(
        {int(10 ** (step / 20)) for step in range(math.ceil(20 * math.log10(budget)))} | {budget}
    )
