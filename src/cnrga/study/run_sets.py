"""The runs of one algorithm on a set of functions, which share a folder and are cut into blocks."""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import asdict, dataclass, field
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from cnrga.study import store
from cnrga.study.code_digest import Code, code_of_runs, digest
from cnrga.study.design import Config, Entry, chosen_reading, original_of
from cnrga.study.watcher import are_unchanged

USUAL_BUDGET = 40_000
LONGEST_NAME = 80
SAME, CHANGED, ERRATIC = "same", "changed", "erratic"  # What a replay finds.


@dataclass(eq=False)
class RunSet:
    algorithm: str  # As its folder has it, such as de.inferred.
    entries: list[Entry]  # One for each cell. They run the same code.
    seed: int
    cost: float  # The time of a run of the algorithm, in runs of DE.
    runs_per_job: int  # In runs of DE.
    on_disk: Mapping[str, Collection[range]]  # The blocks that earlier builds left, by folder.
    code_of: Callable[..., Code]  # `code_of_runs`, with a cache for all sets.
    verdicts: dict[Path, str] = field(default_factory=dict)  # Of a replay, on the `samples`.
    _blocks: list[range] = field(default_factory=list)

    @cached_property
    def callables(self) -> list[str]:
        return list(dict.fromkeys(name for each in self.entries for name in each.cell.callables))

    @cached_property
    def code(self) -> Code:
        return self.code_of(tuple(self.callables), self.entries[0].data)

    @property
    def settings(self) -> dict[str, Any]:
        """What `cnrga.study.job` is given."""
        return {
            "algorithm": self.algorithm,
            "seed": self.seed,
            "cells": {entry.key: asdict(entry.cell) for entry in self.entries},
            "code": self.code.name,
            "callables": self.callables,
            "data": self.entries[0].data,
        }

    @cached_property
    def folders(self) -> list[str]:
        """Each ends in a digest of the settings and the code, so a change of either is new work.

        A user's code may depend on more than its source. So it has a folder for each way in which
        it has behaved, and last an empty one.
        """
        keys = [entry.key for entry in self.entries]
        start = f"{store.RUNS}/{self.algorithm}/{_functions_in_words(self.entries)}"
        folders = [f"{start}-{digest([store.LAYOUT, self.seed, keys, self.code.name])}"]
        while self.entries[0].has_users_code and self._finished_in(folders[-1]):
            folders.append(f"{start}-{digest(folders[-1])}")
        return folders

    @cached_property
    def samples(self) -> list[Path]:
        """A block from each folder with runs of a user's code whose files are as they were."""
        return [
            blocks[0]
            for blocks in map(self._finished_in, self.folders[:-1])
            if all(are_unchanged(store.read_facts(block)["inputs"]) for block in blocks)
        ]

    @property
    def folder(self) -> str:
        """The one whose runs the code gives now."""
        kept = (str(file.parent) for file in self.samples if self.verdicts[file] == SAME)
        return next(kept, self.folders[-1])

    @cached_property
    def work(self) -> float:
        """The time of one run of each cell, in runs of DE."""
        return self.cost * sum(max(1, entry.cell.budget / USUAL_BUDGET) for entry in self.entries)

    def jobs(self, runs: int) -> int:
        """How many so many runs of each cell take."""
        return math.ceil(runs / max(1, self.runs_per_job // self.work))

    def files(self, runs: int) -> list[str]:
        """Those with the first `runs` runs. Stored blocks stay, and new ones fill the gaps."""
        stored = sorted(self.on_disk.get(self.folder, ()), key=len)
        longest = {block.start: block for block in stored}
        while (first := self._blocks[-1].stop if self._blocks else 0) < runs:
            gap = min(end for end in (runs, *longest) if end > first) - first
            new = range(first, first + math.ceil(gap / self.jobs(gap)))
            self._blocks.append(longest.get(first, new))
        return [_file(self.folder, block) for block in self._blocks if block.start < runs]

    def _finished_in(self, folder: str) -> list[Path]:
        blocks = sorted(self.on_disk.get(folder, ()), key=lambda block: block.start)
        files = (Path(_file(folder, block)) for block in blocks)
        return [file for file in files if file.with_suffix(".json").exists()]


def run_sets(config: Config, entries: Iterable[Entry], on_disk: Iterable[str]) -> list[RunSet]:
    """A set for each algorithm of each study, without the cells that an earlier study has.

    So no other algorithm and no later study changes a set. The compared study comes first, and
    those with fewer runs come last.
    """

    def turn(entry: Entry) -> tuple[bool, ...]:
        is_compared = original_of(config, entry.study) == config.get("study", "fair")
        return not is_compared, entry.side, "most_runs" in config["studies"].get(entry.study, ())

    owners: dict[tuple[str, ...], Entry] = {}
    for entry in sorted(entries, key=turn):
        owners.setdefault(identity(entry), entry)
    groups = defaultdict(list)
    for entry in sorted(owners.values(), key=lambda entry: _in_natural_order(entry.function)):
        modules = tuple(name.partition(":")[0] for name in entry.cell.callables)
        groups[entry.study, entry.algorithm, modules, entry.data].append(entry)
    blocks = defaultdict(list)
    for file in map(Path, on_disk):
        blocks[str(file.parent)].append(store.numbers_in(file))
    limit, code_of = config["presets"][config["preset"]]["runs_per_job"], cache(code_of_runs)
    sets = []
    for own in groups.values():
        cost = config["algorithms"][own[0].algorithm.partition("/")[0]].get("cost", 1)
        name = _algorithm_in_words(config, own)
        sets.append(RunSet(name, own, config["seed"], cost, limit, blocks, code_of))
    return sets


def identity(entry: Entry) -> tuple[str, ...]:
    """Entries that agree in this share their runs."""
    return entry.key, *entry.data


def _file(folder: str, block: range) -> str:
    return f"{folder}/{block[0]}-{block[-1]}.csv"


def _algorithm_in_words(config: Config, entries: list[Entry]) -> str:
    """Of several names for one algorithm, such as rp-ogf and its variant's, the first."""
    study, _, name = entries[0].place
    if "/" in name:  # A candidate of the readings.
        return name.replace("/", ".")
    if any(chosen_reading(config, study, name, entry.problem.dimension) for entry in entries):
        return f"{name}.inferred"
    definitions: dict[str, object] = {
        each: (definition["callable"], definition.get("settings", {}))
        for each, definition in config["algorithms"].items()
    }
    return next(each for each in definitions if definitions[each] == definitions[name])


def _functions_in_words(entries: list[Entry]) -> str:
    """Such as authors_f1-f10_f15-f19_d30."""
    stretches: list[list[str]] = []
    previous = "", 0
    for entry in entries:
        stem, number = _in_natural_order(entry.function)
        if previous == (stem, number - 1) and number > 0:
            stretches[-1][1:] = [entry.function]
        else:
            stretches.append([entry.function])
        previous = stem, number
    function = entries[0].cell.function
    suite = "own" if "own" in function else function["suite"]
    transform = function.get("transform", "").partition(":")[2]
    size = f"d{function['dimension']}" if function["dimension"] and suite != "own" else ""
    names = "_".join("-".join(stretch) for stretch in stretches)[:LONGEST_NAME]
    return "_".join(filter(None, [suite, names, size, transform]))


def _in_natural_order(name: str) -> tuple[str, int]:
    """So that f9 comes before f10."""
    stem = re.sub(r"\d+$", "", name)
    return stem, int(name.removeprefix(stem) or -1)
