# All builds share these files. A path ends in a digest of the settings and the code that decide
# its content, so a change of either asks for another file.
#
# The outputs are marked `update`, so that a second build which wants one does not delete it. Its
# job waits for the first, and then has nothing to do. The default profile turns Snakemake's own
# lock off, which would refuse the second build.


rule runs:
    """One algorithm on a set of functions, for the runs FIRST to LAST.

    The CSV file has a row for each function and run. So DE's runs on f9, with the stated settings
    and the authors' functions, are in results/runs/de/authors_f1-f19-DIGEST/*.csv. Those with the
    inferred settings are under de.inferred/, and those on the listed f9 under de/listed_*/.
    """
    input:
        settings=settings_of_runs,
    output:
        results=update("results/runs/{algorithm}/{functions}/{first}-{last}.csv"),
        traces=update("results/runs/{algorithm}/{functions}/{first}-{last}.npz"),
        facts=update("results/runs/{algorithm}/{functions}/{first}-{last}.json"),
    log:
        f"{BUILD}/logs/runs/{{algorithm}}/{{functions}}/{{first}}-{{last}}.log",
    wildcard_constraints:
        algorithm="[^/]+",
        functions="[^/]+",
        first=r"\d+",
        last=r"\d+",
    priority: urgency
    params:
        again=again_if_stored,
    shell:
        call("cnrga.study.job {input.settings:q} {output.results:q} {params.again}")


rule measure:
    """An experiment that is no set of runs, on one function: how the regions look, for example."""
    input:
        settings=settings_of_measurement,
    output:
        results=update("results/measurements/{experiment}/{function}.csv"),
        facts=update("results/measurements/{experiment}/{function}.json"),
    log:
        f"{BUILD}/logs/measurements/{{experiment}}/{{function}}.log",
    wildcard_constraints:
        experiment="(?!timings)[^/]+",
    params:
        again=again_if_stored,
    shell:
        call("cnrga.study.job {input.settings:q} {output.results:q} {params.again}")


# Taking every core keeps other jobs from disturbing the measurement.
use rule measure as measure_time with:
    wildcard_constraints:
        experiment="timings",
    threads: all_cores()


# The runs do not have this as an input: Snakemake would repeat them all whenever it is missing. It
# comes before them by its priority and by taking every core, which does not hold on a cluster.
# There a job compiles what it lacks.
rule compile:
    """Compile the numerical kernels once, before the jobs that would each do so."""
    output:
        update(touch(f"{NOTES}/kernels/{{code}}")),
    log:
        f"{BUILD}/logs/compile-{{code}}.log",
    priority: 10**10
    localrule: True
    threads: all_cores()
    shell:
        call("cnrga.study.kernels {threads}")
