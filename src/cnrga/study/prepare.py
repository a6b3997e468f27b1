"""Before the first job: try each setting, and compile each kernel once rather than in every job."""

import fcntl
import os
from collections.abc import Collection
from pathlib import Path

from cnrga.study.config import digest
from cnrga.study.plan import Plan


def prepare(plan: Plan, pending_outputs: Collection[str]) -> None:
    pending = [job for job in plan.jobs.values() if plan.output(job) in pending_outputs]
    if pending:
        _lock(Path(plan.folder))
    cells = {key for job in pending for key in job.spec.get("cells", ())}
    tried: set[str] = set()
    for entry in plan.entries():
        parts = {entry.problem.key, digest([entry.cell.algorithm, entry.cell.settings])}
        if entry.key in cells and not parts <= tried:
            tried |= parts
            try:
                entry.cell.rehearse()
            except ValueError as error:
                raise ValueError(f"{entry.algorithm} on {entry.function}: {error}") from error


def _lock(folder: Path) -> None:
    """Held until the process ends. Snakemake's own lock would outlive a killed build."""
    folder.mkdir(parents=True, exist_ok=True)
    try:
        fcntl.flock(os.open(folder, os.O_RDONLY), fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        raise ValueError(f"another build is writing to {folder}") from None
    except OSError:
        pass  # Some cluster file systems have no locks.
