import json
import os
import re
import shlex
import sys
from pathlib import Path

from cnrga.support.locations import PACKAGE, record_folder
from cnrga.record.reuse import planned
from cnrga.report.text.reuse import summary
from cnrga.report.pdf.topics import TOPICS
from cnrga.study.code_digest import code
from cnrga.study.config import is_final, load, typed
from cnrga.study.prepare import prepare


def refusing(function, *arguments):
    """A mistake in the config needs its message, not a traceback."""
    try:
        return function(*arguments)
    except ValueError as error:
        sys.exit(f"cnrga: {error}")


# A notebook hands down a backend that only its own environment has.
os.environ.update(MPLBACKEND="agg")

PROJECT = Path(workflow.snakefile).resolve().parents[2]
CONFIG = refusing(load, typed(config, workflow.config_settings.config), PROJECT)
PLAN, STOCK = refusing(planned, CONFIG)
BUILD = PLAN.folder
PUBLISHES = is_final(CONFIG) and not STOCK
QUESTIONS = list(CONFIG["questions"])
ABLATIONS = [question for question in QUESTIONS if question.startswith("ablation_")]
FROM_RECORD = "results/from-record"
PRINTED = sorted(PACKAGE.glob("published/*.csv"))
PAGE = sorted(PACKAGE.glob("report/html/templates/*"))
ONE_THREAD = " ".join(
    f"{library}_THREADS=1"
    for library in ("OMP_NUM", "OPENBLAS_NUM", "MKL_NUM", "VECLIB_MAXIMUM")
)


wildcard_constraints:
    build=f"{re.escape(BUILD)}|{FROM_RECORD}",
    job="[^/]+",
    question="|".join(QUESTIONS),
    topic="|".join(TOPICS),


def begin():
    pending = {file for job in workflow.dag.needrun_jobs() for file in job.output}
    refusing(prepare, PLAN, pending)
    # Snakemake's limit on submissions polls once more each second for every job that has ended.
    # In the full preset that costs a quarter of a core, and only a cluster needs the limit.
    if workflow.local_exec:
        workflow.scheduler.job_rate_limiter = None


def say_what_was_reused():
    dag = workflow.dag
    done = (job for job in dag.jobs if dag.finished(job) or not dag.needrun(job))
    files = sorted(job.output.provenance for job in done if "gather" in job.name)
    whole = [file for file in files if file == f"{BUILD}/provenance.json"]
    for file in (whole or files) if STOCK else []:
        reuse = json.loads(Path(file).read_bytes())["reuse"]
        logger.info(f"{Path(file).parent}\n{summary(reuse)}")


def version_of(*modules, data=()):
    """A parameter that reruns a rule when its code changes. An input would also do so for a new
    path or file time."""
    return lambda wildcards: code(*modules, data=data).name


def untracked(function):
    """Snakemake does not rerun a rule for a parameter that is a function of its output."""
    return lambda wildcards, output: function(wildcards)


python = untracked(lambda _: f"{ONE_THREAD} {shlex.quote(sys.executable)}")


def job_spec(stage):
    """A job's name stands for its spec, but for the paths in it."""
    return untracked(lambda w: json.dumps(PLAN.jobs[f"{stage}/{w.job}"].spec))


def job_outputs(wildcards):
    return [PLAN.output(job) for job in PLAN.jobs_for(wildcards.get("question"))]


def gathering(wildcards):
    """What decides a record besides the outputs of its jobs."""
    taken = [record_folder() / "provenance.json"] if STOCK else []
    codes = {PLAN.code(task).name for task in PLAN.tasks.values()} if STOCK else []
    return [code("cnrga.record.gather", data=taken).name, *sorted(codes)]


def record_for(wildcards):
    if wildcards.build == FROM_RECORD:
        return str(record_folder())
    if wildcards.topic in QUESTIONS:
        return f"{BUILD}/questions/{wildcards.topic}"
    return BUILD


def gathered(wildcards):
    built = wildcards.build != FROM_RECORD
    return [f"{record_for(wildcards)}/provenance.json"] if built else []


def rendering(wildcards):
    stored = [] if gathered(wildcards) else [record_folder()]
    modules = "cnrga.report.pdf.__main__", TOPICS[wildcards.topic]
    return code(*modules, data=[*PRINTED, *stored]).name


def rendered(kinds, topics=TOPICS, build=BUILD):
    return [f"{build}/{kind}/{topic}" for kind in kinds for topic in topics]


def publishable(wildcards):
    if not is_final(CONFIG):
        sys.exit(f"cnrga: {BUILD} cannot publish: it is not the unmodified full preset")
    return f"{BUILD}/report.pdf"


def in_report(folder, pattern, kind):
    """Mark a folder's files for the page of `snakemake --report`."""
    return report(
        directory(folder),
        patterns=[pattern],
        caption=f"../report/{kind}s.rst",
        category="{topic}",
        subcategory=f"{kind}s",
        labels={kind: "{name}"},
    )
