"""A question of the user's own: some algorithms against the first of them, function by function."""

import json
import math
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from cnrga.analysis import bbob
from cnrga.analysis.rounding import with_ties
from cnrga.analysis.significance import ALPHA, corrected_sides, friedman_p, rank_test
from cnrga.analysis.summaries import cells_of, floor_of
from cnrga.functions import BBOB_TARGETS
from cnrga.record.layout import PLACE
from cnrga.record.reader import Record
from cnrga.support.arrays import Floats
from cnrga.support.quartiles import quartiles
from cnrga.support.settings import has_no_bounds

BETTER, WORSE, UNCLEAR, UNLIKE = "better", "worse", "not significant", "not comparable"
PROBLEM = ["study", "function"]  # A study has each function in one dimension.
# Below these, the chi-squared distribution says little about Friedman's statistic.
FEWEST_ALGORITHMS, FEWEST_FUNCTIONS = 3, 5


def against_first(record: Record, question: str) -> pd.DataFrame:
    """A row for each cell, in the order given, with the columns of cells.csv and these:

    - `runs`, and their median `evaluations`;
    - `lower`, `median` and `upper`, the quartiles of the error, and the `floor` at which it ties;
    - `level`, the median result with that floor, and `reports_best`;
    - `first`, the algorithm that it is tested against, and `unlike`, why it cannot be;
    - `effect`, the chance that its run beats one of the first;
    - `p`, of Mann and Whitney's test with Holm's correction over all rows, and `outcome`.
    """
    runs, rows = record.runs.groupby(PLACE), []
    for cells in _problems(record, question):
        own = [runs.get_group(tuple(cell[name] for name in PLACE)) for cell in cells]
        floors = [floor_of(record, cell) for cell in cells]
        results = list(map(_results, own, cells, floors))
        results = np.split(with_ties(np.concatenate(results)), np.cumsum([*map(len, own)])[:-1])
        for cell, its_runs, floor, values in zip(cells, own, floors, results, strict=True):
            unlike = _unlike(cell, cells[0])
            is_tested = cell is not cells[0] and not unlike
            p, effect = rank_test(values, results[0]) if is_tested else (np.nan, np.nan)
            test = {"first": cells[0]["algorithm"], "unlike": unlike, "p": p, "effect": effect}
            level = {"floor": floor, "level": np.median(values)}
            rows.append(cell | _statistics(its_runs) | level | test)
    if not rows:
        raise ValueError("it has no runs to judge on the chosen functions")
    table = pd.DataFrame(rows)
    corrected, sides = corrected_sides(table["p"], table["effect"])
    outcome = np.select(
        [table["unlike"] != "", np.isnan(corrected), sides == 0, sides > 0],
        [UNLIKE, "", UNCLEAR, BETTER],
        WORSE,
    )
    return table.assign(p=corrected, outcome=outcome)


def summary(table: pd.DataFrame) -> pd.DataFrame:
    """By algorithm: its wins, ties and losses against the first, and its mean rank."""
    outcomes = {"wins": BETTER, "ties": UNCLEAR, "losses": WORSE}
    counts = pd.DataFrame({name: table["outcome"] == each for name, each in outcomes.items()})
    counts = counts.groupby(table["algorithm"], sort=False).sum().astype("Int64")
    counts.loc[counts.sum(axis=1) == 0] = pd.NA  # It was never tested.
    levels = _levels(table)
    ranks = levels.rank(axis=1).mean() if len(levels.columns) > 1 else np.nan
    return counts.assign(**{"mean rank": ranks})


def friedman(table: pd.DataFrame) -> dict[str, float]:
    """The p-value in each study that is large enough. Pooled, they would count a function twice."""
    found = {}
    for study, own in table.groupby("study", sort=False):
        ranks = _levels(own).rank(axis=1).to_numpy()
        if ranks.shape[0] >= FEWEST_FUNCTIONS and ranks.shape[1] >= FEWEST_ALGORITHMS:
            found[str(study)] = friedman_p(ranks)
    return found


def has_too_few_runs(table: pd.DataFrame) -> bool:
    """Whether no test could be significant, even if one algorithm had all the better runs."""
    runs, tests = int(table["run_count"].max()), int(table["p"].count())
    return tests * 2 / math.comb(2 * runs, runs) >= ALPHA


def targets_reached(traces: pd.DataFrame) -> "pd.Series[float]":
    """By the evaluations, the share of BBOB's targets that one algorithm's runs have reached."""
    reached = bbob.reached(traces["best"])
    runs = reached.groupby([traces["function"], traces["run"]])
    gained = runs.diff().fillna(reached).groupby(traces["evaluations"]).sum()
    return gained.cumsum() / (runs.ngroups * len(BBOB_TARGETS))


def _problems(record: Record, question: str) -> Iterator[list[dict[Any, Any]]]:
    """For each study and function, the cells of the algorithms that the question names."""
    asked = record.config["questions"][question]
    for study, named in asked["studies"].items():
        cells = cells_of(record, study).to_dict("records")
        by_place = {(cell["function"], cell["algorithm"]): cell for cell in cells}
        functions, algorithms = (dict.fromkeys(each[i] for each in by_place) for i in (0, 1))
        for function in record.config.get("functions", asked.get("functions", functions)):
            places = [(function, name) for name in (algorithms if named == "all" else named)]
            if present := [by_place[place] for place in places if place in by_place]:
                yield present


def _results(runs: pd.DataFrame, cell: dict[str, Any], floor: float) -> Floats:
    """Not the errors: an `optimum` that is only a distant bound would round their digits away."""
    values = runs["reported"].fillna(np.inf).to_numpy()
    errors = values - cell["optimum"]
    at_optimum = abs(errors) <= floor if _is_unbounded(cell) else errors <= floor
    return np.where(at_optimum, cell["optimum"], values)


def _statistics(runs: pd.DataFrame) -> dict[str, Any]:
    errors = runs["error"].fillna(np.inf).to_numpy()
    return {
        "runs": len(runs),
        "evaluations": round(runs["evaluations"].median()),
        **dict(zip(("lower", "median", "upper"), quartiles(errors), strict=True)),
        "reports_best": runs["reported"].equals(runs["best"]),
    }


def _unlike(cell: dict[str, Any], first: dict[str, Any]) -> str:
    """How the two algorithms' tasks differ, if they do."""
    differs = {
        "version of the function": cell["suite"] != first["suite"],
        "bounds": _is_unbounded(cell) != _is_unbounded(first),
        "budget": cell["budget"] != first["budget"],
    }
    return ", ".join(what for what, does in differs.items() if does)


def _is_unbounded(cell: dict[str, Any]) -> bool:
    return has_no_bounds(json.loads(cell["settings"]))


def _levels(table: pd.DataFrame) -> pd.DataFrame:
    """Problems by algorithms, for those algorithms that are comparable on every problem."""
    alike = table[table["outcome"] != UNLIKE]
    return alike.pivot(index=PROBLEM, columns="algorithm", values="level").dropna(axis=1)
