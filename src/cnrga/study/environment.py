"""All that may change the last bits of a run, besides its settings and its source."""

import os
import platform
from pathlib import Path
from typing import Any

import numpy as np
from llvmlite.binding import get_host_cpu_name
from threadpoolctl import threadpool_info

from cnrga.study.code_digest import version_of

# Raise it when a change alters single runs but not their distribution, such as another rounding.
# `cnrga verify` then tests earlier records statistically, as it does on another processor.
ARITHMETIC = "3"
NUMERICAL_PACKAGES = ("cma", "coco-experiment", "llvmlite", "numba", "numpy", "scipy")


def environment() -> dict[str, Any]:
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
