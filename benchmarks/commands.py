"""Each command that a user waits for, at its usual size and at ten times that."""

import json
import tempfile
from collections.abc import Callable, Iterator
from contextlib import chdir, redirect_stdout
from dataclasses import asdict
from pathlib import Path

import pandas as pd

from benchmarks.table import Row
from benchmarks.timing import Time, snakemake, timed
from cnrga.record.layout import COLUMNS, FORMAT, PLACE, PROVENANCE
from cnrga.record.reader import Record
from cnrga.record.recipe import cell_row, files_in, recipe
from cnrga.study import job, kernels
from cnrga.study.config import load
from cnrga.study.plan import Plan
from cnrga.support.files import checksum

CORES = "--cores", 2


def all_commands() -> Iterator[Row]:
    kernels.main()
    commands: dict[str, Callable[[Path, int], Time]] = {
        "a build with nothing to do: 3 runs of each cell, and 30": nothing_to_do,
        "`ablation_ogf` with `reuse=true`: 100 runs, and 1,000": stored_answer,
        "`compare` of two algorithms on f1 and f7: 10 runs, and 100": comparison,
        "a comparison's tables and figures: 20 functions, and 200": figures,
        "`cnrga check`: 100 runs, and 1,000": check,
        "`cnrga check --html`: 100 runs, and 1,000": page,
    }
    for measure, command in commands.items():
        times = []
        for factor in (1, 10):
            with tempfile.TemporaryDirectory() as folder:
                times.append(command(Path(folder), factor).wall)
        yield Row(measure, "{:.1f} s, and {:.1f} s".format(*times))


def nothing_to_do(folder: Path, factor: int) -> Time:
    config = {"preset": "smoke", "presets": {"smoke": {"runs": 3 * factor, "runs_per_job": 1000}}}
    if factor > 1:  # Blocks of three runs, as before.
        config["presets"]["smoke"]["runs_per_job"] = 90
    _compute_runs(folder, config, None)
    snakemake(folder, *CORES, "--configfile", "config.json")
    return snakemake(folder, *CORES, "--configfile", "config.json")


def stored_answer(folder: Path, factor: int) -> Time:
    write_enlarged_record(folder / "record", factor)
    return snakemake(
        folder, "ablation_ogf", *CORES, "--config", "reuse=true", f"runs={100 * factor}"
    )


def comparison(folder: Path, factor: int) -> Time:
    options = "compare=rp-ogf,de", "functions=f1,f7", f"runs={10 * factor}"
    return snakemake(folder, "compare", *CORES, "--config", *options)


def figures(folder: Path, factor: int) -> Time:
    problem = {"callable": "math:fsum", "dimension": 3, "lower": 0, "optimum": 0}
    problems = {f"sum{n}": problem | {"upper": n + 1} for n in range(20 * factor)}
    config = {"preset": "smoke", "name": "many", "compare": "de,random", "runs": 10}
    _compute_runs(folder, config | {"problems": problems, "functions": [*problems]}, "compare")
    record = "results/smoke-many/questions/compare"
    snakemake(folder, f"{record}/{PROVENANCE}", *CORES, "--configfile", "config.json")
    return timed(folder, "cnrga.launch", "log", "cnrga.report.topics.comparison", record, "compare")


def check(folder: Path, factor: int, *options: str) -> Time:
    write_enlarged_record(folder / "record", factor)
    return timed(folder, "cnrga", "check", "--record", "record", *options)


def page(folder: Path, factor: int) -> Time:
    return check(folder, factor, "--html", "check.html")


def _compute_runs(folder: Path, config: dict[str, object], question: str | None) -> None:
    """In this process, which spares the start of each job."""
    (folder / "config.json").write_text(json.dumps(config))
    with chdir(folder), redirect_stdout(None):
        plan = Plan(load(config))
        for file in files_in(recipe(plan, plan.question(question) if question else plan.default)):
            if file.startswith("results/runs/"):
                settings = plan.set_in(file.rpartition("/")[0]).settings
                Path("settings.json").write_text(json.dumps(settings))
                job.main("settings.json", file)


def write_enlarged_record(folder: Path, factor: int) -> None:
    """For timing only: the shipped record, with each run repeated, and passed off as today's."""
    shipped, plan = Record.shipped(), Plan(load())
    tables = {name: shipped.table(name) for name in (*COLUMNS, *plan.config["experiments"])}
    for name in ("runs", "side_runs"):
        rows = tables[name].loc[tables[name].index.repeat(factor)]
        tables[name] = rows.assign(run=rows.groupby(PLACE).cumcount())
    entries = plan.everything.entries
    tables["cells"] = pd.DataFrame(
        cell_row(each)
        | {"run_count": factor * each.runs, "curve_runs": "" if each.side else each.runs}
        for each in entries
    )
    works = [(" ".join(e.key for e in each.entries), each.code) for each in plan.sets]
    works += [(each.key, each.code) for each in plan.measurements]
    jobs = [{"job": n, "keys": keys, "code": code.name} for n, (keys, code) in enumerate(works)]
    tables["jobs"] = pd.DataFrame(tables["jobs"].iloc[0].to_dict() | each for each in jobs)
    folder.mkdir()
    for name, table in tables.items():
        table.to_csv(folder / f"{name}.csv", index=False)
    provenance = shipped.provenance | {
        "format": FORMAT,
        "config": plan.config,
        "codes": {code.name: asdict(code) for _, code in works},
        "checksums": {f"{name}.csv": checksum(folder / f"{name}.csv") for name in tables},
    }
    (folder / PROVENANCE).write_text(json.dumps(provenance))
