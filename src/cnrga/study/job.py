"""One job of the workflow, a batch of cells or a part of an experiment, and what it cost.

python -m cnrga.study.job OUTPUT < SPEC
"""

import json
import resource
import sys
import sysconfig
import time
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import asdict
from pathlib import Path
from typing import Any

from cnrga.study.cells import Cell
from cnrga.study.code_digest import SITES, Code, code
from cnrga.study.environment import environment
from cnrga.study.inputs import Inputs
from cnrga.support.callables import is_users, load_callable, search_working_folder
from cnrga.support.files import write_text
from cnrga.support.jit import cache_of_others
from cnrga.support.locations import PACKAGE

Spec = dict[str, Any]


def main(spec: Spec, output: Path) -> None:
    output = output.resolve()  # A user's code may change the folder.
    running = code_of(spec["callables"], spec["data"])
    if running.name != spec["code"]:
        sys.exit("The code, its data or a library changed during the build. Start it again.")
    packages = [name.partition(":")[0].partition(".")[0] for name in spec["callables"]]
    inputs = Inputs(packages) if any(map(is_users, spec["callables"])) else None
    # numba's cache of a user's function would miss an edit to a module that the function reads.
    with cache_of_others(output.parents[1] / "numba" / output.stem), inputs or nullcontext():
        result = _compute(spec)
    result["inputs"] = inputs.states(declared=bool(spec["data"])) if inputs else {}
    result |= {"code": asdict(running), "environment": environment()}
    write_text(output, json.dumps(result, default=lambda number: number.item()))
    print(result["cost"])


def read_output(output: Path) -> Any:
    try:
        return json.loads(output.read_bytes())
    except FileNotFoundError:
        raise ValueError(
            "the code, a file that it reads, or the record changed during the build: start it again"
        ) from None
    except ValueError:
        raise ValueError(
            f"{output} is damaged: delete it, and the build computes it again"
        ) from None


def code_of(callables: list[str], data: list[str]) -> Code:
    """What a job with these callables runs."""
    if any(map(is_users, callables)):
        search_working_folder()
    return code("cnrga.study.job", *(name.partition(":")[0] for name in callables), data=data)


@contextmanager
def explained(place: str) -> Iterator[None]:
    """Ends the process on an error, with its cause and the lines of the user's code behind it."""
    try:
        yield
    except Exception as error:
        frames = filter(_is_users, traceback.extract_tb(error.__traceback__))
        lines = traceback.format_list(list(frames))
        kind = "" if isinstance(error, ValueError) and not lines else f"{type(error).__name__}: "
        notes = getattr(error, "__notes__", []) if lines else []
        cause = f"cnrga: {place}: {kind}{' '.join(str(error).split())}"
        sys.exit("\n".join([cause, *map(str.rstrip, lines), *notes]))


def _is_users(frame: traceback.FrameSummary) -> bool:
    file = Path(frame.filename)
    is_ours_or_pythons = {PACKAGE, Path(sysconfig.get_path("stdlib"))} & set(file.parents)
    return file.suffix == ".py" and SITES.isdisjoint(file.parts) and not is_ours_or_pythons


def _compute(spec: Spec) -> dict[str, Any]:
    cells = {key: (Cell(**cell), range(*ends)) for key, (cell, *ends) in spec["cells"].items()}
    # Imports and kernels come before the clock starts.
    measure = load_callable(spec["measure"]) if "measure" in spec else None
    for cell, _ in cells.values():
        cell.rehearse()
    began, computed = time.process_time(), {}
    for key, (cell, numbers) in cells.items():
        with explained(f"on {cell.function['name']}"):
            computed[key] = cell.compute(spec["seed"], numbers, spec.get("traced", False))
    rows = measure(spec["seed"], **spec["arguments"]) if measure else []
    unit = 1 if sys.platform == "darwin" else 1024
    cost = {
        "runs": sum(len(numbers) for _, numbers in cells.values()),
        "seconds": round(time.process_time() - began, 3),
        "total_seconds": round(time.process_time(), 3),
        "peak_mb": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit // 10**6,
    }
    return {"cells": computed, "rows": rows, "cost": cost}


if __name__ == "__main__":
    with explained(Path(sys.argv[1]).stem):
        main(json.load(sys.stdin), Path(sys.argv[1]))
