"""The command `cnrga`. Each subcommand imports what it needs, so that all start quickly."""

import argparse
import csv
import json
import os
import secrets
import shlex
import sys
import tempfile
from collections import Counter
from collections.abc import Sequence
from importlib.metadata import version
from pathlib import Path
from typing import TYPE_CHECKING, Any

from cnrga.support.files import PROJECT

if TYPE_CHECKING:
    from cnrga.record.reader import Record


def reproduce(
    folder: Path,
    targets: list[str],
    preset: str | None,
    cores: int | None,
    configfile: Path | None,
    config: list[tuple[str, str]],
    reuse: bool,
) -> int:
    from cnrga.study.config import load, with_options
    from cnrga.support.command import remember
    from cnrga.support.files import write_text
    from cnrga.support.yaml_file import read, require_unique_keys

    if configfile:
        require_unique_keys(configfile)
    options = dict(config) | ({"preset": preset} if preset else {})
    options |= {"reuse": "true"} if reuse else {}
    overrides = with_options(read(configfile) if configfile else {}, options)
    load(overrides)  # A mistake is refused before anything is written.
    program = shlex.join(["cnrga", "reproduce", os.path.relpath(folder)])
    remember(program, [configfile] if configfile else [], options)
    saved = folder.resolve() / ".snakemake/overrides.json"
    write_text(saved, json.dumps(overrides))
    command = [sys.executable, "-m", "snakemake", *targets, "--snakefile", f"{PROJECT}/Snakefile"]
    command += ["--directory", str(folder), "--cores", str(cores or "all")]
    _provide_cache(saved.parent / "cache")
    # Snakemake replaces this process, so that a signal reaches it and its jobs.
    os.execv(sys.executable, [*command, "--configfile", str(saved)])


def _provide_cache(spare: Path) -> None:
    """Snakemake does not start without a cache folder, which it looks for in the home folder."""
    try:
        usual = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
        usual.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=usual).close()
    except (OSError, RuntimeError):
        os.environ |= dict.fromkeys(["XDG_CACHE_HOME", "MPLCONFIGDIR"], str(spare))


def run(
    study: str, algorithm: str, function: str, runs: int, dimension: int | None, traces: Path | None
) -> int:
    from cnrga.record.layout import COLUMNS, PLACE, SIZES, TRACE_COLUMNS
    from cnrga.record.recipe import cell_row
    from cnrga.record.sources import trace_rows
    from cnrga.study.config import algorithm_named, load
    from cnrga.study.design import entry, functions_of
    from cnrga.study.run import RESULTS
    from cnrga.support.files import write_table
    from cnrga.support.names import named

    config = load()
    study = named(study, config["studies"], "study")
    algorithm = algorithm_named(config, algorithm)
    function = named(function, functions_of(config, study), f"function of {study}")
    if traces and traces.is_dir():
        raise ValueError(f"--traces needs a file, but {traces} is a folder")
    chosen = entry(config, study, function, algorithm, dimension)
    rows = csv.DictWriter(sys.stdout, COLUMNS["runs"], lineterminator="\n")
    rows.writeheader()
    place = {column: cell_row(chosen)[column] for column in (*PLACE, *SIZES)}
    steps: list[dict[str, Any]] = []
    for number in range(runs):
        [done] = chosen.cell.compute(config["seed"], [number])
        rows.writerow(place | {"run": number} | dict(zip(RESULTS, done.results, strict=True)))
        sys.stdout.flush()
        if traces:
            steps += (row | place for row in trace_rows(number, done))
    if traces:
        write_table(traces, TRACE_COLUMNS, steps)
    return 0


def check(**options: Any) -> int:
    from cnrga.check import command

    print(command.check(**options))
    if options["html"]:
        print(f"Wrote {options['html']}. Open it in a browser.", file=sys.stderr)
    return 0


def verify(record: Path | None, cells: int, seed: int | None) -> int:
    from cnrga.record.reader import Record, records_in

    records = records_in(record) if record else [Record.shipped()]
    statuses = []
    for each in records:
        if record and each.folder != record:
            print(f"{each.folder}:")
        statuses.append(_verify(each, cells, seed))
    return max(statuses)


