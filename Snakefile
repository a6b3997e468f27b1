# Chow and Yuen (2010), from the config to the typeset report:
#
#   runs, measure   results/runs/, results/measurements/   shared by all builds
#   record          results/BUILD/runs.csv, ...            all of them, under the studies' names
#   excerpt         results/BUILD/topics/, questions/      the same for one topic or question
#   topic_*, judge  results/BUILD/tables/, figures/, check.*
#   answer          results/BUILD/answers/                 for a question, such as ablation_ogf
#   typeset         results/BUILD/report.pdf
#
# The targets fig1 to fig5 and table1 to table4 make the paper's own figures and tables.
# The folder record/ is the record of one full build, which we publish. workflow/rules/hooks.smk
# prints the verdict or the answer in the end.

import gc

from snakemake.utils import min_version

min_version("9.19")
gc.set_threshold(100_000)  # It speeds up the imports, as in cnrga/launch.py.


include: "workflow/rules/snakemake_internals.smk"
include: "workflow/rules/common.smk"
include: "workflow/functions/runs.smk"
include: "workflow/functions/record.smk"
include: "workflow/functions/report.smk"
include: "workflow/functions/questions.smk"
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
include: "workflow/rules/original.smk"
include: "workflow/rules/questions.smk"


onstart:
    before_the_first_job()


onsuccess:
    show_the_result()


onerror:
    show_the_result(has_failed=True)
    logger.error("The build failed. What it finished is kept for the next try.")
