"""One job of the workflow, a batch of cells or a part of an experiment, and what it cost.

python -m cnrga.study.job SPEC OUTPUT
"""

import json
import resource
import sys
import time
from pathlib import Path
from typing import Any

from cnrga.files import write_text
from cnrga.study.cells import Cell, load_callable


def main(spec: dict[str, Any], output: Path) -> None:
    cells = {key: (Cell(**cell), runs) for key, (cell, runs) in spec.get("cells", {}).items()}
    for cell, _ in cells.values():  # Imports and the loading of kernels count as overhead.
        cell.rehearse()
    measure = load_callable(spec["measure"]) if "measure" in spec else None
    began = time.process_time()
    result: dict[str, Any] = {
        "cells": {key: cell.compute(spec["seed"], range(n)) for key, (cell, n) in cells.items()},
        "rows": measure(spec["seed"], **spec["arguments"]) if measure else [],
    }
    result["cost"] = {
        "runs": sum(runs for _, runs in cells.values()),
        "seconds": round(time.process_time() - began, 3),
        "total_seconds": round(time.process_time(), 3),
        "peak_mb": _peak_megabytes(),
    }
    write_text(output, json.dumps(result, default=lambda number: number.item()))
    print(result["cost"])


def _peak_megabytes() -> int:
    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit // 10**6


if __name__ == "__main__":
    main(json.loads(sys.argv[1]), Path(sys.argv[2]))
