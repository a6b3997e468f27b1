"""The printed tables, the misses, and the means of ours that have no printed one beside them."""

from collections.abc import Mapping
from typing import NamedTuple

import pandas as pd

from cnrga.functions import SUITES
from cnrga.published.results import NAMES, TABLES, printed, printed_further, printed_held_out
from cnrga.record.layout import Place
from cnrga.report.html.cells import CellView, Row
from cnrga.terms import FURTHER, SMALLER, STUDIES

# By study: those that have its settings with 30 variables, and on the further functions.
WITH_30_VARIABLES = dict(zip(("fair", "as-run"), SMALLER, strict=True))
ON_FURTHER = dict(zip(("fair", "as-run"), FURTHER, strict=True))
# The study under whose tables a study's cells stand.
OWNERS = {study: study for study in STUDIES} | {
    own: study for study, own in (*WITH_30_VARIABLES.items(), *ON_FURTHER.items())
}


class MeansGrid(NamedTuple):
    caption: str
    functions: list[str]
    algorithms: dict[str, str]  # Each with its label.
    printed: dict[tuple[str, str], Row]  # By function and algorithm.


def printed_tables() -> dict[str, list[MeansGrid]]:
    """Those of the paper, and those of 2011."""
    means, later, further = printed(), printed_held_out(), printed_further()
    further_functions = tuple(SUITES["further"])
    early = means[means["year"] == 2010]
    return {
        "paper": [
            _table("Table 3: f8 to f14", early, TABLES[3]),
            _table("Table 4: f15 to f19", early, TABLES[4]),
            _table("Section IV-D: the two means on f1", early, TABLES[2]),
        ],
        "later": [_table("D = 40: f1 to f7", means[means["year"] == 2011], TABLES[2])],
        "held_out": [
            _table("D = 30: f1 to f7", later, TABLES[2]),
            _table("D = 30: f8 to f19", later, TABLES[3] + TABLES[4]),
        ],
        "further": [
            _table("f20 to f26", further, further_functions[:7]),
            _table("f27 to f34", further, further_functions[7:]),
        ],
    }


def misses(cells: Mapping[Place, CellView], study: str) -> list[CellView]:
    """Of all the tables under that study, those of 2010 first."""
    own = (cell for cell in cells.values() if OWNERS.get(cell.place[0]) == study)
    years = [(c.judged["year"], c) for c in own if c.judged and not c.judged["reproduced"]]
    return [cell for _, cell in sorted(years, key=lambda pair: pair[0])]


def unprinted(cells: Mapping[Place, CellView], study: str, caption: str) -> MeansGrid:
    own = [cell for cell in cells.values() if cell.place[0] == study and not cell.judged]
    functions = list(dict.fromkeys(cell.place[1] for cell in own))
    return MeansGrid(caption, functions, {c.place[2]: c.label for c in own}, {})


def _table(caption: str, means: pd.DataFrame, functions: tuple[str, ...]) -> MeansGrid:
    means = means[means["function"].isin(functions)]
    rows = {(row["function"], row["algorithm"]): row for row in means.to_dict("records")}
    algorithms = {name: NAMES[name] for name in NAMES if name in set(means["algorithm"])}
    return MeansGrid(caption, list(means["function"].unique()), algorithms, rows)
