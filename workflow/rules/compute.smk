# These rules have no inputs: a job's name follows from its settings and its code.


rule run_cells:
    """A batch of cells of one algorithm."""
    output:
        f"{BUILD}/cells/{{job}}.json",
    log:
        f"{BUILD}/logs/cells/{{job}}.log",
    params:
        launch=launch,
        spec=job_spec("cells"),
    message:
        "Run the cells {wildcards.job}"
    shell:
        # printf is part of the shell, so the limit on a program's arguments does not apply.
        "printf %s {params.spec:q} | {params.launch} cnrga.study.job {output:q} > {log:q} 2>&1"


use rule run_cells as run_experiment with:
    output:
        f"{BUILD}/experiments/{{job}}.json",
    log:
        f"{BUILD}/logs/experiments/{{job}}.log",
    params:
        launch=launch,
        spec=job_spec("experiments"),
    message:
        "Run the experiment {wildcards.job}"


# Taking every core keeps other jobs from disturbing the measurement.
use rule run_cells as measure_timings with:
    output:
        f"{BUILD}/timings/{{job}}.json",
    log:
        f"{BUILD}/logs/timings/{{job}}.log",
    threads: all_cores()
    params:
        launch=launch,
        spec=job_spec("timings"),
    message:
        "Measure {wildcards.job}, alone"
