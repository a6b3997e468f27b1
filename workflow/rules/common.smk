# The config, the plan that follows from it, and the functions that give each rule its inputs.

import json
import os
import re
import sys
from contextlib import suppress
from functools import cache, wraps
from pathlib import Path

from snakemake.exceptions import WorkflowError

from cnrga.questions import QUESTIONS
from cnrga.record.layout import COLUMNS, PROVENANCE, read_provenance
from cnrga.record.recipe import Stock, files_in, recipe
from cnrga.report import topics
from cnrga.study.code_digest import code, code_of_runs, digest
from cnrga.study.config import is_final, is_full_size, load, other_size, typed
from cnrga.study.keywords import GA, changed_algorithms, check_keywords
from cnrga.study.plan import Plan
from cnrga.study.store import numbers_in
from cnrga.study.watcher import this_command
from cnrga.support import memory
from cnrga.support.files import NOTES, PACKAGE, matching, record_folder, write_text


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
this_command()
refusing(os.makedirs)(memory.FOLDER, exist_ok=True)

PROJECT = Path(workflow.snakefile).resolve().parents[2]
CONFIG = refusing(load)(typed(config, command_line_config()), PROJECT)
PLAN = refusing(Plan)(CONFIG)
refusing(check_keywords)(PLAN)
STOCK = (
    refusing(Stock)(record_folder(), CONFIG["seed"]) if CONFIG.get("reuse") else None
)
BUILD, FROM_RECORD = PLAN.folder, "results/from-record"

SHORT = topics.short(PLAN.names(PLAN.default))
TOPICS = topics.ALWAYS | topics.ARTICLE | SHORT
PRINTED = matching(PACKAGE, "published/*.csv")


def any_of(names):
    return "|".join(map(re.escape, names)) or "(?!)"


def call(command):
    """A shell command that runs "MODULE ARGUMENTS" through the module's `main`, with a log."""
    return f'"$CNRGA_PYTHON" -m cnrga.launch {{log[0]:q}} {command}'


def noted(name, data):
    """A JSON file with this data: how the plan tells a job what to do."""
    file, text = NOTES / name / "settings.json", json.dumps(data)
    if not file.is_file() or file.read_text(encoding="utf-8") != text:
        write_text(file, text)
    return str(file)


def version_of(*modules, data=()):
    """A parameter that reruns a rule when its code changes. An input would also do so for a new
    path or file time."""
    return lambda wildcards: code(*modules, data=data).name


def all_cores():
    try:
        return workflow.cores
    except WorkflowError:  # Without --cores, as for --lint.
        return 1


# Runs and measurements


@refusing
def settings_of_runs(wildcards):
    folder = f"results/runs/{wildcards.algorithm}/{wildcards.functions}"
    return ancient(noted(folder, PLAN.set_in(folder).settings))


@refusing
def settings_of_measurement(wildcards):
    file = f"results/measurements/{wildcards.experiment}/{wildcards.function}.csv"
    return ancient(noted(file, PLAN.measurement_in(file).settings))


def again_if_stored(wildcards, output):
    """A job whose file was there at the start has been forced, as by --forceall."""
    return "again" if output[0] in PLAN.on_disk else []


def work_in(file):
    """The expected time of a job, in runs of DE."""
    if file.startswith("results/measurements/"):
        return PLAN.measurement_in(file).cost
    return PLAN.set_in(str(Path(file).parent)).work * len(numbers_in(file))


def urgency(wildcards):
    """What a user has changed comes first, so that a mistake shows at once. Then long jobs."""
    folder = f"results/runs/{wildcards.algorithm}/{wildcards.functions}"
    entry = PLAN.set_in(folder).entries[0]
    if entry.has_users_code or entry.algorithm.partition("/")[0] in changed():
        return 10**9
    return int(work_in(f"{folder}/{wildcards.first}-{wildcards.last}.csv"))


changed = cache(lambda: changed_algorithms(CONFIG))


# Records


def tables_of(folder, experiments):
    return [
        f"{folder}/{PROVENANCE}",
        *(f"{folder}/{name}.csv" for name in (*COLUMNS, *experiments)),
    ]


