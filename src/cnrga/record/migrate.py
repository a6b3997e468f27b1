"""A record of an earlier format, as today's. docs/maintaining/formats.md lists the changes."""

import re
from collections.abc import Callable
from functools import cache
from typing import Any

import pandas as pd

from cnrga.record.layout import COLUMNS, PLACE

Tables = Callable[[str], pd.DataFrame]

_RETIRED_TRANSFORM = re.compile(r"cnrga\.functions\.relocate:(shifted|rotated|shifted_rotated)")
# These three were experiments with tables of their own, and are studies from format 5 on.
_SUITES = {"scale": "authors", "archive_bbob": "bbob", "bbob": "bbob"}
_OPTIMIZERS = {
    "cnrga-paper": "rp-ogf",
    "cnrga-polish": "bbob.minimize",
    "cnrga": "bbob.no-polish",
    "cnrga-whole-archive": "bbob.whole-archive",
    "cnrga-sided": "bbob.sided",
    "cnrga-scaled": "bbob.scaled",
}


def migrate(provenance: dict[str, Any], read: Tables) -> Tables:
    """Brings `provenance` up to date, and returns a reader that does so for each table.

    A study that today's code cannot compute again is marked `retired` in the config.
    """
    version, studies = provenance["format"], provenance["config"].setdefault("studies", {})
    if version >= 5:
        return read
    provenance.setdefault("environments", {"": dict(provenance)})  # Format 1 has just one.
    for plan in studies.values():
        if _RETIRED_TRANSFORM.fullmatch(plan.get("transform", "")):
            plan["retired"] = True
    former = [name for name in _SUITES if f"{name}.csv" in provenance["checksums"]]
    marks = [_as_marks(name, read(name), provenance["config"]) for name in former]
    for name, rows in zip(former, marks, strict=True):
        plan = {"of": name, "suite": _SUITES[name], "retired": True}
        studies |= dict.fromkeys(rows["study"].unique(), plan)

    @cache
    def ends() -> list[pd.DataFrame]:
        return [rows.drop_duplicates([*PLACE, "run"], keep="last") for rows in marks]

    @cache
    def table(name: str) -> pd.DataFrame:
        if name == "marks":
            empty = pd.DataFrame(columns=COLUMNS[name])
            return pd.concat(marks, ignore_index=True)[COLUMNS[name]] if marks else empty
        rows = read(name)
        if name in ("runs", "side_runs") and version < 3:
            rows["reported"] = rows["best"]
        if name == "side_runs":
            return _joined(rows, [each.assign(reported=each["best"]) for each in ends()])
        if name == "cells":
            if version < 4:  # No apostrophe guarded a label, so the reader must not take one off.
                labels = ["function_label", "algorithm_label"]
                rows[labels] = rows[labels].replace("^'", "''", regex=True)
            runs = pd.concat(table(each)[PLACE] for each in ("runs", "side_runs"))
            counts = runs.groupby(PLACE).size().reset_index(name="run_count")
            added = [_as_cells(each, rows) for each in ends()]
            cells = _joined(rows.astype({"population": "Int64"}), added)
            return cells.merge(counts, "left", PLACE)
        if name == "landscape":  # Before format 3, it lacks the children's places.
            unmoved = {f"child_{axis}": rows.get(f"child_{axis}", rows[axis]) for axis in "xy"}
            return rows.rename(columns={"name": "function"}).assign(**unmoved)
        return rows

    return table


def _as_marks(name: str, rows: pd.DataFrame, config: dict[str, Any]) -> pd.DataFrame:
    """The tables have errors, so the cells get the optimum 0."""
    if name != "scale":
        instances = rows["instance"].rank(method="dense").astype(int)
        rows = rows.assign(function="bbob" + rows["function"].astype(str), run=instances - 1)
    if name == "bbob":
        names = rows["optimizer"].map(lambda each: _OPTIMIZERS.get(each, f"bbob.{each}"))
        marks = rows.assign(algorithm=names, best=rows["error"])
    else:
        if name == "archive_bbob":
            sizes = config["experiments"][name]["sizes"]
            rows["dimension"] = sizes.get(config["preset"], sizes["quick"])["dimension"]
        place = ["function", "dimension", "variant", "run"]
        marks = rows.melt(place, list(rows.filter(like="error_")), "mark", "best")
        spent = marks["mark"].str.removeprefix("error_").astype(int) * marks["dimension"]
        marks = marks.assign(algorithm=marks["variant"], evaluations=spent, budget=spent)
    suffix = "" if name == "archive_bbob" else "-d" + marks["dimension"].astype(str)
    return marks.assign(study=name + suffix, suite=_SUITES[name])


def _as_cells(runs: pd.DataFrame, others: pd.DataFrame) -> pd.DataFrame:
    """An algorithm keeps the label that it has in the record's `others`."""
    known = dict(zip(others["algorithm"], others["algorithm_label"], strict=True))
    cells = runs.drop_duplicates(PLACE).assign(optimum=0.0, settings="{}")
    labels = cells["algorithm"].map(lambda name: known.get(name, name))
    return cells.assign(function_label=cells["function"], algorithm_label=labels)


def _joined(rows: pd.DataFrame, more: list[pd.DataFrame]) -> pd.DataFrame:
    parts = [rows, *(each[each.columns.intersection(rows.columns)] for each in more)]
    return pd.concat([part for part in parts if len(part)] or parts, ignore_index=True)
