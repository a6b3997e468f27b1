import json
import os
import re
import shlex
import sys
from pathlib import Path

from snakemake.exceptions import WorkflowError

from cnrga.support.files import PACKAGE, record_folder
from cnrga.record.reuse import planned
from cnrga.report.text.reuse import summary
from cnrga.report.pdf.topics import TOPICS
from cnrga.study.code_digest import code
from cnrga.study.config import is_final, load, other_size, typed
from cnrga.study.code_digest import this_command
from cnrga.study.prepare import check_keywords, memory_of, prepare
from cnrga.support.files import matching


def refusing(function, *arguments):
    """A mistake in the config needs its message, not a traceback."""
    try:
        return function(*arguments)
    except ValueError as error:
        sys.exit(f"cnrga: {error}")


# A notebook hands down a backend that only its own environment has.
os.environ.update(MPLBACKEND="agg")
this_command()

PROJECT = Path(workflow.snakefile).resolve().parents[2]
CONFIG = refusing(load, typed(config, command_line_config()), PROJECT)
PLAN, _ = refusing(planned, CONFIG)
refusing(check_keywords, PLAN)
BUILD = PLAN.folder
QUESTIONS = list(CONFIG["questions"])
ABLATIONS = [question for question in QUESTIONS if question.startswith("ablation_")]
FROM_RECORD = "results/from-record"
PRINTED = matching(PACKAGE, "published/*.csv")
PAGE = matching(PACKAGE, "report/html/templates/*")
LAUNCHER = shlex.join([sys.executable, str(PROJECT / "workflow/launch.py")])
ONE_THREAD = " ".join(
    f"{library}_THREADS=1"
    for library in ("OMP_NUM", "OPENBLAS_NUM", "MKL_NUM", "VECLIB_MAXIMUM")
)


wildcard_constraints:
    build=f"{re.escape(BUILD)}|{FROM_RECORD}",
    job="[^/]+",
    question="|".join(map(re.escape, QUESTIONS)),


def before_the_first_job():
    refusing(prepare, PLAN, pending_outputs())
    lift_local_rate_limit()
    if CONFIG.get("reuse") and not PLAN.reused:
        logger.warning("The record has no run of this code and these settings to reuse.")


def say_what_was_reused():
    """For the build's record, or else for that of each question that was asked."""
    if not CONFIG.get("reuse"):
        return
    files = sorted(f for f in finished_outputs() if Path(f).name == "provenance.json")
    of_the_build = f"{BUILD}/provenance.json"
    for file in [of_the_build] if of_the_build in files else files:
        reuse = json.loads(Path(file).read_bytes())["reuse"]
        question = "" if file == of_the_build else f"For {Path(file).parent.name}: "
        logger.info(question + summary(reuse))


def show_answers():
    """Last of all, so that Snakemake's own messages do not bury them."""
    folders = [f"{BUILD}/answers/{question}" for question in QUESTIONS]
    for folder in filter(finished_outputs().__contains__, folders):
        files = ", ".join(file.name for file in matching(Path(folder), "*"))
        answer = Path(folder, "answer.txt").read_text(encoding="utf-8")
        print(f"\n{answer}\n{folder}/ has {files}.\n", flush=True)


def all_cores():
    try:
        return workflow.cores
    except WorkflowError:  # Without --cores, as for --lint.
        return 1


def version_of(*modules, data=()):
    """A parameter that reruns a rule when its code changes. An input would also do so for a new
    path or file time."""
    return lambda wildcards: code(*modules, data=data).name


def untracked(function):
    """Snakemake does not rerun a rule for a parameter that is a function of its output."""
    return lambda wildcards, output: function(wildcards)


launch = untracked(lambda _: f"{ONE_THREAD} {LAUNCHER}")


def job_spec(stage):
    """Untracked: the job's name is a digest of its spec, without the paths that may change."""
    return untracked(lambda w: json.dumps(PLAN.jobs[f"{stage}/{w.job}"].spec))


def job_outputs(wildcards):
    return [PLAN.output(job) for job in PLAN.jobs_for(wildcards.get("question"))]


def gathering(wildcards):
    """What decides a record besides the outputs of its jobs."""
    if not CONFIG.get("reuse"):
        return [code("cnrga.record.gather").name]
    # A reused result has no job, whose name would change with the code.
    codes = {PLAN.code(task).name for task in PLAN.tasks.values()}
    reused = record_folder() / "provenance.json"
    return [code("cnrga.record.gather", data=[reused]).name, *sorted(codes)]


def record_for(wildcards):
    return str(record_folder()) if wildcards.build == FROM_RECORD else BUILD


def gathered(wildcards):
    if wildcards.build == FROM_RECORD:
        return memory_of(FROM_RECORD)
    return f"{BUILD}/provenance.json"


def rendering(build):
    stored = [record_folder()] if build == FROM_RECORD else []
    modules = "cnrga.report.pdf.render", *TOPICS.values()
    return code(*modules, data=[*PRINTED, *stored]).name


def answers_to(questions):
    def folders(wildcards):
        if not set(questions) <= set(QUESTIONS):
            sys.exit("cnrga: say what to compare, as in --config compare=rp-ogf,de")
        return [f"{BUILD}/answers/{question}" for question in questions]

    return folders


def rendered(kinds, build=BUILD):
    return [f"{build}/{kind}/{topic}" for kind in kinds for topic in TOPICS]


def publishable(wildcards):
    if not is_final(CONFIG):
        sys.exit(f"cnrga: {BUILD} cannot publish: it is not the unmodified full preset")
    return f"{BUILD}/report.pdf"


def in_report(topic, kind, suffix):
    """A topic's folder of tables or figures, marked for the page of `snakemake --report`."""
    return report(
        directory(f"{{build}}/{kind}s/{topic}"),
        # The detour through the parent folder tells the caption its topic.
        patterns=[f"../{{topic,{topic}}}/{{name}}.{suffix}"],
        caption=f"../report/{kind}s.rst",
        category=topic,
        subcategory=f"{kind}s",
        labels={kind: "{name}"},
    )
