# What a build tells its user. The package snakemake_logger_plugin_cnrga shows it.

import json
from pathlib import Path

from cnrga.support.files import matching

# Expected times for the progress bar, counted in runs of DE.
STARTING_A_JOB = 25
LATER_STAGES = {"macros.tex": 500, "check.json": 300, "report.pdf": 150}


def announce_the_build():
    words = "Trying the settings, and compiling any code that is new."
    logger.info(words, extra={"begins": True})
    if CONFIG.get("reuse") and not PLAN.reused:
        logger.warning(
            "The record has no run of this code and these settings to reuse."
        )


def announce_the_jobs(outputs):
    work = {PLAN.output(job): job.cost for job in PLAN.jobs.values()}
    costs = {
        str(file): STARTING_A_JOB + work.get(file, LATER_STAGES.get(Path(file).name, 0))
        for file in outputs or work
    }
    logger.info("The jobs begin.", extra={"costs": costs})


def show_the_result():
    """Last of all: what was reused, the answers, the verdict, and where the files are."""
    finished = sorted(map(Path, finished_outputs()))

    def named(*names):
        return [file for file in finished if file.name in names]

    paragraphs = [
        *map(what_was_reused, named("provenance.json") if CONFIG.get("reuse") else []),
        *map(answer_in, named("answer.txt")),
        *(file.read_text(encoding="utf-8") for file in named("verdict.txt")),
        "\n".join(f"{TITLES[file.name]} {file}" for file in named(*TITLES)),
    ]
    text = "".join(f"\n{each.rstrip()}\n" for each in paragraphs if each)
    logger.info(text.rstrip(), extra={"result": True})


TITLES = {
    "report.pdf": "The report:    ",
    "supplement.pdf": "Its supplement:",
    "check.html": "Every number:  ",
}


def what_was_reused(provenance):
    runs = json.loads(provenance.read_bytes())["reuse"]["runs"]
    taken, computed = runs.get("same code", 0), runs.get("computed", 0)
    if not runs:
        return ""
    return f"{provenance.parent} took {taken:,} runs from the record, and computed {computed:,}."


def answer_in(file):
    files = ", ".join(each.name for each in matching(file.parent, "*"))
    return f"{file.read_text(encoding='utf-8')}\n{file.parent}/ has {files}."
