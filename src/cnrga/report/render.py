"""Write the tables, figures and numbers of the report, or the answer to one question.

python -m cnrga.report.render report RECORD BUILD PROCESSES
python -m cnrga.report.render answer RECORD FOLDER QUESTION
"""

import pkgutil
import sys
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

from cnrga.analysis.summaries import STUDIES
from cnrga.record.reader import Record
from cnrga.report import latex, topics
from cnrga.report.answer import NoRuns, what_was_run
from cnrga.report.output import Output
from cnrga.support.files import write_text

# An earlier record may lack what the article rests on.
NEEDED_STUDIES = {
    "further-inferred",
    "probe-swap",
    "robust-shifted",
    "archive-further",
    "rotated-anew",
}
NEEDED_TABLES = "archive_bbob", "replay", "scale"


def write_answer(record: Record, folder: Path, question: str) -> None:
    if question in topics.ANSWERS:
        answer = _function(topics.ANSWERS[question])(record)
        replace(answer, extent=what_was_run(record)).write(folder)
    else:
        _function("comparison:write")(record, question, folder)


def write_report(folder: Path, build: Path, processes: int) -> None:
    """The article if the record can carry its argument, and otherwise the questions' answers."""
    is_article = carries_article(_record(folder))
    names = [*topics.ALWAYS, *(topics.ARTICLE if is_article else topics.ANSWERS)]
    tasks = [(folder, build, name, is_article or name in topics.ALWAYS) for name in names]
    with ProcessPoolExecutor(processes) as pool:
        parts = dict(zip(names, pool.map(_write_topic, *zip(*tasks, strict=True)), strict=True))
    macros = {key: text for part in parts.values() for key, text in part.items()}
    macros["build.form"] = "article" if is_article else "short"
    if not is_article:
        answered = (name for name in topics.ANSWERS if parts[name])
        macros["build.answers"] = "".join(rf"\answer{{{name}}}" for name in answered)
    macros |= _about_the_build(_record(folder), is_article)
    lines = (rf"\setval{{{key}}}{{{text}}}" + "\n" for key, text in macros.items())
    write_text(build / "tables/macros.tex", "".join(lines))


def carries_article(record: Record) -> bool:
    from cnrga.study.config import is_full_size  # It takes a second, which an answer can spare.

    is_whole = set(record.cells["study"]) >= NEEDED_STUDIES and all(map(record.has, NEEDED_TABLES))
    return is_whole and (not record.preliminary or is_full_size(record.config))


def _write_topic(folder: Path, build: Path, name: str, is_topic: bool) -> dict[str, str]:
    out = Output(name, build)
    if is_topic:
        _function(f"{name}:write")(_record(folder), out)
    else:
        with suppress(NoRuns):
            out.answer(_function(topics.ANSWERS[name])(_record(folder)))
    return out.macros


def _about_the_build(record: Record, is_article: bool) -> dict[str, str]:
    runs = record.runs[record.runs["study"].isin(STUDIES)]
    jobs, platform = record.table("jobs"), record.provenance["platform"]
    facts = {
        "preset": latex.escape(record.preset),
        "seed": str(record.config["seed"]),
        "runs": str(runs["run"].nunique()),
        "budget": latex.fixed(record.cells.loc[record.cells["study"] == "fair", "budget"].max()),
        "hours": latex.number(jobs["total_seconds"].sum() / 3600, 2),
        "processor": latex.escape(platform.get("processor") or "an unknown processor"),
        "origin": _origin(record),
    }
    if is_article:
        facts["side_runs"] = str(record.runs.query("study == 'archive'")["run"].nunique())
    return {f"build.{key}": text for key, text in facts.items()}


def _origin(record: Record) -> str:
    if earlier := record.runs_of_earlier_code:
        return (
            f"{latex.fixed(earlier)} of its runs are the work of earlier versions of the code. "
            "They were kept because a sample of them agreed, which can miss a rare change."
        )
    if reuse := record.provenance.get("reuse"):
        taken = latex.fixed(sum(reuse["runs"].values()) - reuse["runs"].get("computed", 0))
        return f"It took {taken} runs from the stored record, which the same code had computed."
    return "It computed all its runs anew."


@cache
def _record(folder: Path) -> Record:
    return Record(folder).intact()


def _function(name: str) -> Callable[..., Any]:
    found: Callable[..., Any] = pkgutil.resolve_name(f"{topics.__name__}.{name}")
    return found


if __name__ == "__main__":
    what, source, target, last = sys.argv[1:]
    try:
        if what == "report":
            write_report(Path(source), Path(target), processes=int(last))
        else:
            write_answer(_record(Path(source)), Path(target), question=last)
    except ValueError as error:
        sys.exit(f"cnrga: {what if what == 'report' else last}: {error}")
