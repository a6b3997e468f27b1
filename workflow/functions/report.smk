# The inputs and parameters of the rules in ../rules/report.smk.

from functools import cache

from cnrga.record.layout import read_provenance
from cnrga.report import items
from cnrga.report.typeset import prose
from cnrga.study.config import is_final, is_full_size


def record_for(build, topic):
    if build == FROM_RECORD:
        return str(record_folder())
    if (needs := TOPICS[topic].needs) is None:
        return build
    # Topics with the same needs share an excerpt.
    first = next(name for name, each in TOPICS.items() if each.needs == needs)
    return f"{build}/topics/{first}"


@refusing
def record_of_topic(build, topic):
    if build == FROM_RECORD:  # Its content counts, and neither its place nor its time.
        stored = read_provenance(record_folder())
        return job_settings(f"records/{digest(stored)}", stored["checksums"])
    return tables_of(record_for(build, topic))


@cache
@refusing
def is_article(build):
    """Only a build of the full size carries its argument, and no record of an early format."""
    if build == BUILD:
        return is_full_size(CONFIG)
    stored = read_provenance(record_folder())
    return stored["format"] >= 4 and (stored["final"] or is_full_size(stored["config"]))


def arguments_of(topic, build):
    if topic == "build":
        return ["article" if is_article(build) else "short"]
    return list(TOPICS[topic].figures) if topic == "answers" else []


def modules_of(topic):
    questions = TOPICS[topic].figures if topic == "answers" else []
    answers = (topics.answering(name).partition(":")[0] for name in questions)
    return ["cnrga.report.render", f"cnrga.report.topics.{topic}", *answers]


def rendered(build, folder=""):
    """The tables and figures of a build's report."""
    chosen = topics.ALWAYS | (topics.ARTICLE if is_article(build) else SHORT_REPORT)
    files = [file for name in items.EXAMPLE for file in items.files(name)]
    files += (file for name, topic in chosen.items() for file in topic.files(name))
    return [f"{build}/{file}" for file in files if file.startswith(folder)]


def original(build, names=items.ITEMS):
    """All files of these items of the paper."""
    files = (file for name in names for file in (*items.files(name), *items.pdf(name)))
    return [f"{build}/{file}" for file in files]


def documents(build):
    return [f"{build}/report.pdf", f"{build}/supplement.pdf"]


@refusing
def whole_build(wildcards):
    if "compare" in CONFIG:
        raise ValueError(
            "the config has `compare`, but the command has no target. "
            "Before --config, write compare for the comparison, or report for the report"
        )
    verdicts = (
        []
        if is_another_experiment()
        else ["check.json", "check.txt", "verdict.txt", "check.html"]
    )
    return [
        *documents(BUILD),
        *rendered(BUILD),
        *original(BUILD),
        *(f"{BUILD}/{name}" for name in verdicts),
        *tables_of(BUILD),
    ]


@refusing
def publishable(wildcards):
    if not is_final(CONFIG):
        raise ValueError(
            f"{BUILD} cannot publish: it is not the unmodified full preset"
        )
    return [
        *documents(BUILD),
        *rendered(BUILD, "figures"),
        *original(BUILD, items.TABLES),
        f"{BUILD}/{items.ANIMATION}",
        f"{BUILD}/figures/README.md",
    ]
