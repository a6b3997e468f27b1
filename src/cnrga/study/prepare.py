"""Before the first job: try each setting, and compile each kernel once rather than in every job."""

import fcntl
import inspect
import os
import time
from collections.abc import Collection, Iterable
from pathlib import Path

from cnrga.study.code_digest import digest
from cnrga.study.config import SOLVER, require
from cnrga.study.plan import Plan
from cnrga.support.callables import load_callable


def check_keywords(plan: Plan) -> None:
    """Refuse a misspelt setting. This imports every algorithm, which planning alone need not."""
    for entry in plan.entries():
        algorithm = entry.algorithm.partition("/")[0]
        settings = dict(entry.cell.settings)
        takes_them = (
            settings.pop("solver") if entry.cell.algorithm == SOLVER else entry.cell.algorithm
        )
        _require_keywords(settings, takes_them, 5, f"setting of {algorithm}")
    for part in plan.parts():
        _require_keywords(part.arguments, part.measure, 1, f"argument of {part.experiment}")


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
    cells = {key for job in pending for key in job.keys}
    tried: set[str] = set()
    for entry in plan.entries():
        ingredients = {entry.problem.key, digest([entry.cell.algorithm, entry.cell.settings])}
        if entry.key in cells and not ingredients <= tried:
            tried |= ingredients
            try:
                entry.cell.rehearse()
            except ValueError as error:
                raise ValueError(f"{entry.algorithm} on {entry.function}: {error}") from error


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


def _require_keywords(names: Iterable[str], callable_name: str, skip: int, what: str) -> None:
    """Refuse keywords that the callable does not take after its first `skip` arguments."""
    parameters = list(inspect.signature(load_callable(callable_name)).parameters.values())
    if not any(parameter.kind is parameter.VAR_KEYWORD for parameter in parameters):
        free = (
            each for i, each in enumerate(parameters) if i >= skip or each.kind is each.KEYWORD_ONLY
        )
        require(names, (parameter.name for parameter in free), what)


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
