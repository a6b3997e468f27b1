"""The time of a whole command."""

import os
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

from cnrga.support.files import PROJECT


class Time(NamedTuple):
    wall: float
    cpu: float


def snakemake(folder: Path, *arguments: object) -> Time:
    return timed(folder, "snakemake", "--snakefile", PROJECT / "Snakefile", *arguments)


def timed(folder: Path, module: str, *arguments: object) -> Time:
    command = [sys.executable, "-m", module, *map(str, arguments)]
    before = os.times()
    began = time.perf_counter()
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    wall, after = time.perf_counter() - began, os.times()
    if done.returncode:
        sys.exit(f"{' '.join(command)} failed:\n{done.stdout[-2000:]}{done.stderr[-2000:]}")
    user = after.children_user - before.children_user
    return Time(wall, user + after.children_system - before.children_system)
