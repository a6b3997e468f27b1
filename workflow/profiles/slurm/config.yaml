# snakemake --profile workflow/profiles/slurm; docs/reproducing.md has the details.
executor: slurm
jobs: 64  # Slurm jobs in the queue at once
cores: 4  # the most CPUs that one of them asks for
latency-wait: 60
retries: 1

# A block of runs takes about half a minute, about as long as Slurm takes to start it.
groups:
  runs: runs
  measure: runs
group-components:
  runs: 4

default-resources:
  mem_mb: 1000
  runtime: 5  # minutes
set-resources:
  runs: {mem_mb: 600, runtime: 15}
  measure: {mem_mb: 800, runtime: 15}
  measure_time: {mem_mb: 800, runtime: 10, slurm_extra: "'--exclusive'"}
set-threads:
  measure_time: 1
