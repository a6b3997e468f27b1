# The inputs and parameters of the rules in ../rules/runs.smk.

from functools import cache
from pathlib import Path

from cnrga.study.keywords import changed_algorithms
from cnrga.study.store import numbers_in


@refusing
def settings_of_runs(wildcards):
    folder = f"results/runs/{wildcards.algorithm}/{wildcards.functions}"
    return ancient(job_settings(folder, PLAN.set_in(folder).settings))


@refusing
def settings_of_measurement(wildcards):
    file = f"results/measurements/{wildcards.experiment}/{wildcards.function}.csv"
    return ancient(job_settings(file, PLAN.measurement_in(file).settings))


def again_if_stored(wildcards, output):
    """A job whose file was there at the start has been forced, as by --forceall.

    As a function of the output, this parameter is no reason to run a job again.
    """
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
