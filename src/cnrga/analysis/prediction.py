"""The baselines' means at D = 30, on which no reading was chosen, against our runs."""

from collections.abc import Mapping

import pandas as pd

from cnrga.analysis.study_findings import StudyFindings
from cnrga.analysis.summaries import CELL, cells_of, optima_of, runs_of
from cnrga.analysis.verdicts import judge
from cnrga.published.results import HELD_OUT_DIMENSION, printed, printed_held_out
from cnrga.record.reader import Record

STUDIES = STATED, INFERRED = "prediction-stated", "prediction-inferred"


def predictions(record: Record) -> dict[str, StudyFindings]:
    """By study. It is empty unless the record has runs of both."""
    found = {}
    for study in STUDIES:
        described = cells_of(record, study)
        functions = described.loc[described["dimension"] == HELD_OUT_DIMENSION, "function"]
        runs = runs_of(record, study)
        runs = runs[runs["function"].isin(functions)]
        found[study] = StudyFindings(study, runs, optima_of(record, study), printed_held_out())
    return {} if any(each.cells.empty for each in found.values()) else found


def inference_pays(found: Mapping[str, StudyFindings]) -> bool:
    """Whether the inferred settings predict more than the stated ones and any wrong labelling."""
    stated, inferred = (found[study].count(found[study].cells) for study in STUDIES)
    return inferred.beats_chance and inferred.reproduced > stated.reproduced


def with_copying(cells: pd.DataFrame) -> pd.DataFrame:
    """The verdicts with the column `copied`: whether the mean printed for D = 40 would do.

    A reading that fits D = 40 gets those for nothing.
    """
    copied = judge(cells.drop(columns="mean").merge(printed()[[*CELL, "mean"]], on=CELL))
    return cells.merge(copied[CELL].assign(copied=copied["reproduced"]), on=CELL)
