import json
import re
import shlex
import sys
from pathlib import Path

from cnrga.render.topics import TOPICS, topic_sources
from cnrga.sources import sources
from cnrga.study.config import is_final, load
from cnrga.study.plan import Plan
from cnrga.study.prepare import prepare


def refusing(function, *arguments):
    """A mistake in the config needs its message, not a traceback."""
    try:
        return function(*arguments)
    except ValueError as error:
        sys.exit(f"cnrga: {error}")


PROJECT = Path(workflow.basedir).parent
PLAN = refusing(lambda: Plan(load(config, PROJECT)))
BUILD = PLAN.folder
QUESTIONS = list(PLAN.config["questions"])
ABLATIONS = [question for question in QUESTIONS if question.startswith("ablation_")]
RECORD = Path("record") if Path("record").is_dir() else PROJECT / "record"
FROM_RECORD = "results/from-record"
PYTHON = (
    "OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 MKL_NUM_THREADS=1 VECLIB_MAXIMUM_THREADS=1 "
    + shlex.quote(sys.executable)
)


wildcard_constraints:
    build=f"{re.escape(BUILD)}|{FROM_RECORD}",
    job="[^/]+",
    question="|".join(QUESTIONS),
    topic="|".join(TOPICS),


def code(module):
    """A module's sources as inputs, so that a rule reruns when one of them changes."""
    return list(sources(module).values())


def job_sources(stage):
    return lambda wildcards: list(
        PLAN.jobs[f"{stage}/{wildcards.job}"].sources.values()
    )


def job_spec(stage):
    return lambda wildcards: json.dumps(PLAN.jobs[f"{stage}/{wildcards.job}"].spec)


def job_outputs(wildcards):
    return [PLAN.output(job) for job in PLAN.jobs_for(wildcards.get("question"))]


def record_for(wildcards):
    if wildcards.build == FROM_RECORD:
        return f"{RECORD}/provenance.json"
    if wildcards.topic in QUESTIONS:
        return f"{BUILD}/questions/{wildcards.topic}/provenance.json"
    return f"{BUILD}/provenance.json"


def rendered(kinds, topics=TOPICS, build=BUILD):
    return [f"{build}/{kind}/{topic}" for kind in kinds for topic in topics]
