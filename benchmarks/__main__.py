"""python -m benchmarks [PART ...] [--record DIR]"""

import argparse
import os
from collections.abc import Callable, Iterable
from pathlib import Path

from threadpoolctl import threadpool_limits

from benchmarks import commands, constraints, functions, integers, optimiser, workflow
from benchmarks.table import Row, markdown
from cnrga.record.reader import Record
from cnrga.study.environment import environment
from cnrga.support.files import PROJECT

RUNS: dict[str, Callable[[], Iterable[Row]]] = {
    "functions": functions.both_suites,
    "run": optimiser.one_run,
    "minimize": optimiser.per_evaluation,
    "long": optimiser.long_runs,
    "memory": optimiser.peak_memory,
    "commands": commands.all_commands,
}
PARTS = [*RUNS, "workflow"]
# These compare results and not times, and take long, so they run only by name.
COMPARISONS = {"integers": integers.table, "constraints": constraints.table}


def main() -> None:
    names = ", ".join([*PARTS, *COMPARISONS])
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description="Measure the speed.")
    parser.add_argument(
        "parts", nargs="*", metavar="PART", help=f"of {names} (all that measure speed)"
    )
    parser.add_argument("--record", type=Path, help="whose job times to use (the shipped one)")
    arguments = parser.parse_args()
    parts = arguments.parts or PARTS
    if unknown := set(parts) - {*PARTS, *COMPARISONS}:
        parser.error(f"unknown part {min(unknown)!r}: choose from {names}")
    try:
        record = Record(arguments.record or PROJECT / "record") if "workflow" in parts else None
    except ValueError as error:
        parser.error(f"{error}. Name a build's folder with --record.")

    print(machine(), end="\n\n")
    with threadpool_limits(1):
        for part in filter(parts.__contains__, COMPARISONS):
            print(COMPARISONS[part](), end="\n\n", flush=True)
        if set(parts) & set(PARTS):
            print(markdown(["measure", "measured"], []), flush=True)
        for part in filter(parts.__contains__, RUNS):
            for row in RUNS[part]():
                print(row, flush=True)
    if record:
        bill = workflow.measure(record)
        print(*bill.rows(), sep="\n", end="\n\n")
        print(bill.scaling())


def machine() -> str:
    facts = environment()
    versions, host = facts["versions"], facts["platform"]
    packages = ", ".join(f"{name} {versions[name]}" for name in ("numba", "numpy", "scipy", "cma"))
    return (
        f"{host['processor'] or host['machine']}, {os.cpu_count()} cores, {host['system']}, "
        f"Python {versions['python']}, {packages}."
    )


if __name__ == "__main__":
    main()
