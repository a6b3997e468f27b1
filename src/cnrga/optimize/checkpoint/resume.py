"""Whether a checkpoint belongs to the problem at hand, and which settings it keeps."""

import math
import warnings
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from statistics import median

import numpy as np

from cnrga.ga.archive import EMPTY
from cnrga.optimize.checkpoint.file_format import load
from cnrga.optimize.constraints.violations import LARGEST, TOTAL
from cnrga.optimize.interrupts import interruptible
from cnrga.optimize.search.core import Search
from cnrga.support.arrays import Floats

SAME = 1e-12  # Two values that differ by a smaller share are the same but for rounding.
REPEATS, NUDGE = 8, 1e-8  # Of a point whose value is not the same: how many, and how far from it.
LUCK = 8  # A noisy function's best value may lie this many ranges of the repeats away from them.
MOST_RECHECKED = 2000  # Points at which the constraints are compared.


def resumed(path: Path, fresh: Search, given: dict[str, bool], has_x0: bool) -> Search:
    """The saved run in place of `fresh`. `given` says which settings the caller has named."""
    saved = load(path, fresh.constraints)
    _check_variables(path, fresh, saved)
    check_constraints(path, saved)
    if has_x0:
        _check_x0(path, fresh, saved)
    if given["budget"]:
        saved.settings = replace(saved.settings, budget=fresh.settings.budget)
        saved.archive.expected = saved.evaluations.expected = fresh.archive.expected
    if ignored := [name for name in _differences(fresh, saved) if given[name]]:
        kept = f"the checkpoint {path} keeps its own {', '.join(ignored)}"
        warnings.warn(f"{kept}: use another file for another run", stacklevel=4)
    return saved


def check_function(path: Path, saved: Search, evaluate: Callable[[Floats], Floats]) -> None:
    """A file cannot hold the function, so evaluate its best point once more."""
    if (best := saved.best) is None or saved.violation(best)[TOTAL]:
        return  # The function was never called there.
    point, then = saved.archive.points[[best]], float(saved.archive.values[best])
    now = float(interruptible(evaluate, point)[0])
    if math.isclose(now, then, rel_tol=SAME) or not (math.isfinite(now) or math.isfinite(then)):
        return
    # Noise or rounding may explain the gap. Both show in the values right beside the point.
    values = np.append(interruptible(evaluate, _beside(point, saved)), now)
    finite = values[np.isfinite(values)].tolist()
    if not finite or not abs(then - median(finite)) <= LUCK * (max(finite) - min(finite)):
        raise ValueError(
            f"the checkpoint {path} is for another func or other data: its best point had the "
            f"value {then}, and now has {now}. Use another file for another problem"
        )


def _beside(point: Floats, search: Search) -> Floats:
    """Feasible points that differ from this one in the ninth digit at most."""
    lower, upper = search.ga.box
    sizes = np.maximum(abs(point), np.minimum(upper / 2 - lower / 2, 1)) * ~search.is_integer
    shifts = NUDGE * sizes * np.linspace(-1, 1, REPEATS)[:, None]
    with np.errstate(over="ignore"):
        points: Floats = np.clip(point + shifts, lower, upper)
    if search.constraints:
        points[search.constraints.violations(points)[:, TOTAL] > 0] = point
    return points


def check_constraints(path: Path, saved: Search) -> None:
    """A file cannot hold constraints, so compare their violations at its points."""
    constraints, state = saved.constraints, saved.state()
    if bool(constraints) != saved.settings.constrained:
        kind = "without" if constraints else "with"
        raise ValueError(f"the checkpoint {path} is for a problem {kind} constraints")
    if not len(state.violations):
        return
    rows = np.linspace(0, len(state.violations) - 1, MOST_RECHECKED).astype(int)
    rows = np.unique(np.append(rows, saved.best or 0))
    then, now = state.violations[rows], constraints.violations(state.candidates[rows])
    rounding = SAME * np.median(then[np.isfinite(then) & (then > 0)].tolist() or 0)
    differs = ~np.isclose(now, then, rtol=1e-9, atol=rounding)[:, LARGEST]
    if differs.any():
        first = differs.argmax()
        raise ValueError(
            f"the checkpoint {path} is for other constraints: x = "
            f"{state.candidates[rows[first]].tolist()} had maxcv = {then[first, LARGEST]}, "
            f"and now has {now[first, LARGEST]}"
        )


def _check_x0(path: Path, fresh: Search, saved: Search) -> None:
    x0, unasked = fresh.state().start[:1], saved.state().start
    if saved.archive.find(x0)[0] == EMPTY and not np.array_equal(unasked[:1], x0):
        raise ValueError(
            f"the run in the checkpoint {path} has never tried this x0: "
            "leave x0 out to go on with that run, or use another file"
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
    if (differs := (old != new).any(axis=1)).any():
        j = differs.argmax()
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
