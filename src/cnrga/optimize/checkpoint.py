"""A search on disk: saving and loading it, checking that it fits the problem, and its lock.

The file is a .npz of plain arrays with a JSON header. docs/maintaining/formats.md lists them.
"""

import errno
import json
import math
import os
import sys
import threading
import warnings
import zipfile
from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict, replace
from pathlib import Path
from statistics import median
from time import monotonic
from typing import Any, BinaryIO

import numpy as np

from cnrga.ga.archive import EMPTY
from cnrga.optimize import arguments
from cnrga.optimize.constraints import LARGEST, TOTAL, Constraints
from cnrga.optimize.create import search_of
from cnrga.optimize.interrupts import interruptible
from cnrga.optimize.migrate import migrate
from cnrga.optimize.search import Polish, Progress, Race, Search, Settings, State, Turn
from cnrga.support.arrays import Floats
from cnrga.support.files import atomic

FORMAT, VERSION = "cnrga checkpoint", 4
FLOATS = ("box", "points", "values", "start", "candidates", "violations")
ROWS = ("pending", "population", "tree_also")

SAME = 1e-12  # Two values that differ by a smaller share are the same but for rounding.
SCATTERED = 4  # The points at which the function is compared, beside the best and a forbidden one.
REPEATS, NUDGE = 8, 1e-8  # Of a point whose value is not the same: how many, and how far from it.
LUCK = 8  # A noisy function's best value may lie this many ranges of the repeats away from them.
MOST_RECHECKED = 2000  # Points at which the constraints are compared.

WORK_PER_SAVE = 20  # A save waits until the run has worked this many times as long as one takes.

_held: set[tuple[int, Path]] = set()  # Process and path: file locks do not separate threads.
_held_mutex = threading.Lock()


def save(state: State, path: Path) -> None:
    threshold = repr(state.progress.progress_threshold)  # JSON has no infinity.
    header = {
        "format": FORMAT,
        "version": VERSION,
        "settings": asdict(state.settings),
        "progress": asdict(state.progress) | {"progress_threshold": threshold},
        "turn": state.turn,
        "polish": asdict(state.polish),
        "race": asdict(state.race),
        "rng": state.rng,
        "origin": state.origin,
        "tree_first": state.tree_first,
    }
    arrays = {name: getattr(state, name) for name in FLOATS + ROWS}
    arrays["values"] = state.values.copy()
    arrays["values"][state.pending] = np.nan
    with atomic(path) as temporary, temporary.open("wb") as file:
        np.savez(file, header=np.bytes_(json.dumps(header)), **arrays)


def load(path: Path, constraints: Constraints) -> Search:
    with path.open("rb") as file:
        if file.read(2) != b"PK":  # An .npz file is a ZIP archive, which begins so.
            raise ValueError(f"{path} is not a cnrga checkpoint")
        file.seek(0)
        try:
            with np.load(file, allow_pickle=False) as stored:
                header = json.loads(stored["header"].item()) if "header" in stored else {}
                is_ours = isinstance(header, dict) and header.get("format") == FORMAT
                if is_ours and header["version"] in range(1, VERSION + 1):
                    state = _checked(_state(*migrate(header, dict(stored))))
                    rng = np.random.default_rng(0)
                    search = search_of(state.box, state.settings, rng, constraints)
                    search.restore(state)
                    return search
        except MemoryError:
            raise
        except Exception as error:  # Damage surfaces as any of a dozen types, from three libraries.
            cause = "truncated or damaged" if isinstance(error, zipfile.BadZipFile) else "damaged"
            raise ValueError(f"the checkpoint {path} is {cause}: {error}") from error
    if not is_ours:
        raise ValueError(f"{path} is not a cnrga checkpoint")
    raise ValueError(
        f"the checkpoint {path} has format version {header['version']}, and this cnrga reads "
        f"versions up to {VERSION}: it needs a newer cnrga"
    )


def _state(header: dict[str, Any], stored: dict[str, Any]) -> State:
    parts = {name: stored[name].astype(np.float64, "C", "equiv", copy=False) for name in FLOATS}
    parts |= {name: stored[name].astype(np.int64, "C", "equiv") for name in ROWS}
    parts |= {name: header[name] for name in ("rng", "origin", "tree_first")}
    progress = Progress(**header["progress"])
    progress.progress_threshold = float(progress.progress_threshold)
    schedule = Turn(header["turn"]), Polish(**header["polish"]), Race(**header["race"])
    return State(Settings(**header["settings"]), progress, *schedule, **parts)


