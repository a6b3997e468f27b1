"""Whether a checkpoint belongs to the problem at hand, and which settings it keeps."""

import warnings
from dataclasses import replace
from pathlib import Path

import numpy as np

from cnrga.ga.archive import EMPTY
from cnrga.optimize.checkpoint.file_format import load
from cnrga.optimize.constraints.violations import LARGEST
from cnrga.optimize.search.core import Search


def resumed(path: Path, fresh: Search, given: dict[str, bool]) -> Search:
    """The saved run in place of `fresh`. `given` says which settings the caller has named."""
    saved = load(path, fresh.constraints)
    _check_variables(path, fresh, saved)
    check_constraints(path, saved)
    if given["budget"]:
        saved.settings = replace(saved.settings, budget=fresh.settings.budget)
        saved.archive.expected = saved.evaluations.expected = fresh.archive.expected
    if ignored := [name for name in _differences(fresh, saved) if given[name]]:
        kept = f"the checkpoint {path} keeps its own {', '.join(ignored)}"
        warnings.warn(f"{kept}: use another file for another run", stacklevel=4)
    return saved


def check_constraints(path: Path, saved: Search) -> None:
    """A file cannot hold constraints, so compare their violation at its best point."""
    constraints, best = saved.constraints, saved.best
    if bool(constraints) != saved.settings.constrained:
        kind = "without" if constraints else "with"
        raise ValueError(f"the checkpoint {path} is for a problem {kind} constraints")
    if constraints and best is not None:
        now = constraints.violations(saved.archive.points[[best]])[0, LARGEST]
        if not np.isclose(now, then := saved.violation(best)[LARGEST]):
            raise ValueError(
                f"the checkpoint {path} is for other constraints: "
                f"its best point had maxcv = {then}, and now has {now}"
            )


def _check_variables(path: Path, fresh: Search, saved: Search) -> None:
    new, old = fresh.ga.box.T, saved.ga.box.T
    other = f"the checkpoint {path} is for other bounds"
    if len(old) != len(new):
        raise ValueError(f"{other}: it has {len(old)} variables, not {len(new)}")
    if (integers := saved.settings.integers) != fresh.settings.integers:
        raise ValueError(
            f"the checkpoint {path} is for another integrality: its integers are {integers}"
        )
    for j in np.flatnonzero((old != new).any(axis=1)):
        raise ValueError(f"{other}: variable {j} has {old[j].tolist()}, not {new[j].tolist()}")


def _differences(fresh: Search, saved: Search) -> list[str]:
    new, old = fresh.ga, saved.ga
    # The seed is not saved, but it decides the first generation. Look at row 1: row 0 may be x0.
    reseeded = (
        new.start is not None and old.start is None and old.archive.find(new.start[1:2])[0] == EMPTY
    )
    differs = {
        "population": new.size != old.size,
        "variant": new.variant != old.variant,
        "memory": new.memory != old.memory,
        "rng": reseeded,
        "polish": fresh.settings.polish != saved.settings.polish,
    }
    return [name for name, different in differs.items() if different]
