"""The answers on the readings, on the ranking and on the optimiser."""

import pandas as pd

from cnrga.analysis import bbob, readings, robustness
from cnrga.analysis.prediction import INFERRED, STATED, predictions, with_copying
from cnrga.published.results import HELD_OUT_DIMENSION, NAMES, PROPOSED
from cnrga.record.reader import Record
from cnrga.report import labels
from cnrga.report.answers import slides
from cnrga.report.answers.reply import Reply, counted, ran
from cnrga.report.labels import listing

REPRODUCED = "A mean counts if our error is within a factor of two of the printed one."


def of_readings(record: Record) -> Reply:
    scores = ran(readings.scores(record))
    counts = scores.groupby("algorithm", sort=False).agg(
        printed=("role", "size"), stated=("stated", "sum"), inferred=("inferred", "sum")
    )
    counts = counts.rename(index=NAMES).add_suffix(" settings")
    table = counts.rename(columns={"printed settings": "printed means"})
    printed, stated, inferred = table.sum()
    held_out = readings.score(scores, readings.HELD_OUT)
    sentences = [
        f"On the authors' functions, the stated settings reproduce {stated} of {printed} printed "
        f"means, and the inferred ones {inferred}.",
        f"Of the {held_out.judged} means that had no part in choosing a reading, they reproduce "
        f"{held_out.stated} and {held_out.inferred}.",
    ]
    question = "Do the inferred settings give more of the printed means than the stated ones?"
    note = f"{REPRODUCED} Those printed in 2011 for 40 variables are included."
    figure = slides.bars(question, note, table, "means")
    return Reply(question, sentences, table.reset_index(), note, figure)


def of_prediction(record: Record) -> Reply:
    found = ran(predictions(record))
    cells = with_copying(found[INFERRED].cells)
    inferred, stated = (found[name].count(found[name].cells) for name in (INFERRED, STATED))
    columns = {"printed means": cells.groupby("algorithm", sort=False).size()}
    for name in (INFERRED, STATED):
        reproduced = found[name].cells.groupby("algorithm", sort=False)["reproduced"]
        columns[labels.PREDICTIONS[name]] = reproduced.sum()
    columns["copying D = 40"] = cells.groupby("algorithm", sort=False)["copied"].sum()
    table = pd.DataFrame(columns).rename(index=NAMES)
    sentences = [
        f"The inferred settings give {inferred.reproduced} of {inferred.judged} means, and the "
        f"stated ones {stated.reproduced}.",
        f"A wrong algorithm would get {inferred.by_chance.mean:.0f}, and repeating the means "
        f"printed for 40 variables gives {cells['copied'].sum()}.",
    ]
    question = f"Do the readings predict the means printed for {HELD_OUT_DIMENSION} variables?"
    note = f"{REPRODUCED} Each of ours is from {counted(cells['runs'].min(), 'run')}."
    figure = slides.bars(question, note, table, "means")
    return Reply(question, sentences, table.reset_index(), note, figure)


def of_robustness(record: Record) -> Reply:
    found = ran(robustness.rankings(record))
    table = pd.DataFrame(
        {
            "check": labels.ROBUSTNESS_CHECKS[check],
            "functions": len(ranking.table),
            "place": ranking.place,
            NAMES[PROPOSED]: ranking.means[PROPOSED],
            "best rival": ranking.means[ranking.rival],
            "which is": NAMES[ranking.rival],
        }
        for check, ranking in found.items()
    )
    led = table.loc[table["place"] == 1, "check"]
    sentences = [
        f"Yes: {listing(led)}." if len(led) else "No.",
        f"Among the seven algorithms, its best place is {table['place'].min()} and its worst "
        f"{table['place'].max()}.",
    ]
    question = "Does any check give the best mean rank to cNrGA/RP/OGF?"
    note = "Mean ranks over the functions in the study fair, with one choice changed at a time."
    ranks = table.set_index("check")[[NAMES[PROPOSED], "best rival"]]
    figure = slides.bars(question, note, ranks, "mean rank (lower is better)")
    return Reply(question, sentences, table, note, figure)


def of_bbob(record: Record) -> Reply:
    trials = record.table("bbob")
    trials = trials[trials["dimension"] == (dimension := trials["dimension"].max())]
    shares = 100 * bbob.shares(trials)[["separable", "coupled", "all"]]
    shares = shares.sort_values("all", ascending=False, kind="stable")
    ours = shares.index.str.startswith(bbob.OURS)
    leaders = [part.index[0] for part in (shares[ours], shares[~ours]) if len(part)]
    shares = shares.rename(index=labels.OPTIMIZERS)
    named = [labels.OPTIMIZERS.get(name, name) for name in dict.fromkeys([bbob.OURS, *leaders])]
    reached = (f"{name} {shares['all'][name]:.0f}%" for name in named if name in shares.index)
    budget = trials["budget"].max() // dimension
    sentences = [
        f"With {dimension} variables and {budget} evaluations for each, the shares of all targets "
        f"that are reached are: {listing(reached)}.",
        "The last is the best of the other optimisers, and the table has them all.",
    ]
    question = "How does the optimiser compare with its peers on BBOB?"
    note = f"Percent of the targets reached on {trials['function'].nunique()} functions, by kind."
    figure = slides.bars(question, note, shares[["separable", "coupled"]], "targets reached (%)")
    return Reply(question, sentences, shares.reset_index(names="optimiser"), note, figure)
