"""One job of the workflow: a block of runs of one algorithm, or a measurement on one function."""

import json
import resource
import sys
import tempfile
import time
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import asdict
from pathlib import Path

from cnrga.study import store
from cnrga.study.cells import Cell
from cnrga.study.code_digest import SITES, STANDARD_LIBRARY, code_of_runs, digest
from cnrga.study.environment import environment
from cnrga.study.store import Row
from cnrga.study.watcher import Inputs
from cnrga.support.callables import is_users, load_callable
from cnrga.support.files import NOTES, PACKAGE
from cnrga.support.jit import cache_of_others
from cnrga.support.locks import locked


def main(settings: str, output: str, *again: str) -> None:
    """`settings` is a JSON file. Unless told `again`, it leaves the work of another build alone."""
    spec, file = json.loads(Path(settings).read_bytes()), Path(output).resolve()
    with locked(NOTES / "locks" / digest(output)):
        if not again and file.exists() and file.with_suffix(".json").exists():
            print("Another build has just computed this.")
        elif "cells" in spec:
            _compute_runs(spec, file)
        else:
            with _accounted(spec) as facts:
                rows = load_callable(spec["callables"][0])(spec["seed"], **spec["arguments"])
            store.write_rows(file, rows, facts)


def _compute_runs(spec: Row, file: Path) -> None:
    runs = {}
    with _accounted(spec) as facts:
        for key, cell in spec["cells"].items():
            with _explained(f"{spec['algorithm']} on {cell['function']['name']}"):
                runs[key] = Cell(**cell).compute(spec["seed"], store.numbers_in(file))
    facts["cost"]["runs"] = sum(map(len, runs.values()))
    store.write_runs(file, runs, facts)


@contextmanager
def _accounted(spec: Row) -> Iterator[Row]:
    """Yields the job's facts, to which it adds in the end what the work cost, ran and read."""
    running = code_of_runs(spec["callables"], spec["data"])
    if running.name != spec["code"]:
        raise ValueError("the code, its data or a library changed during the build: start it again")
    packages = [name.partition(":")[0].partition(".")[0] for name in spec["callables"]]
    inputs = Inputs(packages) if any(map(is_users, spec["callables"])) else None
    facts, began = spec | {"code": asdict(running)}, time.process_time()
    # numba's cache of a user's function would miss an edit to a module that the function reads.
    with tempfile.TemporaryDirectory() as cache, cache_of_others(Path(cache)):  # noqa: SIM117
        with inputs or nullcontext():
            yield facts
    unit = 1 if sys.platform == "darwin" else 1024
    facts["cost"] = {
        "runs": 0,
        "seconds": round(time.process_time() - began, 3),
        "total_seconds": round(time.process_time(), 3),
        "peak_mb": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit // 10**6,
    }
    facts["inputs"] = inputs.states() if inputs else {}
    facts["environment"] = environment()


@contextmanager
def _explained(place: str) -> Iterator[None]:
    """Gives an error its place, and the lines of the user's code behind it."""
    print(f"Running {place}.", flush=True)  # It is all that tells where a crash happened.
    try:
        yield
    except (Exception, SystemExit) as error:
        frames = filter(_is_users, traceback.extract_tb(error.__traceback__))
        lines = traceback.format_list(list(frames))
        kind = "" if isinstance(error, ValueError) and not lines else f"{type(error).__name__}: "
        cause = " ".join(str(error).split())
        if isinstance(error, SystemExit):
            kind, cause = "", f"the code ended the program, by sys.exit({cause})"
        notes = getattr(error, "__notes__", []) if lines else []
        message = "\n".join([f"{place}: {kind}{cause}", *map(str.rstrip, lines), *notes])
        raise ValueError(message) from None


def _is_users(frame: traceback.FrameSummary) -> bool:
    file = Path(frame.filename)
    is_ours_or_pythons = {PACKAGE, STANDARD_LIBRARY} & set(file.parents)
    return file.suffix == ".py" and SITES.isdisjoint(file.parts) and not is_ours_or_pythons