def _checked(state: State) -> State:
    """Kernels check no index, so nothing may point outside the archive or the box."""
    lower, upper = arguments.box_of(state.box.T)
    settings, polish, race, dimension = state.settings, state.polish, state.race, len(lower)
    evaluated, tried = len(state.points), len(state.candidates) if settings.constrained else 0
    if (
        state.points.shape != (evaluated, dimension)
        or state.values.shape != (evaluated,)
        or state.start.shape not in [(0, dimension), (settings.population, dimension)]
        or state.candidates.shape != (tried, dimension)
        or state.violations.shape[1:] != (2,)
        or len(state.violations) > tried
        or set(settings.integers) - set(range(dimension))
    ):
        raise ValueError("its arrays do not fit together")
    is_integer = np.isin(np.arange(dimension), settings.integers)
    for name in ("box", "points", "start", "candidates"):
        arguments.check_inside(name, getattr(state, name), lower, upper)
        arguments.check_integers(name, getattr(state, name), is_integer)
    count = len(state.violations) if settings.constrained else evaluated
    rows = np.concatenate([state.population, state.tree_also])
    optional = state.progress.champion, polish.start, polish.best, race.start, race.valley
    if (
        ((rows < 0) | (rows >= count)).any()
        or ((state.pending < 0) | (state.pending >= evaluated)).any()
        or any(row not in range(-1, count) for row in optional)
        or not 0 <= state.origin <= state.tree_first <= max(count, tried)
    ):
        raise ValueError("it names a row that its archive lacks")
    return state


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
    """A file cannot hold the function, so evaluate some of its points once more."""
    for row in rows_to_recheck(saved):
        _check_value(path, saved, row, evaluate)


def rows_to_recheck(saved: Search) -> list[int]:
    """The best row, rows from all stages of the run, and the latest in a forbidden region.

    A NaN may be an evaluation that failed by accident, and so proves nothing.
    """
    evaluations = saved.evaluations
    rows = saved.archive.find(evaluations.points)[evaluations.told]
    if saved.constraints:  # The function need not be defined outside them.
        rows = rows[saved.state().violations[rows, TOTAL] == 0]
    values = saved.archive.values[rows]
    if len(finite := rows[np.isfinite(values)]):
        places = np.geomspace(1, len(finite), SCATTERED).round().astype(int) - 1
        finite = np.append(saved.best or 0, finite[places])
    return [*dict.fromkeys([*finite.tolist(), *rows[np.isinf(values)][-1:].tolist()])]


def _check_value(path: Path, saved: Search, row: int, evaluate: Callable[[Floats], Floats]) -> None:
    point, then = saved.archive.points[[row]], float(saved.archive.values[row])
    now = float(interruptible(evaluate, point)[0])
    if math.isclose(now, then, rel_tol=SAME) or not (math.isfinite(now) or math.isfinite(then)):
        return
    # Noise or rounding may explain the gap. Both show in the values right beside the point.
    values = np.append(interruptible(evaluate, _beside(point, saved)), now)
    finite = values[np.isfinite(values)].tolist()
    if not finite or not abs(then - median(finite)) <= LUCK * (max(finite) - min(finite)):
        raise ValueError(
            f"the checkpoint {path} is for another func or other data: x = {point[0].tolist()} "
            f"had the value {then}, and now has {now}. Use another file for another problem"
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


class Autosave:
    """Saves during a run, as often as is possible without slowing it."""

    def __init__(self, path: Path) -> None:
        self.path, self.due = path, 0.0
        self.unsaved: State | None = None  # The latest state, for `flush` when the run ends.

    def update(self, search: Search) -> None:
        self.unsaved = search.state()
        if monotonic() >= self.due:
            self.flush()

    def flush(self) -> None:
        if self.unsaved is not None:
            began = monotonic()
            save(self.unsaved, self.path)
            self.unsaved, ended = None, monotonic()
            self.due = ended + WORK_PER_SAVE * (ended - began)


class CheckpointLock:
    """One writer for each checkpoint. The system frees the lock of a run that is killed.

    It locks a hidden file beside `path`, since saving replaces the checkpoint itself.
    """

    def __init__(self, path: Path) -> None:
        self.path, self.lock_path = path, path.with_name(f".{path.name}.lock")
        self.key = os.getpid(), path

    def __enter__(self) -> None:
        self.path.parent.mkdir(parents=True, exist_ok=True)
        with _held_mutex:
            if self.key in _held or not (file := self._open_locked()):
                raise RuntimeError(
                    f"the checkpoint {self.path} is in use by another run: give each its own file"
                )
            self.file = file
            _held.add(self.key)

    def __exit__(self, *_: object) -> None:
        with _held_mutex:
            with suppress(OSError):
                self.lock_path.unlink()
            self.file.close()
            _held.remove(self.key)

    def _open_locked(self) -> BinaryIO | None:
        while _lock(file := self.lock_path.open("ab")):
            with suppress(FileNotFoundError):  # Its last holder may have removed it meanwhile.
                if os.path.samestat(os.fstat(file.fileno()), self.lock_path.stat()):
                    return file
            file.close()
        file.close()
        return None


def _lock(file: BinaryIO) -> bool:
    """False if another process has the lock. Where the file system has no locks, runs go on."""
    if sys.platform != "win32":
        import fcntl

        try:
            fcntl.lockf(file, fcntl.LOCK_EX | fcntl.LOCK_NB)  # Unlike `flock`, no fork inherits it.
        except OSError as error:
            return error.errno not in (errno.EACCES, errno.EAGAIN)
    return True
