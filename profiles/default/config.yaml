# Snakemake applies this profile by itself.
scheduler: greedy  # all jobs take one core, so there is nothing for the ILP solver to gain
rerun-incomplete: true
nolock: true  # a build locks its own folder, in a way that a kill releases
show-failed-logs: true
quiet: [host, reason]
logger: cnrga  # a progress bar in place of the log, which --verbose shows
