"""What a config asks for: the cells and measurements of each target, and their files."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import cached_property
from glob import glob

from cnrga.functions import BBOB
from cnrga.questions import ALL, QUESTIONS, Gains
from cnrga.study.config import folder
from cnrga.study.design import READINGS, Config, Entry, entries_of, original_of
from cnrga.study.measurements import Measurement, measurements
from cnrga.study.run_sets import RunSet, identity, run_sets
from cnrga.study.store import MEASUREMENTS, RUNS
from cnrga.support.names import listing

MOST_JOBS = 100_000


@dataclass(frozen=True)
class Selection:
    """What one record holds."""

    entries: list[Entry]
    measurements: list[Measurement]
    is_comparison: bool = False  # Then it also has the curves and the traces of all its cells.


class Plan:
    def __init__(self, config: Config) -> None:
        self.config, self.folder = config, folder(config)
        self._entries: list[Entry] = []
        self._faults: dict[str, ValueError] = {}  # Why a study cannot run at the chosen size.
        for study in (*config["studies"], READINGS):
            try:
                self._entries += entries_of(config, study)
            except ValueError as error:
                if original_of(config, study) == study:
                    raise
                self._faults[study] = error
        self.measurements = measurements(config)
        blocks = glob(f"{RUNS}/*/*/[0-9]*-[0-9]*.csv")  # noqa: PTH207
        self.on_disk = {*blocks, *glob(f"{MEASUREMENTS}/*/*.csv")}  # noqa: PTH207
        self.sets = run_sets(config, self._entries, blocks)
        self._sets = {identity(entry): each for each in self.sets for entry in each.entries}
        self._require_few_jobs()

    def set_of(self, entry: Entry) -> RunSet:
        return self._sets[identity(entry)]

    def sets_of(self, selection: Selection) -> list[RunSet]:
        return list(dict.fromkeys(map(self.set_of, selection.entries)))

    def set_in(self, folder: str) -> RunSet:
        algorithm = folder.split("/")[-2]  # Finding the others' folders would take time.
        for each in self.sets:
            if each.algorithm == algorithm and folder in each.folders:
                return each
        raise ValueError(f"{folder} is not of this config, or its code has changed")

    def measurement_in(self, file: str) -> Measurement:
        for each in self.measurements:
            if each.experiment == file.split("/")[-2] and each.file == file:
                return each
        raise ValueError(f"{file} is not of this config, or its code has changed")

    def algorithms_in(self, study: str, names: Collection[str]) -> Collection[str]:
        """Those that a question means by `names`, which may be ALL."""
        return (
            {each.algorithm for each in self._entries if each.study == study}
            if names == ALL
            else names
        )

    @property
    def everything(self) -> Selection:
        """All that a published record holds."""
        return Selection(self._entries, self.measurements)

    @cached_property
    def default(self) -> Selection:
        """The part of it that is not optional."""
        plans = self.config["studies"] | self.config.get("experiments", {})
        optional = {name for name, plan in plans.items() if plan.get("optional")}
        left_out = self.config["presets"][self.config["preset"]].get("optional", ())
        chosen = self.only(self.everything, self.names(self.everything) - set(left_out))
        return Selection(
            [entry for entry in chosen.entries if entry.study not in optional],
            [each for each in chosen.measurements if each.experiment not in optional],
        )

    def names(self, selection: Selection) -> set[str]:
        """Those of its experiments and of its studies, whatever their size."""
        studies = {entry.study for entry in selection.entries}
        experiments = {each.experiment for each in selection.measurements}
        return {original_of(self.config, study) for study in studies} | experiments

    def only(self, selection: Selection, names: Collection[str]) -> Selection:
        """The part of a selection that has these `names`."""
        return Selection(
            [each for each in selection.entries if original_of(self.config, each.study) in names],
            [each for each in selection.measurements if each.experiment in names],
        )

    def question(self, name: str) -> Selection:
        """What it needs. If it cannot take the config's options, a ValueError says why."""
        asked, built_in = self.config["questions"][name], QUESTIONS.get(name)
        if built_in and not built_in.resizable:
            if options := self.resizing_options:
                raise ValueError(f"{name} has a size and functions of its own: leave out {options}")
            if own := self.config.get("problems", {}).keys() & self.config.get("functions", ()):
                raise ValueError(f"{name} takes no function of yours, such as {min(own)}")
        for study in asked["studies"]:
            if study in self._faults:
                raise ValueError(f"{name}: {self._faults[study]}")
        functions = self.config.get("functions", asked.get("functions"))
        entries = [
            entry
            for entry in self._entries
            if (names := asked["studies"].get(entry.study))
            and (names == ALL or entry.algorithm in names)
            and (functions is None or entry.function in functions)
        ]
        if built_in and isinstance(built_in.answer, Gains):
            entries = _paired(entries)
        measured = self.only(self.everything, built_in.experiments if built_in else ()).measurements
        present = {entry.function for entry in entries}
        present |= {each.arguments["function"] for each in measured}
        if absent := [function for function in functions or () if function not in present]:
            raise ValueError(f"{name} cannot run on {absent[0]}{self._hint(absent[0], name)}")
        if not present:
            raise ValueError(f"{name} has no function with a dimension to choose")
        return Selection(entries, measured, is_comparison=not built_in)

    @property
    def resizing_options(self) -> str:
        """In words, those of the config that only a question which rests on studies can take."""
        options = [f"{key}=" for key in ("dimension", "budget") if key in self.config]
        if not BBOB.keys().isdisjoint(self.config.get("functions", ())):
            options.append("functions=bbob")
        return listing(options) if options else ""

    def _hint(self, function: str, question: str) -> str:
        others = [entry.study for entry in self._entries if entry.function == function]
        return f". The study {others[0]} has it" if others and question not in QUESTIONS else ""

    def _require_few_jobs(self) -> None:
        """Planning alone would otherwise fill the memory."""
        runs = max((entry.runs for entry in self._entries), default=0)
        if (jobs := sum(each.jobs(each.entries[0].runs) for each in self.sets)) > MOST_JOBS:
            raise ValueError(
                f"runs: {runs:,} runs of each cell would take about {jobs:,} jobs, of at most "
                f"{MOST_JOBS:,}. Ask for fewer runs or functions"
            )


def _paired(entries: list[Entry]) -> list[Entry]:
    """Gains pair the runs of several studies, so they need only what all of those have."""
    functions = defaultdict(set)
    for entry in entries:
        functions[entry.study].add(entry.function)
    runs = min((entry.runs for entry in entries), default=0)
    shared = (each for each in entries if all(each.function in own for own in functions.values()))
    return [replace(entry, runs=runs) for entry in shared]
