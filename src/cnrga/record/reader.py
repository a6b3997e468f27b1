"""Read a record: the published one, or the folder of any build."""

from collections.abc import Sequence
from functools import cached_property
from pathlib import Path
from typing import Any, Self

import pandas as pd

from cnrga.record.layout import PLACE, PROVENANCE, place_of, read_provenance, require_intact
from cnrga.record.migrate import migrate
from cnrga.study.run import RESULTS
from cnrga.support.files import PROJECT, matching

_LABELS = ["function_label", "algorithm_label"]
_TEXT = dict.fromkeys(
    [*PLACE, *_LABELS, "key", "keys", "marks", "repeated_runs", "code", "environment"], str
)


class Record:
    """The tables of a record, each read when first needed. record/README.md describes them."""

    is_build = True  # Otherwise it is somebody's file of runs, which says less about them.
    results: Sequence[str] = RESULTS  # Those that it has of a run.

    def __init__(self, folder: str | Path) -> None:
        self.folder = Path(folder)
        self.provenance = read_provenance(self.folder)
        self.table = migrate(self.provenance, self._read)
        self.config: dict[str, Any] = self.provenance["config"]
        self.preliminary: bool = not self.provenance["final"]

    @classmethod
    def shipped(cls) -> Self:
        return cls(PROJECT / "record")

    @property
    def preset(self) -> str:
        return str(self.config["preset"])

    @property
    def max_budget(self) -> int | None:
        """The preset's cap on every run, if it has one."""
        most: int | None = self.config["presets"][self.preset].get("max_budget")
        return most

    @cached_property
    def cells(self) -> pd.DataFrame:
        cells = self.table("cells")  # An apostrophe guards a label against spreadsheets.
        texts = cells.reindex(columns=["departure", "repeated_runs"]).astype(object).fillna("")
        return cells.assign(**texts).replace(dict.fromkeys(_LABELS, "^'"), "", regex=True)

    @cached_property
    def curves(self) -> pd.DataFrame:
        return self.table("curves")

    @cached_property
    def all_runs(self) -> pd.DataFrame:
        """The runs of all studies, each with its `error`: `reported` less the cell's optimum."""
        tables = [self.table(name)[[*PLACE, "run", *RESULTS]] for name in ("runs", "side_runs")]
        runs = pd.concat([table for table in tables if len(table)] or tables, ignore_index=True)
        return self._with_errors(runs, "reported")

    @cached_property
    def runs(self) -> pd.DataFrame:
        """Those that count in statistics: of runs that are one and the same, the first."""
        runs = self.all_runs
        for cell in self.cells[self.cells["repeated_runs"] != ""].to_dict("records"):
            is_cells = runs[PLACE].eq(list(place_of(cell))).all(axis=1)
            runs = runs[~(is_cells & runs["run"].astype(str).isin(cell["repeated_runs"].split()))]
        return runs.reset_index(drop=True)

    @cached_property
    def marks(self) -> pd.DataFrame:
        """Some runs' best value and `error` after some numbers of `evaluations`."""
        return self._with_errors(self.table("marks"), "best")

    def sizes_of(self, study: str) -> list[str]:
        """The names under which the study has cells here: its own, or those of resized copies."""
        return [name for name in self.cells["study"].unique() if self.original_of(name) == study]

    def original_of(self, study: str) -> str:
        """The study of which this one is a resized copy, or else itself."""
        return str(self.config["studies"].get(study, {}).get("of", study))

    def intact(self) -> Self:
        """Itself, unless a file is not as the build wrote it."""
        require_intact(self.folder)
        return self

    def has(self, name: str) -> bool:
        """Whether there is such a table: a narrowed or earlier build lacks some experiments."""
        return f"{name}.csv" in self.provenance["checksums"]

    def _with_errors(self, rows: pd.DataFrame, column: str) -> pd.DataFrame:
        optima = rows[PLACE].merge(self.cells[[*PLACE, "optimum"]], how="left")["optimum"]
        return rows.assign(error=rows[column] - optima)

    def _read(self, name: str) -> pd.DataFrame:
        file = self.folder / f"{name}.csv"
        if not (self.has(name) and file.is_file()):
            raise FileNotFoundError(f"{self.folder} has no {file.name}")
        # Only these are missing values: a user may call an algorithm "NA" or "None".
        missing = {"keep_default_na": False, "na_values": ["", "nan"]}
        # Before version 3.1, pandas' own parser may miss the last bit.
        exact = dict.fromkeys(["best", "reported", "optimum"], float)
        options: dict[str, Any] = {"converters": exact, **missing}
        frame: pd.DataFrame = pd.read_csv(file, dtype=_TEXT, **options)
        return frame


def records_in(folder: Path) -> list[Record]:
    """The folder's own record. A build that only answered questions has one for each of those."""
    of_questions = [file.parent for file in matching(folder, f"questions/*/{PROVENANCE}")]
    is_whole = (folder / PROVENANCE).exists() or not of_questions
    return [Record(each) for each in ([folder] if is_whole else of_questions)]
