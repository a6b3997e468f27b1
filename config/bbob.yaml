# The optimiser and its peers on BBOB. All settings were chosen on instances from 101 up.
experiments:
  bbob:
    optional: true
    cost: {full: 400, quick: 20}
    each:
      optimizer:
        - cnrga
        - cnrga-whole-archive
        - cma
        - de
        - de-small
        - dual-annealing
        - cnrga-paper
        - cnrga-sided
        - cnrga-scaled
        - de-separable
        - coordinate-search
        - cnrga-polish
    per_job: {full: {dimensions: 1, functions: 12}}
    sizes:
      full:
        dimensions: [5, 20]
        functions: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24]
        instances: [1, 2, 3, 4, 5]
        evaluations_per_variable: 1000
      quick:
        optimizer: [cnrga, cma, de, dual-annealing, cnrga-paper, cnrga-polish]
        dimensions: [5, 20]
        functions: [1, 3, 8, 10, 15, 21]
        instances: [1]
        evaluations_per_variable: 100
      smoke:
        dimensions: [2, 5]
        functions: [1, 8, 10, 15, 21]
        instances: [1]
        evaluations_per_variable: 10
