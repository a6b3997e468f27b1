# Chow and Yuen (2010): from the config through the runs to the typeset report.

import gc

from snakemake.utils import min_version

min_version("9.0")
gc.set_threshold(100_000)  # It speeds up the imports, as in workflow/launch.py.


include: "workflow/rules/snakemake_internals.smk"
include: "workflow/rules/common.smk"
include: "workflow/rules/messages.smk"


report: "workflow/report/workflow.rst"


rule all:
    """The report, its supplement and the verdicts."""
    default_target: True
    input:
        f"{BUILD}/report.pdf",
        f"{BUILD}/supplement.pdf",
        [] if other_size(CONFIG) else f"{BUILD}/check.json",


include: "workflow/rules/compute.smk"
include: "workflow/rules/record.smk"
include: "workflow/rules/render.smk"
include: "workflow/rules/targets.smk"


onstart:
    before_the_first_job()


onsuccess:
    show_the_result()


onerror:
    show_the_result()
    logger.error("The build failed. What it finished is kept for the next try.")
