"""How cells are shared out among jobs, so that no job is much longer than the others."""

import math
from collections.abc import Collection, Iterator
from itertools import pairwise

from cnrga.study.design import Entry

Batch = list[tuple[Entry, range]]  # Cells, each with the numbers of some of its runs.
MOST_JOBS = 100_000
CELLS_PER_JOB = 120  # Each cell is rehearsed, which costs time however small its budget is.


def batches(entries: list[Entry], limit: int, offered: Collection[str]) -> Iterator[Batch]:
    """Batches of about `limit` runs, each weighted by its cost and its share of the top budget.

    A cell above the limit is cut up, unless it is `offered` for reuse: one job must decide that.
    """
    room = limit * max(entry.cell.budget for entry in entries)
    batch: Batch = []
    for entry in entries:
        if _work(entry) > room and entry.key not in offered:
            count = min(math.ceil(_work(entry) / room), entry.runs)
            ends = (entry.runs * piece // count for piece in range(count + 1))
            yield from ([(entry, range(*pair))] for pair in pairwise(ends))
            continue
        work = _work(entry) + sum(_work(other) for other, _ in batch)
        if batch and (work > room or len(batch) == CELLS_PER_JOB):
            yield batch
            batch = []
        batch.append((entry, range(entry.runs)))
    if batch:
        yield batch


def require_few_jobs(entries: list[Entry], limit: int) -> None:
    """Planning alone would otherwise fill the memory."""
    room = limit * max((entry.cell.budget for entry in entries), default=1)
    if (jobs := sum(min(_work(entry) / room, entry.runs) for entry in entries)) > MOST_JOBS:
        raise ValueError(
            f"runs: {max(entry.runs for entry in entries):,} runs of each cell would take about "
            f"{jobs:,.0f} jobs, of at most {MOST_JOBS:,}. Ask for fewer runs or functions"
        )


def _work(entry: Entry) -> float:
    return entry.runs * entry.cell.budget * entry.cost
