"""Before the first job: try each setting, and compile each kernel once rather than in every job."""

import fcntl
import inspect
import json
import os
import subprocess
import sys
import time
from collections.abc import Collection
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict
from pathlib import Path

from cnrga.study.code_digest import digest
from cnrga.study.design import Entry
from cnrga.study.plan import EVERYTHING, Plan
from cnrga.study.shorthands import SOLVER
from cnrga.support.callables import load_callable, undisturbed
from cnrga.support.files import PROJECT
from cnrga.support.names import require

GA = "cnrga.ga.genetic:GeneticAlgorithm"
ANY = "**"


@undisturbed()
def check_keywords(plan: Plan) -> None:
    """Refuse a misspelt setting. This imports every algorithm, which planning alone need not."""
    for entry in plan.entries(EVERYTHING):
        factory, settings = entry.cell.algorithm, entry.cell.settings
        taken = _keywords(factory, 5)
        # These two hand the settings that they do not know to the user's callable.
        if factory == SOLVER:
            taken += _keywords(settings["solver"], 5)
        elif factory == GA and isinstance(step := settings.get("step"), str):
            taken += _keywords(step, 0 if inspect.isclass(load_callable(step)) else 4)
        if factory in (SOLVER, GA):
            taken.remove(ANY)
        if ANY not in taken:
            require(settings, taken, f"setting of {entry.algorithm.partition('/')[0]}")
    for part in plan.parts(EVERYTHING):
        require(part.arguments, _keywords(part.measure, 1), f"argument of {part.experiment}")


def prepare(plan: Plan, pending_outputs: Collection[str] | None) -> None:
    """`pending_outputs` are the files about to be written. None stands for all that are missing."""
    jobs = {plan.output(job): job for job in plan.jobs.values()}
    if pending_outputs is None:
        pending_outputs = [output for output in jobs if not Path(output).exists()]
    pending = [job for output, job in jobs.items() if output in pending_outputs]
    folders = {Path(*Path(output).parts[:2]) for output in pending_outputs}
    for folder in sorted(folders or [Path(plan.folder)]):
        _lock(folder)
        _bring_to_the_present(folder)
    keys = {key for job in pending for key in job.keys}
    _rehearse([entry for entry in plan.entries(EVERYTHING) if entry.key in keys])


def _rehearse(entries: list[Entry]) -> None:
    """Each function and each algorithm with its settings comes at least once."""
    # The GA's kernels take as long to compile as all others, so it has a process of its own.
    of_ga, others, tried = list[object](), list[object](), set[str]()
    for entry in sorted(entries, key=lambda entry: entry.cell.algorithm == GA):
        ingredients = {entry.problem.key, digest([entry.cell.algorithm, entry.cell.settings])}
        if not ingredients <= tried:
            tried |= ingredients
            cell = f"{entry.algorithm} on {entry.function}", asdict(entry.cell)
            (of_ga if entry.cell.algorithm == GA else others).append(cell)
    with ThreadPoolExecutor() as pool:
        causes = list(pool.map(_try_cells, filter(None, (others, of_ga))))
    if cause := next(filter(None, causes), None):
        raise ValueError(cause.removeprefix("cnrga: "))


def _try_cells(cells: list[object]) -> str:
    """The cause if they fail."""
    command = [sys.executable, f"{PROJECT}/workflow/launch.py", "cnrga.study.job", "--rehearse"]
    done = subprocess.run(
        command, input=json.dumps(cells), text=True, capture_output=True, errors="replace"
    )
    if not done.returncode:
        return ""
    return done.stderr.strip() or f"a trial run ended with the exit code {done.returncode}"


def memory_of(folder: str) -> Path:
    """A file that is as old as what Snakemake remembers of a build's folder.

    Snakemake notices a changed parameter only through its notes in .snakemake/. As an input, this
    file reruns the rules that have parameters when those notes are gone.
    """
    file = Path(".snakemake/cnrga", Path(folder).name)
    if not file.exists() or file.stat().st_mtime > time.time():
        file.parent.mkdir(parents=True, exist_ok=True)
        file.touch()
    return file


def _keywords(callable_name: str, skip: int) -> list[str]:
    """Those that a callable takes after its first `skip` arguments; ANY stands for its `**`."""
    parameters = inspect.signature(load_callable(callable_name)).parameters.values()
    return [
        ANY if each.kind is each.VAR_KEYWORD else each.name
        for place, each in enumerate(parameters)
        if place >= skip or each.kind in (each.KEYWORD_ONLY, each.VAR_KEYWORD)
    ]


def _bring_to_the_present(folder: Path) -> None:
    """Snakemake fails a job whose input lies in the future. The files keep their order."""
    now = time.time_ns()
    times = {file: file.lstat().st_mtime_ns for file in folder.rglob("*")}
    for file in sorted((file for file in times if times[file] > now), key=times.__getitem__):
        os.utime(file, ns=(time.time_ns(),) * 2, follow_symlinks=False)


def _lock(folder: Path) -> None:
    """Held until the process ends. Snakemake's own lock would outlive a killed build."""
    folder.mkdir(parents=True, exist_ok=True)
    try:
        fcntl.flock(os.open(folder, os.O_RDONLY), fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        raise ValueError(f"another build is writing to {folder}") from None
    except OSError:
        pass  # Some cluster file systems have no locks.
