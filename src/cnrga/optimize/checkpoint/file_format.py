"""A search on disk: plain arrays and a JSON header in a .npz. See docs/maintaining/formats.md."""

import json
import zipfile
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np

from cnrga.optimize import arguments
from cnrga.optimize.constraints.violations import Constraints
from cnrga.optimize.create import search_of
from cnrga.optimize.search.core import Search
from cnrga.optimize.search.state import NO_VIOLATIONS, Progress, Settings, State
from cnrga.support.files import atomic

FORMAT, VERSION = "cnrga checkpoint", 3
FLOATS = ("box", "points", "values", "start", "candidates", "violations")
ROWS = ("pending", "population", "tree_also")
# The file's keys for those fields of `Progress` that it names otherwise.
KEYS = {"progress_threshold": "bar", "last_progress": "progressed", "polish_limit": "reach"}
FIELDS = {key: field for field, key in KEYS.items()}


def save(state: State, path: Path) -> None:
    course = {KEYS.get(field, field): value for field, value in asdict(state.progress).items()}
    header = {
        "format": FORMAT,
        "version": VERSION,
        "settings": asdict(state.settings),
        "course": course | {"bar": repr(course["bar"])},  # JSON has no infinity.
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
                    state = _checked(_state(header, dict(stored)))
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
    if header["version"] == 1:  # It had no integers, constraints or polish.
        header["settings"] |= {"integers": [], "constrained": False, "polish": False}
        stored |= {"candidates": stored["box"][:0], "violations": NO_VIOLATIONS}
    parts = {name: stored[name].astype(np.float64, "C", "equiv", copy=False) for name in FLOATS}
    parts |= {name: stored[name].astype(np.int64, "C", "equiv") for name in ROWS}
    parts |= {name: header[name] for name in ("rng", "origin", "tree_first")}
    course = header["course"] | {"bar": float(header["course"]["bar"])}
    progress = Progress(**{FIELDS.get(key, key): value for key, value in course.items()})
    return State(Settings(**header["settings"]), progress, **parts)


def _checked(state: State) -> State:
    """Kernels check no index, so nothing may point outside the archive or the box."""
    lower, upper = arguments.box_of(state.box.T)
    settings, progress, dimension = state.settings, state.progress, len(lower)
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
    if (
        ((rows < 0) | (rows >= count)).any()
        or ((state.pending < 0) | (state.pending >= evaluated)).any()
        or progress.champion not in range(-1, count)
        or progress.polished_to not in range(-1, count)
        or progress.polished_from not in range(-1, count)
        or not 0 <= state.origin <= state.tree_first <= max(count, tried)
    ):
        raise ValueError("it names a row that its archive lacks")
    return state
