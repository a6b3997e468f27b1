"""From the cells and experiments to the jobs that compute them."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import asdict, dataclass, replace
from functools import cached_property
from itertools import pairwise
from pathlib import Path
from typing import Any

from cnrga.study.cells import BBOB_PROBLEM
from cnrga.study.code_digest import Code, digest, input_state
from cnrga.study.config import folder, own_questions
from cnrga.study.design import Config, Entry, Part, design, distinct, is_needed, parts
from cnrga.study.job import code_of, read_output
from cnrga.support.callables import is_users, named_in

Task = Entry | Part
Batch = list[tuple[Entry, range]]  # Cells, each with the numbers of some of its runs.

MOST_JOBS = 100_000
CELLS_PER_JOB = 8  # A job has room for so many usual cells, or it would mostly be starting.
FEW_RUNS = 5  # Up to here, starting a job costs more than the runs that a question could spare.
USUAL_RUNS, USUAL_BUDGET = 100, 40_000  # Those of a cell of the paper.
EVERYTHING = "everything"  # In place of a question: all that a published record holds.


@dataclass(frozen=True)
class Job:
    kind: str  # "cells", or an experiment's name
    title: str
    keys: tuple[str, ...]  # The keys of its cells, or of its part of an experiment.
    spec: dict[str, Any]  # What `cnrga.study.job` is given.
    cost: float  # Its expected time, in usual runs.
    alone: bool = False

    @cached_property
    def name(self) -> str:
        """It holds a digest of the settings and the code, so a change of either reruns the job."""
        stage = "cells" if self.kind == "cells" else "timings" if self.alone else "experiments"
        without_paths = self.spec | {"data": None}
        return f"{stage}/{self.title}-{digest(without_paths)}"


class Plan:
    """All the jobs of a build. A question, such as `ablation_ogf`, needs only some of them.

    With `reuse=true`, a task needs no job if `is_stored(task, its code, whether it is traced)`.
    """

    def __init__(
        self, config: Config, is_stored: Callable[[Task, Code, bool], bool] | None = None
    ) -> None:
        self.config = config
        self.folder = folder(config)
        self._entries, self._parts = design(config), parts(config)
        self._own = own_questions(config)
        self._traced = {entry.key for question in self._own for entry in self.entries(question)}
        self._codes: dict[str, Code] = {}
        tasks: list[Task] = [*distinct(self._entries), *self._parts]
        self.tasks = {task.key: task for task in tasks}
        # A record does not say which files a user's code has read.
        ours = (task for task in tasks if not any(map(is_users, callables_of(task))))
        self.reused = {
            task.key
            for task in ours
            if is_stored and is_stored(task, self.code(task), task.key in self._traced)
        }
        jobs = map(self._renamed_if_outdated, (*self._batches(), *self._experiments()))
        self.jobs = {job.name: job for job in jobs}

    def entries(self, question: str | None = None) -> list[Entry]:
        """Those that a question needs. None stands for the default build."""
        if question == EVERYTHING:
            return self._entries
        if question is None:
            optional = self._optional("studies")
            return [entry for entry in self._entries if entry.study not in optional]
        return [entry for entry in self._entries if is_needed(self.config, question, entry)]

    def parts(self, question: str | None = None) -> list[Part]:
        experiments = self.config.get("experiments", {})
        if question is None:
            experiments = experiments.keys() - self._optional("experiments")
        elif question != EVERYTHING:
            experiments = self.config["questions"][question].get("experiments", [])
        return [part for part in self._parts if part.experiment in experiments]

    def keys(self, question: str | None = None) -> list[str]:
        """Those of the tasks that a question needs, or the whole build."""
        tasks: list[Task] = [*self.entries(question), *self.parts(question)]
        return list(dict.fromkeys(task.key for task in tasks))

    def jobs_for(self, question: str | None = None) -> list[Job]:
        keys = set(self.keys(question))
        return [job for job in self.jobs.values() if not keys.isdisjoint(job.keys)]

    def output(self, job: Job) -> str:
        return f"{self.folder}/{job.name}.json"

    def code(self, task: Task) -> Code:
        callables, data = callables_of(task), _data_of(task)
        if (known := repr([callables, data])) not in self._codes:
            self._codes[known] = code_of(callables, data)
        return self._codes[known]

    def _optional(self, section: str) -> set[str]:
        """The names in a section of the config that only their own questions ask for."""
        preset = self.config["presets"][self.config["preset"]]
        plans = self.config.get(section, {})
        return {
            *preset.get("optional", ()),
            *(name for name in plans if plans[name].get("optional")),
        }

    def _batches(self) -> Iterator[Job]:
        """The cells of a batch run the same code. Unless slight, a target needs all or none."""
        preset = self.config["presets"][self.config["preset"]]
        runs = min(self.config.get("runs", preset["runs"]), USUAL_RUNS)
        limit = max(preset["runs_per_job"], CELLS_PER_JOB * runs)
        cells = [task for task in self.tasks.values() if isinstance(task, Entry)]
        _require_few_jobs(cells, limit)
        needs = {name: set(self.keys(name)) for name in (None, *self.config["questions"])}
        groups = defaultdict(list)
        for entry in cells:
            is_slight = "max_budget" in preset or entry.runs <= FEW_RUNS
            targets = (None, *self._own) if is_slight else needs
            needed_by = tuple(name for name in targets if entry.key in needs[name])
            groups[self.code(entry).name, entry.data, needed_by].append(entry)
        for group in groups.values():
            for batch in batches(group, limit):
                if to_run := [(each, part) for each, part in batch if each.key not in self.reused]:
                    yield self._job_of(to_run)

    def _job_of(self, batch: Batch) -> Job:
        entries = [entry for entry, _ in batch]
        cells = {entry.key: (asdict(entry.cell), runs.start, runs.stop) for entry, runs in batch}
        title = entries[0].algorithm.partition("/")[0]
        traced = {"traced": True} if entries[0].key in self._traced else {}
        cost = sum(entry.work * len(runs) / entry.runs for entry, runs in batch) / USUAL_BUDGET
        spec = self._spec(*entries) | {"cells": cells} | traced
        return Job("cells", title, tuple(cells), spec, cost)

    def _experiments(self) -> Iterator[Job]:
        for part in self._parts:
            if part.key not in self.reused:
                for arguments in part.pieces:
                    spec = self._spec(part) | {"measure": part.measure, "arguments": arguments}
                    yield Job(
                        part.experiment, part.experiment, (part.key,), spec, part.cost, part.alone
                    )

    def _spec(self, *tasks: Task) -> dict[str, Any]:
        return {
            "seed": self.config["seed"],
            "code": self.code(tasks[0]).name,
            "callables": list(dict.fromkeys(name for task in tasks for name in callables_of(task))),
            "data": _data_of(tasks[0]),
            "cells": {},
        }

    def _renamed_if_outdated(self, job: Job) -> Job:
        """A new name if a file has changed that the user's code has read in the finished job."""
        if not any(map(is_users, job.spec["callables"])):
            return job
        while (output := Path(self.output(job))).is_file():
            then = read_output(output)["inputs"]
            if then == {name: input_state(name) for name in then}:
                break
            job = replace(job, spec=job.spec | {"replaces": job.name})
        return job