def experiments_of(selection):
    return list(dict.fromkeys(each.experiment for each in selection.measurements))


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
    wanted = recipe(PLAN, selection, STOCK)
    files = [Path(file) for file in files_in(wanted)]
    has_ga = selection.measurements or any(
        each.cell.algorithm == GA for each in selection.entries
    )
    return {
        "recipe": noted(f"recipes/{digest(wanted)}", wanted),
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


# The report


def record_for(build, topic):
    if build == FROM_RECORD:
        return str(record_folder())
    return build if TOPICS[topic].needs is None else f"{build}/topics/{topic}"


@refusing
def record_of_topic(build, topic):
    if build == FROM_RECORD:  # Its content counts, and neither its place nor its time.
        stored = read_provenance(record_folder())
        return noted(f"records/{digest(stored)}", stored["checksums"])
    return f"{record_for(build, topic)}/{PROVENANCE}"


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
    if topic == "ablation":
        questions = ["ablation_summary"]
    answers = (topics.answering(name).partition(":")[0] for name in questions)
    return ["cnrga.report.render", f"cnrga.report.topics.{topic}", *answers]


def rendered(build, folder=""):
    """The tables and figures of a build's report."""
    chosen = topics.ALWAYS | (topics.ARTICLE if is_article(build) else SHORT)
    files = (file for name, topic in chosen.items() for file in topic.files(name))
    return [f"{build}/{file}" for file in files if file.startswith(folder)]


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
        if other_size(CONFIG)
        else ["check.json", "check.txt", "verdict.txt", "check.html"]
    )
    return [
        *documents(BUILD),
        *rendered(BUILD),
        *(f"{BUILD}/{name}" for name in verdicts),
        *tables_of(BUILD, experiments_of(PLAN.default)),
    ]


@refusing
def publishable(wildcards):
    if not is_final(CONFIG):
        raise ValueError(
            f"{BUILD} cannot publish: it is not the unmodified full preset"
        )
    return [*documents(BUILD), *rendered(BUILD, "figures")]


# Questions

ANSWER = [
    "answer.txt",
    "table.csv",
    "table.tex",
    "details.csv",
    "figure.pdf",
    "figure.png",
]
COMPARISON = [
    *ANSWER,
    "figure-plain.pdf",
    "summary.csv",
    "traces.csv",
    "iohanalyzer.csv",
]
SWEEP = [*COMPARISON, "convergence.pdf", "convergence.png"]
DESCRIPTIONS = (
    {name: "A question of your config." for name in CONFIG["questions"]}
    | {name: question.asks for name, question in QUESTIONS.items()}
    | {
        "compare": "How do the algorithms of compare=A,B,C compare with the first of them?"
    }
)


def kind_of(question):
    """The files of its answer."""
    if question in QUESTIONS:
        return ANSWER
    asked = CONFIG["questions"][question]["studies"]
    members = (PLAN.algorithms_in(study, names) for study, names in asked.items())
    definitions = (
        CONFIG["algorithms"].get(name, {}) for own in members for name in own
    )
    return SWEEP if any("swept" in each for each in definitions) else COMPARISON


def questions_with(kind):
    return any_of(name for name in CONFIG["questions"] if kind_of(name) == kind)


def answer_files(kind):
    """Snakemake's own report shows the words, the table and the figure."""
    files = {name: f"{BUILD}/answers/{{question}}/{name}" for name in kind}
    for name in ("answer.txt", "table.csv", "figure.png"):
        labels = {"question": "{question}", "file": name}
        files[name] = report(files[name], category="answers", labels=labels)
    return list(files.values())


@refusing
def answer_to(question):
    if question not in CONFIG["questions"]:
        raise ValueError("say what to compare, as in --config compare=rp-ogf,de")
    answer = [f"{BUILD}/answers/{question}/{name}" for name in kind_of(question)]
    return [*answer, *tables_of(f"{BUILD}/questions/{question}", [])]


@cache
@refusing
def ablation_answers():
    """Of the rules that can take the config's options. The others are named."""
    files, refusals = [], []
    for question in (name for name in QUESTIONS if name.startswith("ablation_")):
        try:
            PLAN.question(question)
            files += answer_to(question)
        except ValueError as error:
            refusals.append(str(error))
    if not files:
        raise ValueError(refusals[0])
    for refusal in refusals:
        logger.warning(f"Left out: {refusal}.")
    return files


def require_free(name):
    with suppress(WorkflowError):
        getattr(rules, name)
        raise ValueError(
            f"questions.{name}: that name belongs to a rule of the workflow"
        )
