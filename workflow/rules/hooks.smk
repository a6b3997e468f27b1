# What happens before the first job and after the last. The package snakemake_logger_plugin_cnrga
# shows the messages.

import json
import os
import signal
import time
from contextlib import ExitStack, suppress
from pathlib import Path

from cnrga.report.items import ITEMS
from cnrga.support.locks import locked

# Expected times for the progress bar, counted in runs of DE.
STARTING_A_JOB = 25
LATER_STAGES = {"macros.tex": 100, "check.json": 300, "report.pdf": 150}
TITLES = {
    "check.html": "Every number:  ",
    "report.pdf": "The report:    ",
    "supplement.pdf": "Its supplement:",
}
LOCKS = ExitStack()  # They are held until Snakemake ends.


@refusing
def before_the_first_job():
    pending = pending_outputs()
    for folder in (BUILD, FROM_RECORD):
        if pending is None or any(file.startswith(f"{folder}/") for file in pending):
            lock(folder)
    bring_to_the_present(needed_files())
    stop_jobs_on(signal.SIGTERM, signal.SIGINT)
    lift_local_rate_limit()
    costs = {file: expected_time(file) for file in pending or ()}
    logger.info("The jobs begin.", extra={"costs": costs})


def lock(folder):
    Path(folder).mkdir(parents=True, exist_ok=True)
    try:
        LOCKS.enter_context(locked(NOTES / "locks" / Path(folder).name, wait=False))
    except BlockingIOError:
        raise ValueError(f"another build is writing to {folder}") from None


def bring_to_the_present(files):
    """Snakemake fails a job whose input lies in the future. The files keep their order."""
    now = time.time_ns()
    times = {file: os.stat(file).st_mtime_ns for file in files if os.path.exists(file)}
    for file in sorted((file for file in times if times[file] > now), key=times.get):
        os.utime(file, ns=(time.time_ns(),) * 2)


def stop_jobs_on(*signals):
    """Snakemake would wait for the running jobs, and a user's function may never return."""

    def stop(number, frame):
        import psutil

        logger.warning("Stopping the jobs.", extra={"stopping": True})
        for process in psutil.Process().children(recursive=True):
            with suppress(psutil.Error):
                if "cnrga.launch" in process.cmdline():
                    for each in (*process.children(recursive=True), process):
                        each.kill()
        snakemakes[number](number, frame)

    snakemakes = {number: signal.getsignal(number) for number in signals}
    for number in filter(lambda number: callable(snakemakes[number]), signals):
        with suppress(ValueError):  # Only the main thread may set one.
            signal.signal(number, stop)


def expected_time(file):
    if file.startswith(("results/runs/", "results/measurements/")):
        return STARTING_A_JOB + work_in(file) if file.endswith(".csv") else 0
    return LATER_STAGES.get(Path(file).name, 0)


def show_the_result(has_failed=False):
    """Last of all: what was reused, the answers, the verdict, and where the files are."""
    finished = list(map(Path, finished_targets()))

    def named(*names):
        return [file for name in names for file in finished if file.name == name]

    def text(file):
        return file.read_text(encoding="utf-8")

    of_items = [file for file in finished if file.stem in ITEMS]
    paragraphs = [
        *map(what_was_reused, named(PROVENANCE) if STORED_RECORD else []),
        *(answer_in(file, finished) for file in named("answer.txt")),
        *map(text, named("check.txt") if not named("report.pdf") else []),
        *map(text, named("verdict.txt")),
        "\n".join(f"{TITLES[file.name]} {file}" for file in named(*TITLES)),
    ]
    if not any(paragraphs) and finished and not has_failed:
        paragraphs = ["\n".join(map(str, finished))]
    elif not named("report.pdf"):  # That has the items itself.
        paragraphs.append("\n".join(map(str, of_items)))
    result = "".join(f"\n{each.rstrip()}\n" for each in paragraphs if each)
    logger.info(result.rstrip(), extra={"result": True})


def what_was_reused(provenance):
    runs = json.loads(provenance.read_bytes())["reuse"]["runs"]
    taken, computed = runs.get("same code", 0), runs.get("computed", 0)
    if not runs:
        return ""
    return f"{provenance.parent} took {taken:,} runs from the record, and computed {computed:,}."


def answer_in(file, finished):
    names = ", ".join(
        sorted(each.name for each in finished if each.parent == file.parent)
    )
    return f"{file.read_text(encoding='utf-8')}\n{file.parent}/ has {names}."


when_nothing_is_to_be_done(show_the_result)
