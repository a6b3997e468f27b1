"""Score the readings of the paper, and account for every printed mean that as-run misses.

A trial is one printed mean judged under one reading: a candidate of the study `readings`, the
stated settings on either suite, or a probe: an algorithm ALGORITHM.NAME of a study probe-*.
"""

import math
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from cnrga import terms
from cnrga.analysis.summaries import CELL, cells_of, departed, runs_of, summarise, without
from cnrga.analysis.verdicts import as_reference, factors, judge
from cnrga.published.results import CMA_ES, NAMES, ORIGINAL, PLANAR
from cnrga.record.reader import Record
from cnrga.terms import HIGH, PLANE, STUDIES

STATED, LISTED = "stated", "listed"
CHOOSING, HELD_OUT = "choosing", "held_out"  # The roles of a printed mean, beside PLANE.
NOISE, SAMPLING_ERROR, SETTING, UNEXPLAINED = "noise", "sampling_error", "setting", "unexplained"
# The causes of a miss in another study than as-run.
AUTHORS_FUNCTION, INFERRED_SETTINGS = "authors_function", "inferred_settings"
MISSED_IN_AS_RUN, UNTRIED = "missed_in_as_run", "untried"
NOISY_FUNCTION = "f6"


def judged(record: Record, study: str) -> pd.DataFrame:
    """A study's verdicts, with `reading` (the name after / or .), `label` and `scope`."""
    cells = cells_of(record, study).merge(summarise(runs_of(record, study)), on=CELL)
    cells = without(cells, departed(record, study))
    # In the paper's studies a dot is just part of a user's name for an algorithm.
    names = cells["algorithm"].str.extract(r"(.*)()" if study in STUDIES else r"([^/.]*)[/.]?(.*)")
    cells = cells.assign(algorithm=names[0], reading=names[1], label=cells["algorithm_label"])
    cells = judge(cells.merge(as_reference(), on=CELL))
    return cells.assign(scope=cells["dimension"].map(terms.scope))


def comparison_of(record: Record, algorithm: str, scope: str) -> dict[str, Any]:
    """The config's comparison. Without one, the stated settings were never in question."""
    nothing = {"functions": [], "inferred": STATED, "candidates": {}}
    return dict(record.config.get("readings", {}).get(algorithm, {}).get(scope, nothing))


def typical_factor(found: pd.Series) -> float:
    """The geometric mean of the factors, each taken as at least 1 whichever way it errs."""
    return float(np.exp(np.abs(np.log(found.to_numpy(dtype=float))).mean()))


def candidates(record: Record) -> pd.DataFrame:
    """A row for each candidate, on the functions that may choose it.

    `cells` has its rows of `judged`.
    """
    keys, rows = ["algorithm", "scope", "reading", "label"], []
    for _, cells in judged(record, "readings").groupby(keys, sort=False):
        algorithm, scope, reading, _ = names = cells[keys].iloc[0]
        rows.append(
            {
                **names.to_dict(),
                "cells": cells.to_dict("records"),
                "reproduced": cells["reproduced"].sum(),
                "typical": typical_factor(factors(cells)),
                "inferred": reading == comparison_of(record, algorithm, scope)["inferred"],
            }
        )
    columns = [*keys, "cells", "reproduced", "typical", "inferred"]
    return pd.DataFrame(rows, columns=columns)


def overtaken(compared: pd.DataFrame) -> list[tuple[str, str]]:
    """The algorithms and scopes in which a rejected candidate reproduces more than the choice."""
    return [
        (str(algorithm), str(scope))
        for (algorithm, scope), group in compared.groupby(["algorithm", "scope"], sort=False)
        if group["reproduced"].max() > group["reproduced"][group["inferred"]].max()
    ]


def scores(record: Record) -> pd.DataFrame:
    """Each printed mean's `role` in its algorithm's choice, and whether it is reproduced with the
    `stated` and with the `inferred` settings."""
    cells = judged(record, "as-run").merge(
        judged(record, "fair")[[*CELL, "reproduced"]], on=CELL, suffixes=("", "_stated")
    )
    roles = [role(record.config, *names) for names in cells[CELL].itertuples(index=False)]
    cells = cells.rename(columns={"reproduced": "inferred", "reproduced_stated": STATED})
    return cells.assign(role=roles)[[*CELL, "year", "role", STATED, "inferred"]]


