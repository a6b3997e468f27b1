# snakemake --profile workflow/profiles/slurm; docs/reproducing.md has the details.
executor: slurm
jobs: 64  # Slurm jobs in the queue at once
cores: 4  # the most CPUs that one of them asks for
latency-wait: 60
retries: 1

# A batch runs for well under a minute, about as long as Slurm takes to start it.
groups:
  run_cells: runs
  run_experiment: runs
  gather_question: questions
group-components:
  runs: 4
  questions: 16

default-resources:
  mem_mb: 500
  runtime: 5  # minutes
set-resources:
  run_cells: {mem_mb: 600, runtime: 15}
  run_experiment: {mem_mb: 800, runtime: 15}
  measure_timings: {mem_mb: 800, runtime: 10, slurm_extra: "'--exclusive'"}
  gather: {mem_mb: 800, runtime: 5}
  gather_question: {mem_mb: 800, runtime: 5}
  render: {mem_mb: 2000, runtime: 5}
  judge: {mem_mb: 800, runtime: 5}
  answer: {mem_mb: 800, runtime: 5}
set-threads:
  measure_timings: 1
