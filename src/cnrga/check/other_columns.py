"""What the further columns of a file say about its rows: runs, a log of runs, or summaries."""

import re
from functools import cache

import pandas as pd

from cnrga.record.reader import PLACE

DIMENSION, RUN, PROGRESS, SUMMARY = "dimension", "run", "progress", "summary"
_HEADINGS = {
    DIMENSION: r"d|(n|num|numberof|problem)?(dims?|dimensions?|dimensionality|vars?|variables)",
    RUN: r"(run|trial|rep|repeat|repetition|replicate|(random|rng)?seed)"
    r"(id|no|nr|num|number|index)?",
    PROGRESS: r"(n|num|func|function)?(evals?|evaluations?|fes?|fev|fevals|calls)(count)?|n?it"
    r"|(gen|generation|iter|iteration|step|epoch)s?",
    SUMMARY: r"(best|f|fitness)?(worst|mean|average|avg|median|std|stdev|stddev|sd|deviation"
    r"|standarddeviation|variance|max|runs|nruns)(best|f|fitness|value)?",
}


@cache
def means(heading: str) -> str | None:
    letters = re.sub("[^a-z]", "", heading)
    return next((kind for kind, form in _HEADINGS.items() if re.fullmatch(form, letters)), None)


def one_row_a_run(rows: pd.DataFrame) -> tuple[pd.DataFrame, list[str]]:
    """The runs in `rows`, whose index is the line number, and notes on what is doubtful."""
    others = [str(name) for name in rows if name not in (*PLACE, "best")]
    named = {kind: [name for name in others if means(name) == kind] for kind in _HEADINGS}
    notes: list[str] = []
    if named[RUN]:
        rows, notes = _last_of_each_run(rows, named[RUN], named[PROGRESS])
    cells = rows.groupby(PLACE, sort=False)
    if named[SUMMARY] and not named[RUN]:
        looks = f"the rows look like summaries of several runs ({', '.join(named[SUMMARY])})"
        if cells.size().max() == 1:
            raise ValueError(f"{looks}. Give each run a row, or else a number in a column `run`")
        notes.append(f"{looks}, but each counts as one run")
    for name in others:
        kinds, is_progress = cells[name].nunique(), means(name) == PROGRESS
        if is_progress and not named[RUN] and kinds.max() > 1:
            notes.append(
                f"every row counts as a run, whatever its {name}; a log needs a column `run`"
            )
        elif not is_progress and kinds.between(2, cells.size() / 2).any():
            notes.append(f"runs that differ in the column {name!r} are judged together")
    return rows[[*PLACE, "best"]].reset_index(drop=True), notes


def _last_of_each_run(
    rows: pd.DataFrame, run: list[str], progress: list[str]
) -> tuple[pd.DataFrame, list[str]]:
    """A log has several rows for a run, in which its evaluations rise and its best value falls."""
    keys = [*PLACE, *run]
    repeated = rows[rows.duplicated(keys, keep=False) & (rows[run] != "").any(axis=1)]
    if repeated.empty:
        return rows, []
    for name in progress:
        spent = pd.to_numeric(repeated[name].str.replace(r"[, ']", "", regex=True), errors="coerce")
        log = repeated.assign(**{name: spent}).sort_values(name, kind="stable")
        steps = log.groupby(keys)[[name, "best"]].diff().dropna()
        if spent.notna().all() and (steps[name] > 0).all() and (steps["best"] <= 0).all():
            note = f"the file is a log, so each run is judged by its row with the most {name}"
            return rows.drop(log.index[log.duplicated(keys, keep="last")]), [note]
    line = repeated.index[repeated.duplicated(keys)][0]
    row = repeated.loc[line]
    first = repeated.index[(repeated[keys] == row[keys]).all(axis=1)][0]
    which = ", ".join(f"{name} {row[name]}" for name in run)
    twice = f"{which} of {row['algorithm']} on {row['function']} is also on line {first}"
    if "run" in run or any(repeated[name].nunique() > 1 for name in progress):
        raise ValueError(
            f"line {line}: {twice}; give each run one row and a number of its own. "
            "In a log, a run's evaluations must rise from row to row, and its best value must not"
        )
    return rows, [f"every row counts as a run, although on line {line} the {twice}"]
