import json
import os
import re
import shlex
import sys
from pathlib import Path

from snakemake.exceptions import WorkflowError

from cnrga.record.reuse import planned
from cnrga.report import topics
from cnrga.study.code_digest import code, this_command
from cnrga.study.config import is_final, load, other_size, typed
from cnrga.study.plan import EVERYTHING
from cnrga.study.prepare import check_keywords, memory_of, prepare
from cnrga.support.files import PACKAGE, matching, record_folder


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
    question="|".join(map(re.escape, [*QUESTIONS, EVERYTHING])),


def before_the_first_job():
    announce_the_build()
    refusing(prepare, PLAN, pending_outputs())
    lift_local_rate_limit()
    announce_the_jobs(pending_outputs())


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


def rendering(wildcards):
    stored = [record_folder()] if wildcards.build == FROM_RECORD else []
    return code("cnrga.report.render", *topics.MODULES, data=[*PRINTED, *stored]).name


def answers_to(questions):
    def files(wildcards):
        if not set(questions) <= set(QUESTIONS):
            sys.exit("cnrga: say what to compare, as in --config compare=rp-ogf,de")
        return [f"{BUILD}/answers/{question}/answer.txt" for question in questions]

    return files


def publishable(wildcards):
    if not is_final(CONFIG):
        sys.exit(f"cnrga: {BUILD} cannot publish: it is not the unmodified full preset")
    return f"{BUILD}/report.pdf"
