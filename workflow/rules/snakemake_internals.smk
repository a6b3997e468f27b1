# Every use of Snakemake's private parts, each with what happens if a release drops it.

import os
import sys
from contextlib import suppress


def command_line_config():
    """The part of `config` that came from --config, whose nested values are still text."""
    with suppress(AttributeError):
        return workflow.config_settings.config
    if config:  # A guess would take "false" for true, or a quoted "7" for a number.
        sys.exit(
            "cnrga: this version of Snakemake does not say which values came from --config."
            " Install one that does: pip install 'snakemake==9.27.*'"
        )
    return {}


def pending_outputs():
    """The files that this invocation is about to write. None if Snakemake does not say."""
    with suppress(AttributeError):
        return {file for job in workflow.dag.needrun_jobs() for file in job.output}
    return None


def finished_outputs():
    """The files that this invocation needs and that are up to date, as far as Snakemake says."""
    with suppress(AttributeError):
        dag = workflow.dag
        done = (job for job in dag.jobs if dag.finished(job) or not dag.needrun(job))
        # With --touch, a job counts as finished without having written anything.
        return {file for job in done for file in job.output if os.path.exists(file)}
    return set()


def lift_local_rate_limit():
    """Snakemake's limit on submissions polls once more each second for every job that has ended.

    In the full preset that costs a quarter of a core, and only a cluster needs the limit.
    """
    with suppress(AttributeError):
        if workflow.local_exec:
            workflow.scheduler.job_rate_limiter = None
