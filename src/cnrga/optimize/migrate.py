"""Checkpoints of earlier formats, brought to the current one. Nothing else knows of them."""

from typing import Any

from cnrga.optimize.search import NO_VIOLATIONS

Parts = dict[str, Any]


def migrate(header: Parts, arrays: Parts) -> tuple[Parts, Parts]:
    if header["version"] == 1:  # It had no integers, constraints or polish.
        header["settings"] |= {"integers": [], "constrained": False, "polish": False}
        header["course"] |= {"polished_from": -1, "polished_to": -1, "reach": 0, "turn_ended": 0}
        arrays |= {"candidates": arrays["box"][:0], "violations": NO_VIOLATIONS}
    if header["version"] <= 3:  # They had no CMA-ES, and coded the turn in the polish's counters.
        course = header["progress"] = header.pop("course")
        course["progress_threshold"] = course.pop("bar")
        course["last_progress"] = course.pop("progressed")
        start, best, limit, ended = map(
            course.pop, ["polished_from", "polished_to", "reach", "turn_ended"]
        )
        header["turn"] = "ga" if ended >= 0 else "polish" if start >= 0 else "opening"
        header["polish"] = {"start": start, "limit": limit}
        if ended >= 0:
            header["polish"] |= {"best": best, "ended": ended, "is_paused": limit > 0}
        header["race"] = {"due": len(arrays["points"])}
    return header, arrays
