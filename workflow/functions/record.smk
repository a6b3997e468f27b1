# The inputs of the rules in ../rules/record.smk.

from functools import cache
from pathlib import Path

from cnrga.record.layout import COLUMNS, PROVENANCE
from cnrga.record.recipe import files_in, recipe
from cnrga.study.code_digest import code_of_runs, digest
from cnrga.study.keywords import GA


def tables_of(folder):
    """The files of the build's record, or of an excerpt. The first is its provenance."""
    if folder == BUILD:
        experiments = dict.fromkeys(
            each.experiment for each in PLAN.default.measurements
        )
    else:
        experiments = ["traces", *CONFIG["experiments"]]
    return [
        f"{folder}/{PROVENANCE}",
        *(f"{folder}/{name}.csv" for name in (*COLUMNS, *experiments)),
    ]


def selection_of(part):
    """What a record holds: that of the build, of a topic or a question, or the one to publish."""
    kind, _, name = part.partition("/")
    if kind == "questions":
        return PLAN.question(name)
    if options := PLAN.resizing_options:
        raise ValueError(
            f"the paper's experiment does not take {options}. "
            "Name a target before --config, such as compare or ablation_ogf"
        )
    if kind == "topics":
        return PLAN.only(PLAN.default, TOPICS[name].needs)
    return PLAN.everything if kind == "everything" else PLAN.default


@cache
@refusing
def ingredients(part):
    """A record's recipe, and the files that it names. A new recipe makes the record anew."""
    selection = selection_of(part)
    wanted = recipe(PLAN, selection, STORED_RECORD)
    files = [Path(file) for file in files_in(wanted)]
    has_ga = selection.measurements or any(
        each.cell.algorithm == GA for each in selection.entries
    )
    return {
        "recipe": job_settings(f"recipes/{digest(wanted)}", wanted),
        "results": list(map(str, files)),
        "facts": [str(file.with_suffix(".json")) for file in files],
        "traces": [
            str(file.with_suffix(".npz")) for file in files if "runs" in file.parts[:2]
        ],
        "kernels": ancient(compiled()) if files and has_ga else [],
    }


@cache
def compiled():
    return f"{NOTES}/kernels/{code_of_runs([GA]).name}"