class Score(NamedTuple):
    """How many of some printed means are reproduced with either settings."""

    judged: int
    stated: int
    inferred: int


def score(scored: pd.DataFrame, role: str, algorithms: Collection[str] = tuple(NAMES)) -> Score:
    """Over the rows of `scores` with that role."""
    rows = scored[(scored["role"] == role) & scored["algorithm"].isin(algorithms)]
    return Score(len(rows), int(rows[STATED].sum()), int(rows["inferred"].sum()))


def role(config: Mapping[str, Any], function: str, algorithm: str) -> str:
    """The part that a printed mean had in the choice of its algorithm's reading."""
    if function in PLANAR:
        return PLANE
    comparison = config.get("readings", {}).get(algorithm, {}).get(HIGH, {})
    chooses = function in comparison.get("functions", ())
    # When cNrGA mutates was inferred from all its means, and so was any reading of CMA-ES.
    saw_all = algorithm == ORIGINAL or (
        algorithm == CMA_ES and comparison.get("inferred", STATED) != STATED
    )
    return CHOOSING if chooses or saw_all else HELD_OUT


@dataclass(frozen=True)
class Miss:
    """A printed mean that as-run does not reproduce."""

    cell: pd.Series  # Its row of `judged`.
    trials: pd.DataFrame  # The other readings that ran on it.

    @property
    def cause(self) -> str:
        """The first account that the runs support."""
        if self.cell["function"] == NOISY_FUNCTION and self.luck < 1e-6:
            return NOISE
        if self.cell["by_luck"]:
            return SAMPLING_ERROR
        return SETTING if self.trials["reproduced"].any() else UNEXPLAINED

    @property
    def needs_listed_function(self) -> bool:
        """Only runs on another function reproduce it, which may well be a coincidence."""
        readings = set(self.trials.loc[self.trials["reproduced"], "reading"])
        return self.cause == SETTING and readings == {LISTED}

    @property
    def luck(self) -> float:
        """At most this likely is it that a run on the noisy function gets as low as printed."""
        return noise_bound(self.cell["printed_mean"], self.cell["dimension"], self.cell["budget"])


def noise_bound(value: float, terms: int, evaluations: int) -> float:
    """At most this likely is it that any evaluation's sum of `terms` uniform draws is that low.

    One sum is below x with probability at most x^terms / terms!, the volume of a simplex.
    """
    return min(1.0, float(evaluations * value**terms / math.factorial(terms)))


def misses(record: Record) -> Iterator[Miss]:
    """In the paper's order of algorithms, and then of functions."""
    cells, trials = judged(record, "as-run"), _trials(record)
    for algorithm in NAMES:
        inferred = {s: comparison_of(record, algorithm, s)["inferred"] for s in (HIGH, PLANE)}
        own = trials[trials["algorithm"] == algorithm]
        own = own[own["reading"] != own["scope"].map(inferred)]
        for _, cell in cells[(cells["algorithm"] == algorithm) & ~cells["reproduced"]].iterrows():
            yield Miss(cell, own[own["function"] == cell["function"]])


def _trials(record: Record) -> pd.DataFrame:
    """`fair` stands for the stated settings, since it has all functions and more runs."""
    compared, fair, listed = (judged(record, study) for study in ("readings", "fair", "as-written"))
    # Where the listed function is the authors', those two studies have the same runs.
    shared = listed[[*CELL, "mean"]].merge(fair)[CELL]
    listed = without(listed, list(shared.itertuples(index=False, name=None)))
    parts = [
        fair.assign(reading=STATED, label="as stated"),
        listed.assign(reading=LISTED, label="as stated, on the listed function"),
        compared[compared["reading"] != STATED],
    ]
    for study, plan in record.config["studies"].items():
        if study.startswith("probe-"):
            probes = judged(record, study).assign(reading=study)
            if "transform" in plan:  # It probes the function, and not the algorithm.
                probes = probes.assign(label=probes["function_label"])
            # A narrowed build also runs a probe on functions that it was not designed for.
            parts.append(probes[probes["function"].isin(plan["functions"])])
    return pd.concat([part for part in parts if len(part)] or parts, ignore_index=True)
