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


def config_files():
    """Those of --configfile. If Snakemake does not say, a repeated key in one goes unnoticed."""
    with suppress(AttributeError):
        return list(workflow.config_settings.configfiles)
    return []


def pending_outputs():
    """The files that this invocation is about to write. None if Snakemake does not say."""
    with suppress(AttributeError):
        return {file for job in workflow.dag.needrun_jobs() for file in job.output}
    return None


def needed_files():
    """The inputs and outputs of all jobs of this invocation, as far as Snakemake says."""
    with suppress(AttributeError):
        return {file for job in workflow.dag.jobs for file in (*job.input, *job.output)}
    return set()


def finished_targets():
    """The files that the command asks for and that are up to date, as far as Snakemake says."""
    with suppress(AttributeError):
        dag = workflow.dag
        done = (job for job in dag.jobs if dag.finished(job) or not dag.needrun(job))
        # With --touch, a job counts as finished without having written anything.
        written = {file for job in done for file in job.output if os.path.exists(file)}
        asked = (file for job in dag.targetjobs for file in job.output or job.input)
        return [file for file in dict.fromkeys(asked) if file in written]
    return []


def when_nothing_is_to_be_done(action):
    """Snakemake then returns before `onsuccess`. If its words change, nothing is shown."""

    def listen(record):
        if str(record.msg).startswith("Nothing to be done"):
            logger.removeFilter(listen)
            if not getattr(workflow, "dryrun", True):
                action()
        return True

    logger.addFilter(listen)


def describe_last_rule(text):
    """A rule that is made in a loop can have no docstring of its own. Without this it has none."""
    with suppress(AttributeError):
        list(workflow.rules)[-1].docstring = text


def lift_local_rate_limit():
    """Snakemake's limit on submissions polls once more each second for every job that has ended.

    In the full preset that costs a quarter of a core, and only a cluster needs the limit.
    """
    with suppress(AttributeError):
        if workflow.local_exec:
            workflow.scheduler.job_rate_limiter = None
