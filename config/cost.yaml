# One re-partitioning against the size of the archive: its counts, and its time.
experiments:
  cost:
    cost: &cost {full: 125, quick: 20}
    sizes: &sizes
      full:
        functions: [f1, f7, f10, f15]
        runs: 5
        population: 100
        archives: [200, 500, 1000, 2000, 5000, 10000, 20000, 40000]
        draws: 3
      quick: {functions: [f1, f7], runs: 1, population: 100, archives: [200, 1000, 5000, 20000], draws: 3}
      smoke: {functions: [f1], runs: 1, population: 10, archives: [100, 500, 2000], draws: 3}
  timings:
    cost: *cost
    sizes: *sizes