def _verify(stored: "Record", cells: int, seed: int | None) -> int:
    import numpy as np

    from cnrga.record.verify import damage, departures, recomputable, recompute

    if faults := damage(stored):
        print(*faults[:20], "The record is damaged: different.", sep="\n")
        return 1
    print(f"Checksums match, and all {len(stored.all_runs):,} runs are there.")
    if other := departures(stored):
        print(f"This machine differs from the record's in: {', '.join(other)}.")
    seed = secrets.randbelow(10**6) if seed is None else seed
    print(f"Recomputing a sample (--seed {seed} repeats it):")
    outcomes: Counter[str] = Counter()
    rng, entries = np.random.default_rng(seed), recomputable(stored)
    if retired := len(stored.cells) - len(entries):
        print(f"  This version can no longer compute {retired} of its cells, so they are left out.")
    sample = [entries[index] for index in rng.permutation(len(entries))[:cells]]
    for found in recompute(stored, sample, rng):
        outcomes[found.outcome] += 1
        place = f"{found.entry.study} {found.entry.function} {found.entry.algorithm}"
        print(f"  {place:48} {found.outcome} ({found.evidence})", flush=True)
    print("Cells:", ", ".join(f"{count} {outcome}" for outcome, count in outcomes.most_common()))
    return int("different" in outcomes)


def main(arguments: Sequence[str] | None = None) -> int:
    options = vars(_parser().parse_args(arguments))
    try:
        return int(options.pop("command")(**options))
    except BrokenPipeError:  # The reader, such as `head`, has had enough.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except (ValueError, OSError) as error:
        print(f"cnrga: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("cnrga", description="A replication of Chow and Yuen (2010).")
    parser.add_argument("--version", action="version", version=version("cnrga"))
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def add(command: object, name: str, purpose: str) -> argparse.ArgumentParser:
        subparser = commands.add_parser(name, help=purpose, description=purpose)
        subparser.set_defaults(command=command)
        return subparser

    record = "a record or any build's folder (default: the shipped record)"

    option = add(check, "check", "judge the paper's published means and claims").add_argument
    option("runs", nargs="?", type=Path, metavar="RUNS.csv", help="judge these runs instead")
    option("--study", help="the detail for one study; for RUNS.csv, the study that it follows")
    option("--algorithm", help="the detail for one algorithm; with --function, one number")
    option("--function", help="the detail for one function")
    option("--claim", type=int, metavar="N", help="the detail for one of the nine claims")
    option("--record", type=Path, metavar="DIR", help=record)
    option("--json", dest="as_json", action="store_true", help="print JSON")
    option("--html", type=_page, metavar="FILE", help="also write a page with every cell's runs")

    option = add(verify, "verify", "test a record's checksums and recompute a sample").add_argument
    option("--cells", type=_count, default=40, metavar="N", help="cells to sample (default: 40)")
    option("--record", type=Path, metavar="DIR", help=record)
    option("--seed", type=int, help="draw the same sample again")

    option = add(run, "run", "run one cell and print its rows").add_argument
    option("--study", required=True, help="as-written, as-run, fair or ablation")
    option("--algorithm", required=True, help="such as rp-ogf, cnrga, cma-es or de")
    option("--function", required=True, help="f1 to f19")
    option("--runs", type=_count, default=100, metavar="N", help="default: 100")
    option("--dimension", type=_count, metavar="D", help="default: the paper's")
    option("--traces", type=Path, metavar="FILE", help="also write each run's improvements, as CSV")

    option = add(reproduce, "reproduce", "run the workflow, writing into DIR").add_argument
    option("folder", type=Path, metavar="DIR")
    option("targets", nargs="*", metavar="TARGET", help="such as table3 (default: the report)")
    option("--preset", help="full (the default), quick or smoke")
    option("--cores", type=_count, metavar="N", help="default: all")
    option("--configfile", type=Path, metavar="FILE", help="overrides of the config, in YAML")
    pairs: dict[str, Any] = {"nargs": "+", "type": _pair, "default": [], "metavar": "KEY=VALUE"}
    option("--config", help="further overrides, such as runs=30", **pairs)
    option("--reuse", action="store_true", help="take the record's runs of unchanged code")
    return parser


def _page(text: str) -> Path:
    """So that `cnrga check --html RUNS.csv` cannot overwrite the runs."""
    if (path := Path(text)).suffix.lower() not in (".html", ".htm") or path.is_dir():
        raise argparse.ArgumentTypeError(f"{text!r} must name a file that ends in .html")
    return path


def _pair(text: str) -> tuple[str, str]:
    key, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"{text!r} is no KEY=VALUE. A target goes right after DIR")
    return key, value


def _count(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number above 0")
    return int(text)
