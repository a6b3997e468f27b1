# What is re-partitioning for? A tree that is never rebuilt holds its population in a box.
# All comparisons were fixed here before their runs. Trial runs used only the authors' functions, so
# the prediction and the intervention are judged on the further ones, in `trap-further`.
#
# The description: the share of runs whose box lacks the optimum, wherever there is one known
# optimum; and the least error in the box over the final error, wherever the former is exact.
#
# The prediction, at 500, 1000 and 1500 evaluations a variable: re-partitioning helps on the
# functions on which the fixed tree has stalled, and not on the others. It has stalled if its median
# run lowered the error by less than 1% in the last quarter of that budget. Re-partitioning helps if
# cNrGA/RP/OGF is better by Wilcoxon's test, with Holm's correction over the functions. The
# prediction holds at a budget if it helps on most stalled functions, and on at most half the others.
#
# The intervention: the gain over the fixed tree of re-partitioning every 100, 10 and 1 generations,
# at the same budgets. The last budget decides, by the t-test over the functions, with Holm's
# correction over the three. Every generation is cNrGA/RP/OGF, whose sampler makes that affordable.

algorithms:
  reshuffled-every-100:
    callable: &ga "cnrga.ga.genetic:GeneticAlgorithm"
    cost: 3
    settings: {variant: incremental-gene-always, reshuffle_every: 100}
  reshuffled-every-10:
    callable: *ga
    cost: 12
    settings: {variant: incremental-gene-always, reshuffle_every: 10}

studies:
  trap: &trap
    suite: authors
    settings: stated
    side: true
    most_runs: 10
    algorithms:
      - incremental-gene-always
      - reshuffled-every-100
      - reshuffled-every-10
      - reshuffled-gene-always
    functions: [f1]
    budget: 1500D
    marks: [
      25D, 50D, 100D, 150D, 200D, 250D, 300D, 375D, 450D, 500D, 600D, 675D, 750D, 825D, 900D,
      1000D, 1125D, 1250D, 1375D,
    ]
  trap-further:
    <<: *trap
    suite: further
    # On f31 all errors are alike.
    functions: [f20, f21, f22, f23, f24, f25, f26, f27, f28, f29, f30, f32, f33, f34]
    subsets: {quick: [f22, f23], smoke: [f22, f23]}
    marks: [375D, 500D, 750D, 1000D, 1125D]

experiments:
  trap_bounds:
    narrows: true
    cost: {full: 60, quick: 10}
    sizes:
      full: &bounds
        functions: [f1, f2, f4, f15, f18, f22, f23, f25, f28, f29, f30, f32, f34]
        variants: [incremental-box-revisit, incremental-gene-always]
        runs: 10
        population: 100
        budget: 60000
        interval: 2500
      quick: {<<: *bounds, functions: [f1, f22, f23], runs: 2}
      smoke: {<<: *bounds, functions: [f1, f22, f23], runs: 2, budget: 400, interval: 100}
  trapped_population:
    sizes:
      full: &sphere {functions: [f1], variant: incremental-box-revisit, population: 100, budget: 40000}
      quick: *sphere
      smoke: {<<: *sphere, budget: 400}
