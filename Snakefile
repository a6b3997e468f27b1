# Chow and Yuen (2010), from the config to the typeset report:
#
#   runs, measure   results/runs/, results/measurements/   shared by all builds
#   record          results/BUILD/runs.csv, ...            joined under the names of the studies
#   topic_*, judge  results/BUILD/tables/, figures/, check.*
#   typeset         results/BUILD/report.pdf
#
# A question, such as ablation_ogf, goes from the same runs through `excerpt` to `answer`.

import gc

from snakemake.utils import min_version

min_version("9.19")
gc.set_threshold(100_000)  # It speeds up the imports, as in cnrga/launch.py.


include: "workflow/rules/snakemake_internals.smk"
include: "workflow/rules/common.smk"
include: "workflow/rules/hooks.smk"


report: "workflow/report/workflow.rst"


rule all:
    """The report and its supplement, with their tables, figures, verdicts and record."""
    default_target: True
    input:
        whole_build,


include: "workflow/rules/runs.smk"
include: "workflow/rules/record.smk"
include: "workflow/rules/report.smk"
include: "workflow/rules/questions.smk"


onstart:
    before_the_first_job()


onsuccess:
    show_the_result()


onerror:
    show_the_result()
    logger.error("The build failed. What it finished is kept for the next try.")
