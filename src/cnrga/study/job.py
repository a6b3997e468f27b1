"""One job of the workflow, a batch of cells or a part of an experiment, and what it cost.

python -m cnrga.study.job OUTPUT < SPEC
python -m cnrga.study.job --rehearse < CELLS
"""

import json
import os
import platform
import resource
import sys
import sysconfig
import tempfile
import time
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np
from llvmlite.binding import get_host_cpu_name
from threadpoolctl import threadpool_info

from cnrga.study.cells import Cell
from cnrga.study.code_digest import SITES, Code, Inputs, code, version_of
from cnrga.support.callables import is_users, load_callable, search_working_folder
from cnrga.support.files import PACKAGE, write_text
from cnrga.support.jit import cache_of_others

Spec = dict[str, Any]

# Raise it when a change alters single runs but not their distribution, such as another rounding.
# `cnrga verify` then tests earlier records statistically, as it does on another processor.
ARITHMETIC = "3"
NUMERICAL_PACKAGES = ("cma", "coco-experiment", "llvmlite", "numba", "numpy", "scipy")


def main(spec: Spec, output: Path) -> None:
    output = output.resolve()  # A user's code may change the folder.
    running = code_of(spec["callables"], spec["data"])
    if running.name != spec["code"]:
        sys.exit("The code, its data or a library changed during the build. Start it again.")
    packages = [name.partition(":")[0].partition(".")[0] for name in spec["callables"]]
    inputs = Inputs(packages) if any(map(is_users, spec["callables"])) else None
    # numba's cache of a user's function would miss an edit to a module that the function reads.
    with cache_of_others(output.parents[1] / "numba" / output.stem), inputs or nullcontext():
        result = _compute(spec, title=output.stem.rpartition("-")[0])
    result["inputs"] = inputs.states(declared=bool(spec["data"])) if inputs else {}
    result |= {"code": asdict(running), "environment": environment()}
    write_text(output, json.dumps(result, default=lambda number: number.item()))
    print(result["cost"])


def rehearse(cells: list[tuple[str, Spec]]) -> None:
    """Try some named cells before the first job, which also compiles each kernel once for all.

    It has a process of its own, so that nothing that a user's code does can reach Snakemake.
    """
    search_working_folder()
    with tempfile.TemporaryDirectory() as cache, cache_of_others(Path(cache)):
        for place, cell in cells:
            with explained(place):
                Cell(**cell).rehearse()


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


def _compute(spec: Spec, title: str) -> dict[str, Any]:
    cells = {key: (Cell(**cell), range(*ends)) for key, (cell, *ends) in spec["cells"].items()}
    measure = load_callable(spec["measure"]) if "measure" in spec else None
    began, computed = time.process_time(), {}
    for key, (cell, numbers) in cells.items():
        with explained(f"{title} on {cell.function['name']}"):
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


def environment() -> dict[str, Any]:
    """All that may change the last bits of a run."""
    kernels = {pool.get("architecture") for pool in threadpool_info()} - {None}
    return {
        "versions": {"python": platform.python_version(), "arithmetic": ARITHMETIC}
        | {name: version_of(name) for name in NUMERICAL_PACKAGES},
        "platform": {
            "system": platform.system(),
            "machine": platform.machine(),
            "processor": _processor(),
            "instructions": os.environ.get("NUMBA_CPU_NAME") or get_host_cpu_name(),
            "libc": " ".join(platform.libc_ver()),
            "simd": np.show_config("dicts")["SIMD Extensions"].get("found", []),
            "blas": sorted(kernels),
        },
    }


def _processor() -> str:
    details = Path("/proc/cpuinfo")
    lines = details.read_text().splitlines() if details.exists() else []
    models = (line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
    return next(models, platform.processor())


if __name__ == "__main__":
    if sys.argv[1] == "--rehearse":
        rehearse(json.load(sys.stdin))
    else:
        with explained(Path(sys.argv[1]).stem):
            main(json.load(sys.stdin), Path(sys.argv[1]))
