# The config, the plan that follows from it, and what all rules use.

import json
import os
import re
import sys
from functools import wraps
from pathlib import Path

from snakemake.exceptions import WorkflowError

from cnrga.record.recipe import Stock
from cnrga.report import topics
from cnrga.study.code_digest import code
from cnrga.study.config import load, typed
from cnrga.study.departures import departure_of, papers_cell
from cnrga.study.keywords import check_keywords
from cnrga.study.plan import Plan
from cnrga.support import command, memory
from cnrga.support.files import NOTES, PACKAGE, matching, record_folder, write_text
from cnrga.support.yaml_file import require_unique_keys
from cnrga.terms import CONTROL, STUDIES


def refusing(function):
    """A mistake in the config, or a folder that cannot be written, needs no traceback."""

    @wraps(function)
    def refuse(*arguments, **keywords):
        try:
            return function(*arguments, **keywords)
        except (ValueError, OSError) as error:
            sys.exit(f"cnrga: {error}")

    return refuse


# A notebook hands down a backend that only its own environment has. The path of Python is no
# parameter of the rules, since another one would then repeat all runs.
os.environ.update(MPLBACKEND="agg", CNRGA_PYTHON=sys.executable)
refusing(os.makedirs)(memory.FOLDER, exist_ok=True)

PROJECT = Path(workflow.snakefile).resolve().parents[2]
for file in config_files():  # Snakemake drops all but the last value of a repeated key.
    refusing(require_unique_keys)(Path(file))
CONFIG = refusing(load)(typed(config, command_line_config()), PROJECT)
command.remember(
    "snakemake --cores all",
    config_files(),
    typed(command_line_config(), command_line_config()),
)
PLAN = refusing(Plan)(CONFIG)
refusing(check_keywords)(PLAN)
STORED_RECORD = (
    refusing(Stock)(record_folder(), CONFIG["seed"]) if CONFIG.get("reuse") else None
)
BUILD, FROM_RECORD = PLAN.folder, "results/from-record"

SHORT_REPORT = topics.short(PLAN.names(PLAN.default))
TOPICS = topics.ALWAYS | topics.ARTICLE | SHORT_REPORT
PRINTED = matching(PACKAGE, "published/*.csv")


def any_of(names):
    return "|".join(map(re.escape, names)) or "(?!)"


def call(words):
    """A shell command that runs "MODULE ARGUMENTS" through the module's `main`, with a log."""
    return f'"$CNRGA_PYTHON" -m cnrga.launch {{log[0]:q}} {words}'


def job_settings(name, data):
    """A JSON file with this data, through which the plan tells a job what to do.

    It is written while Snakemake plans. If a rule made it, Snakemake would repeat the runs behind
    it whenever that rule ran, or else overlook missing ones.
    """
    file, text = NOTES / name / "settings.json", json.dumps(data)
    if not file.is_file() or file.read_text(encoding="utf-8") != text:
        write_text(file, text)
    return str(file)


def version_of(*modules, data=()):
    """A parameter that reruns a rule when its code changes. An input would also do so for a new
    path or file time."""
    return lambda wildcards: code(*modules, data=data).name


def is_another_experiment():
    """Whether no cell with a printed mean has the paper's size and settings."""
    preset, entries = CONFIG["preset"], PLAN.only(PLAN.default, STUDIES).entries
    papers = (
        each
        for each in entries
        if each.algorithm != CONTROL and papers_cell(each.place, preset)
    )
    return "name" in CONFIG and all(departure_of(each, preset) for each in papers)


def all_cores():
    try:
        return workflow.cores
    except WorkflowError:  # Without --cores, as for --lint.
        return 1