def batches(entries: list[Entry], limit: int) -> Iterator[Batch]:
    """Batches of about `limit` runs, each weighted by its cost and its share of the top budget.

    A cell above the limit is cut up, so that no job is much longer than the others.
    """
    room = limit * max(entry.cell.budget for entry in entries)
    batch: Batch = []
    for entry in entries:
        if entry.work > room:
            count = min(math.ceil(entry.work / room), entry.runs)
            ends = (entry.runs * piece // count for piece in range(count + 1))
            yield from ([(entry, range(*pair))] for pair in pairwise(ends))
            continue
        work = entry.work + sum(other.work for other, _ in batch)
        if batch and work > room:
            yield batch
            batch = []
        batch.append((entry, range(entry.runs)))
    if batch:
        yield batch


def callables_of(task: Task) -> list[str]:
    if isinstance(task, Part):
        return [task.measure]
    function = task.cell.function
    own = BBOB_PROBLEM if function["suite"] == "bbob" else function.get("own", {}).get("callable")
    names = task.cell.algorithm, function.get("transform"), own
    return [*filter(None, names), *named_in(task.cell.settings)]


def _data_of(task: Task) -> list[str]:
    return [] if isinstance(task, Part) else list(task.data)


def _require_few_jobs(entries: list[Entry], limit: int) -> None:
    """Planning alone would otherwise fill the memory."""
    room = limit * max((entry.cell.budget for entry in entries), default=1)
    if (jobs := sum(min(entry.work / room, entry.runs) for entry in entries)) > MOST_JOBS:
        raise ValueError(
            f"runs: {max(entry.runs for entry in entries):,} runs of each cell would take about "
            f"{jobs:,.0f} jobs, of at most {MOST_JOBS:,}. Ask for fewer runs or functions"
        )
