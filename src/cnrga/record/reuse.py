"""What a build with `reuse=true` takes from the record: results of the same settings and source.

Numbers stay text, so that a copy of them is exact.
"""

from collections import defaultdict
from functools import cache, cached_property
from typing import Any

from cnrga.record.reader import Place, Record, place_of
from cnrga.study.cells import RESULTS
from cnrga.study.code_digest import Code
from cnrga.study.design import EXTENTS, Config, Part, parts
from cnrga.study.plan import Plan, Task
from cnrga.support.files import record_folder

Row = dict[str, Any]


class StoredResults:
    """A `key` is that of an `Entry` or a `Part`: a digest of its settings."""

    def __init__(self, record: Record) -> None:
        self.record, self._rows_of = record, cache(record.rows)
        self.jobs: dict[str, list[Row]] = defaultdict(list)  # Those that computed each key.
        for job in record.rows("jobs"):
            # Formats before 4 name no keys. The code that wrote them is not today's.
            for key in job.get("keys", "").split():
                self.jobs[key].append(job)

    def has(self, task: Task, code: Code, traced: bool) -> bool:
        """Whether all that the task would compute is here, from the source that `code` names."""
        codes = [self.record.provenance["codes"][job["code"]] for job in self.jobs[task.key]]
        if not codes or any(each["sources"] != code.sources for each in codes):
            return False
        if isinstance(task, Part):
            return bool(self.rows(task))
        stored, has_curve = len(self.runs(task.key)), bool(self.curve(task.key))
        if traced:  # A comparison's curve must be that of the runs in its table.
            return has_curve and task.runs == stored == self.curve_runs(task.key)
        return task.runs <= stored and (has_curve or task.side)

    def runs(self, key: str) -> list[tuple[str, ...]]:
        """The `RESULTS` of each run of a cell."""
        return [tuple(row[name] for name in RESULTS) for row in self._runs.get(key, [])]

    def curve(self, key: str) -> list[Row]:
        """The rows of a cell's convergence curve. A cell of a side study has none."""
        return self._curves.get(key, [])

    def curve_runs(self, key: str) -> int:
        """How many runs the curve summarises."""
        return self._curve_runs[key]

    def rows(self, part: Part) -> list[Row]:
        """The rows that a part would measure; none unless all of them are here."""
        stored = self._parts.get(part.key)
        if stored is None or not _covers(_extents(stored), _extents(part)):
            return []
        wanted = _extents(part) | {name: [str(value)] for name, value in part.each.items()}
        rows = self._rows_of(part.experiment)
        if not all(wanted.keys() <= row.keys() for row in rows):
            return []
        return [row for row in rows if all(row[name] in wanted[name] for name in wanted)]

    @cached_property
    def _runs(self) -> dict[str, list[Row]]:
        return self._by_key([*self.record.rows("runs"), *self.record.rows("side_runs")])

    @cached_property
    def _curves(self) -> dict[str, list[Row]]:
        return self._by_key(self.record.rows("curves"))

    @cached_property
    def _curve_runs(self) -> dict[str, int]:
        cells = self._rows_of("cells")
        return {row["key"]: int(row["curve_runs"]) for row in cells if row["curve_runs"]}

    @cached_property
    def _parts(self) -> dict[str, Part]:
        return {part.key: part for part in parts(self.record.config)}

    def _by_key(self, rows: list[Row]) -> dict[str, list[Row]]:
        """A cell that several studies share gets the longest of its lists of rows."""
        keys = {place_of(cell): cell["key"] for cell in self._rows_of("cells")}
        places: dict[Place, list[Row]] = defaultdict(list)
        for row in rows:
            places[place_of(row)].append(row)
        by_length = sorted(places.items(), key=lambda item: len(item[1]))
        return {keys[place]: found for place, found in by_length}


def planned(config: Config) -> tuple[Plan, StoredResults | None]:
    """A build's plan, and the record that it takes results from, if any."""
    record = Record(record_folder()).intact() if config.get("reuse") else None
    if record is None or record.config["seed"] != config["seed"]:
        return Plan(config), None
    stored = StoredResults(record)
    return Plan(config, stored.has), stored


def _extents(part: Part) -> dict[str, list[str]]:
    """The values that the part's rows have in the columns `run`, `function` and `instance`."""
    chosen = {EXTENTS[name]: value for name, value in part.size.items() if name in EXTENTS}
    return {name: [*map(str, range(x) if isinstance(x, int) else x)] for name, x in chosen.items()}


def _covers(stored: dict[str, list[str]], wanted: dict[str, list[str]]) -> bool:
    """Whether every wanted value is stored, and in the same order, which is that of the rows."""
    return stored.keys() == wanted.keys() and all(
        [value for value in stored[name] if value in values] == values
        for name, values in wanted.items()
    )
