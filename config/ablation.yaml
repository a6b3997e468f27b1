# The side studies and experiments around the 2x2x2 study `ablation`.

algorithms:
  chronological-box-revisit:
    callable: "cnrga.ga.genetic:GeneticAlgorithm"
    cost: 3
    settings: {variant: chronological-box-revisit}
  chronological-gene-always:
    callable: "cnrga.ga.genetic:GeneticAlgorithm"
    cost: 3
    settings: {variant: chronological-gene-always}
  whole-gene-always:
    callable: "cnrga.ga.genetic:GeneticAlgorithm"
    settings: {variant: whole-gene-always}

studies:
  # The tree is rebuilt in every generation, but from the archive in the order of evaluation.
  chronological:
    suite: authors
    settings: stated
    side: true
    optional: true
    algorithms: [chronological-box-revisit, chronological-gene-always]
    # Unimodal, multimodal, deceptive, funnelled, ill-conditioned and non-separable.
    functions: &varied [f1, f7, f9, f10, f15, f19]
    subsets: &two {quick: [f1, f7]}
  # One gene is redrawn over its whole range: no tree at all.
  treeless:
    suite: authors
    settings: stated
    side: true
    algorithms: [whole-gene-always]
    functions: *varied
    subsets: *two
  # Each run draws a shift or a rotation of its own.
  shifted-anew: &anew
    suite: authors
    settings: stated
    side: true
    algorithms: [incremental-box-revisit, reshuffled-gene-always]
    # All are centred. A rotation leaves the sphere f1 as it is, which makes it a control.
    functions: [f1, f7, f10, f15]
    subsets: *two
    transform: "cnrga.functions.relocate:shifted_anew"
  rotated-anew: {<<: *anew, transform: "cnrga.functions.relocate:rotated_anew"}
  shifted-rotated-anew: {<<: *anew, transform: "cnrga.functions.relocate:shifted_rotated_anew"}

experiments:
  order:
    narrows: true
    cost: {full: 60, quick: 10}
    sizes:
      full: {functions: [f1, f7, f10, f15], runs: 10, population: 100, archives: [1000, 10000, 40000], orders: 50}
      quick: {functions: [f7], runs: 2, population: 100, archives: [1000, 10000], orders: 30}
      smoke: {functions: [f1, f7], runs: 2, population: 10, archives: [50, 200], orders: 8}
  mechanism:
    narrows: true
    cost: {full: 100, quick: 10}
    sizes:
      full: {functions: [f1, f7], runs: 10, population: 100, budget: 40000, stages: 16}
      quick: {functions: [f7], runs: 1, population: 100, budget: 40000, stages: 16}
      smoke: {functions: [f1, f7], runs: 2, population: 10, budget: 300, stages: 4}
