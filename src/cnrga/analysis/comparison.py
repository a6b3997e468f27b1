"""A question of the user's own: some algorithms of a study against the first of them."""

import math

import numpy as np
import pandas as pd

from cnrga.analysis.ablation.effects import CEILING, FLOOR
from cnrga.analysis.significance import ALPHA, holm, rank_test
from cnrga.analysis.summaries import CELL, cells_of, runs_of
from cnrga.record.reader import Record
from cnrga.support.arrays import Floats

BETTER, WORSE, UNCLEAR = "better", "worse", "not significant"


def against_first(record: Record, question: str) -> pd.DataFrame:
    """A row for each cell: study, function, algorithm, first, runs and the median error.

    Unless the algorithm is the first: `effect`, the chance that its run beats one of the first;
    `p`, of Mann and Whitney's test with Holm's correction over all rows; and `outcome`.
    """
    rows = []
    for study, named in record.config["questions"][question].get("studies", {}).items():
        cells = cells_of(record, study)
        names = cells["algorithm"].unique() if named == "all" else named
        errors = {
            cell: np.array(own) for cell, own in runs_of(record, study).groupby(CELL)["error"]
        }
        for function in cells["function"].unique():
            present = [name for name in names if (function, name) in errors]
            for name in present:
                own, first = errors[function, name], errors[function, present[0]]
                test = (
                    (np.nan,) * 2 if name == present[0] else rank_test(*map(_bounded, (own, first)))
                )
                rows.append((study, function, name, present[0], len(own), np.median(own), *test))
    table = pd.DataFrame(rows, columns=["study", *CELL, "first", "runs", "median", "p", "effect"])
    p = holm(table["p"])
    outcome = np.where(p < ALPHA, np.where(table["effect"] > 0.5, BETTER, WORSE), UNCLEAR)
    return table.assign(p=p, outcome=np.where(np.isnan(p), "", outcome))


def has_too_few_runs(table: pd.DataFrame) -> bool:
    """Whether no test could be significant, even if one algorithm had all the better runs."""
    runs, tests = int(table["runs"].max()), int(table["p"].count())
    return tests * 2 / math.comb(2 * runs, runs) >= ALPHA


def _bounded(errors: Floats) -> Floats:
    """Errors below the floor tie, and a run without a finite value is the worst."""
    return np.asarray(np.nan_to_num(errors, nan=CEILING).clip(FLOOR, CEILING))
