"""From the cells and experiments to the jobs that compute them."""

import itertools
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import asdict, dataclass, replace
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from cnrga.functions import FUNCTIONS
from cnrga.sources import sources
from cnrga.study.config import Config, digest, folder, require_keywords
from cnrga.study.design import Entry, design

CELLS_PER_JOB = 60  # A job's cells travel on its command line, whose length is limited.


@dataclass(frozen=True)
class Job:
    kind: str  # "cells", or an experiment's name
    title: str
    spec: dict[str, Any]  # what `cnrga.study.job` is given
    callables: frozenset[str]
    alone: bool = False

    @cached_property
    def name(self) -> str:
        """It follows from the content, so a result is never taken for that of other settings."""
        stage = "cells" if self.kind == "cells" else "timings" if self.alone else "experiments"
        return f"{stage}/{self.title}-{digest(self.spec)}"

    @property
    def sources(self) -> dict[str, Path]:
        return _sources(self.callables)


class Plan:
    """All the jobs of a build. A question, such as `ablation_ogf`, needs only some of them."""

    def __init__(self, config: Config) -> None:
        self.config = config
        self.folder = folder(config)
        self._entries = design(config)
        self.jobs = {job.name: job for job in (*self._batches(), *self._experiments())}

    def entries(self, question: str | None = None) -> list[Entry]:
        if question is None:
            return self._entries
        needs = self.config["questions"][question]
        functions = self.config.get("functions", needs.get("functions"))
        return [
            entry
            for entry in self._entries
            if (wanted := needs.get("studies", {}).get(entry.study))
            and (wanted == "all" or entry.algorithm in wanted)
            and (functions is None or entry.function in functions)
        ]

    def jobs_for(self, question: str | None = None) -> list[Job]:
        if question is None:
            return list(self.jobs.values())
        keys = {entry.key for entry in self.entries(question)}
        experiments = self.config["questions"][question].get("experiments", [])
        return [
            job
            for job in self.jobs.values()
            if job.kind in experiments or not keys.isdisjoint(job.spec.get("cells", ()))
        ]

    def output(self, job: Job) -> str:
        return f"{self.folder}/{job.name}.json"

    def _batches(self) -> Iterator[Job]:
        """A batch has one algorithm's source, and a question needs all of it or none."""
        distinct: dict[str, Entry] = {}
        for entry in self._entries:
            first = distinct.setdefault(entry.key, entry)
            distinct[entry.key] = replace(first, runs=max(first.runs, entry.runs))
        needs = [{e.key for e in self.entries(name)} for name in self.config.get("questions", {})]
        groups = defaultdict(list)
        for key, entry in distinct.items():
            groups[_callables(entry), *(key in keys for keys in needs)].append(entry)
        limit = self.config["presets"][self.config["preset"]]["runs_per_job"]
        for group in groups.values():
            for batch in _chunks(group, limit):
                cells = {entry.key: (asdict(entry.cell), entry.runs) for entry in batch}
                title = batch[0].algorithm.partition("/")[0]
                spec = {"seed": self.config["seed"], "cells": cells}
                yield Job("cells", title, spec, _callables(batch[0]))

    def _experiments(self) -> Iterator[Job]:
        for name, experiment in self.config.get("experiments", {}).items():
            sizes, each = experiment["sizes"], dict(experiment.get("each", {}))
            size = dict(sizes.get(self.config["preset"]) or sizes["quick"])
            if "runs" in size:
                size["runs"] = self.config.get("runs", size["runs"])
            narrowed = [name for name in self.config.get("functions", []) if name in FUNCTIONS]
            if "function" in each and narrowed:
                each["function"] = narrowed
            measure = f"cnrga.experiments.{name}:measure"
            require_keywords(each | size, measure, skip=1, what=f"argument of {name}")
            for values in itertools.product(*each.values()):
                arguments = dict(zip(each, values, strict=True)) | size
                spec = {"seed": self.config["seed"], "measure": measure, "arguments": arguments}
                yield Job(name, name, spec, frozenset([measure]), experiment.get("alone", False))


def _callables(entry: Entry) -> frozenset[str]:
    function = entry.cell.function
    names = entry.cell.algorithm, function.get("transform"), function.get("own", {}).get("callable")
    return frozenset(filter(None, names))


@cache
def _sources(callables: frozenset[str]) -> dict[str, Path]:
    modules = {"cnrga.study.job", *(name.partition(":")[0] for name in callables)}
    return {name: file for module in sorted(modules) for name, file in sources(module).items()}


def _chunks(entries: list[Entry], limit: int) -> Iterator[list[Entry]]:
    """Batches of about `limit` runs. A run counts by its budget, against the largest one."""
    largest = max(entry.cell.budget for entry in entries)
    batch: list[Entry] = []
    for entry in entries:
        work = sum(e.runs * e.cell.budget for e in (*batch, entry))
        if batch and (work > limit * largest or len(batch) == CELLS_PER_JOB):
            yield batch
            batch = []
        batch.append(entry)
    yield batch
