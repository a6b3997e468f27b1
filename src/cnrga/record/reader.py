"""Read a record: the published one, or the folder of any build."""

import hashlib
import json
from functools import cached_property
from pathlib import Path
from typing import Any, Self

import pandas as pd

from cnrga.support.files import PROJECT

FORMAT = 4
PROVENANCE = "provenance.json"
PLACE = ["study", "function", "algorithm"]  # The columns that say where a cell stands.
_LABELS = ["function_label", "algorithm_label"]
_TEXT = dict.fromkeys([*PLACE, *_LABELS, "key", "keys", "code", "environment"], str)

Place = tuple[str, str, str]


def place_of(row: dict[Any, Any]) -> Place:
    return row["study"], row["function"], row["algorithm"]


def checksum(file: Path) -> str:
    """Blind to line endings, which git may convert on checkout."""
    return hashlib.sha256(file.read_bytes().replace(b"\r\n", b"\n")).hexdigest()


class Record:
    """The tables of a record, each read when first needed. record/README.md describes them."""

    def __init__(self, folder: str | Path) -> None:
        self.folder = Path(folder)
        try:
            self.provenance: dict[str, Any] = json.loads((self.folder / PROVENANCE).read_bytes())
            version = int(self.provenance["format"])
        except OSError:
            raise ValueError(f"{self.folder} is no record: it has no {PROVENANCE}") from None
        except (ValueError, KeyError, TypeError):
            raise ValueError(f"{self.folder / PROVENANCE} is damaged") from None
        if version > FORMAT:
            raise ValueError(f"{self.folder} has format {version}: it needs a newer cnrga")
        self.config: dict[str, Any] = self.provenance["config"]
        self.preset: str = self.config["preset"]
        self.preliminary: bool = not self.provenance["final"]

    @classmethod
    def shipped(cls) -> Self:
        return cls(PROJECT / "record")

    @cached_property
    def cells(self) -> pd.DataFrame:
        cells = self.table("cells")
        if self.provenance["format"] >= 4:  # An apostrophe guards a label against spreadsheets.
            cells[_LABELS] = cells[_LABELS].replace("^'", "", regex=True)
        return cells

    @cached_property
    def curves(self) -> pd.DataFrame:
        return self.table("curves")

    @cached_property
    def runs(self) -> pd.DataFrame:
        """The runs of all studies, each with its `error`: `reported` less the cell's optimum."""
        tables = [self._runs_in(name) for name in ("runs", "side_runs")]
        runs = pd.concat([table for table in tables if len(table)] or tables, ignore_index=True)
        optima = runs.merge(self.cells, on=PLACE, how="left")["optimum"]
        return runs.assign(error=runs["reported"] - optima)

    @property
    def environments(self) -> list[dict[str, Any]]:
        """The versions and the platform that its jobs ran with. Format 1 has one of each."""
        return list(self.provenance.get("environments", {"": self.provenance}).values())

    @property
    def runs_of_earlier_code(self) -> int:
        """Formats 2 and 3 kept runs across a change of the code, if a sample of them agreed."""
        if not self.has("origins"):
            return 0
        return int(self.table("origins").query("evidence != 'computed'")["runs"].sum())

    def altered(self) -> dict[str, str]:
        """The files that are not as the build wrote them, each with its fault."""
        faults = {}
        for name, expected in self.provenance["checksums"].items():
            if not (self.folder / name).is_file():
                faults[name] = f"{name} is missing"
            elif checksum(self.folder / name) != expected:
                faults[name] = f"{name} does not match its checksum"
        return faults

    def intact(self) -> Self:
        """Itself, unless a file is not as the build wrote it."""
        if faults := self.altered():
            raise ValueError(
                f"{self.folder} is damaged: {', '.join(faults.values())}. Restore it, or in a "
                f"build's folder delete {PROVENANCE}, which gathers the runs again"
            )
        return self

    def has(self, name: str) -> bool:
        """Whether there is such a table: a narrowed or earlier build lacks some experiments."""
        return f"{name}.csv" in self.provenance["checksums"]

    def rows(self, name: str) -> list[dict[str, str]]:
        """A table as the text that it holds."""
        frame = pd.read_csv(self._file(name), dtype=object, na_filter=False)
        return [dict(zip(frame.columns, row, strict=True)) for row in frame.to_numpy().tolist()]

    def table(self, name: str) -> pd.DataFrame:
        # Only these are missing values: a user may call an algorithm "NA" or "None".
        missing = {"keep_default_na": False, "na_values": ["", "nan"]}
        # Before version 3.1, pandas' own parser may miss the last bit.
        exact = dict.fromkeys(["best", "reported", "optimum"], float)
        options: dict[str, Any] = {"converters": exact, **missing}
        frame: pd.DataFrame = pd.read_csv(self._file(name), dtype=_TEXT, **options)
        return frame

    def _runs_in(self, name: str) -> pd.DataFrame:
        runs = self.table(name)
        if self.provenance["format"] < 3:
            runs["reported"] = runs["best"]
        return runs[[*PLACE, "run", "best", "evaluations", "reported"]]

    def _file(self, name: str) -> Path:
        file = self.folder / f"{name}.csv"
        if not (self.has(name) and file.is_file()):
            raise FileNotFoundError(f"{self.folder} has no {file.name}")
        return file
