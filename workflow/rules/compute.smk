rule run_cells:
    """A batch of cells of one algorithm."""
    input:
        job_sources("cells"),
    output:
        f"{BUILD}/cells/{{job}}.json",
    log:
        f"{BUILD}/logs/cells/{{job}}.log",
    params:
        spec=job_spec("cells"),
    message:
        "Run the cells {wildcards.job}"
    shell:
        "{PYTHON} -m cnrga.study.job {params.spec:q} {output:q} > {log:q} 2>&1"


use rule run_cells as run_experiment with:
    input:
        job_sources("experiments"),
    output:
        f"{BUILD}/experiments/{{job}}.json",
    log:
        f"{BUILD}/logs/experiments/{{job}}.log",
    params:
        spec=job_spec("experiments"),
    message:
        "Run the experiment {wildcards.job}"


# Taking every core keeps other jobs from disturbing the measurement.
use rule run_cells as measure_timings with:
    input:
        job_sources("timings"),
    output:
        f"{BUILD}/timings/{{job}}.json",
    log:
        f"{BUILD}/logs/timings/{{job}}.log",
    threads: workflow.resource_settings.cores or 1
    params:
        spec=job_spec("timings"),
    message:
        "Measure {wildcards.job}, alone"
