"""How much a build took from the record, in words."""

from typing import Any


def taken(counts: dict[str, int]) -> str:
    total = sum(counts.values())
    return f"{total - counts.get('computed', 0):,} of {total:,}"


def summary(reuse: dict[str, Any]) -> str:
    cells, runs, parts = (taken(reuse[kind]) for kind in ("cells", "runs", "parts"))
    experiments = f", {parts} parts of experiments" if reuse["parts"] else ""
    return f"Taken from the record: {cells} cells ({runs} runs){experiments}."
