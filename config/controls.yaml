# Is the archive needed, and what does it do? Each comparison was fixed here before its runs.

algorithms:
  whole-polynomial-always:
    callable: &ga "cnrga.ga.genetic:GeneticAlgorithm"
    settings: {variant: whole-polynomial-always}
  whole-breeder-always: {callable: *ga, settings: {variant: whole-breeder-always}}
  whole-scaled-always: {callable: *ga, settings: {variant: whole-scaled-always}}
  whole-spread-always: {callable: *ga, settings: {variant: whole-spread-always}}
  reshuffled-sided-always: {callable: *ga, cost: 3, settings: {variant: reshuffled-sided-always}}
  reshuffled-scaled-always: {callable: *ga, cost: 3, settings: {variant: reshuffled-scaled-always}}

studies:
  archive: &archive
    suite: authors
    settings: stated
    side: true
    algorithms:
      - reshuffled-gene-always
      - whole-breeder-always
      - whole-polynomial-always
      - whole-scaled-always
      - whole-spread-always
      - reshuffled-sided-always
      - reshuffled-scaled-always
    functions: &scalable [f1, f2, f3, f4, f5, f6, f7, f8, f9, f10, f15, f16, f17, f18, f19]
    subsets: {quick: [f1, f7], smoke: [f1, f7]}
  archive-listed:
    <<: *archive
    suite: listed
    algorithms: [reshuffled-gene-always, whole-breeder-always]
  # The steps on functions that had no part in their design: these, and BBOB's in `archive_bbob`.
  # The main comparison is the Breeder GA's mutation against cNrGA/RP/OGF: the mean over the
  # functions of the logarithm of their errors' ratio, with its t interval. The other steps'
  # comparisons are corrected by Holm's method. On f31 all errors are alike, so it is left out.
  archive-further:
    suite: further
    settings: stated
    side: true
    algorithms:
      - reshuffled-gene-always
      - whole-breeder-always
      - whole-polynomial-always
      - whole-scaled-always
      - whole-spread-always
      - reshuffled-sided-always
    functions: [f20, f21, f22, f23, f24, f25, f26, f27, f28, f29, f30, f32, f33, f34]
    subsets: {quick: [f20, f22], smoke: [f20, f22]}
  archive_bbob:
    suite: bbob
    settings: stated
    side: true
    most_runs: 3  # Each has another instance.
    algorithms:  # The paper's, and every step without an archive.
      - reshuffled-gene-always
      - whole-breeder-always
      - whole-polynomial-always
      - whole-scaled-always
      - whole-spread-always
    dimension: 40
    budget: 4000D
    marks: &marks [100D, 200D, 400D, 1000D, 2000D]
    subsets: {quick: [bbob1, bbob8, bbob15], smoke: [bbob1, bbob8]}
  # A GA has no schedule, so its longest run holds all the shorter ones.
  scale:
    suite: authors
    settings: stated
    side: true
    optional: true
    most_runs: 15
    algorithms:
      - incremental-box-revisit
      - incremental-gene-revisit
      - incremental-gene-always
      - reshuffled-gene-always
      - whole-scaled-always
      - whole-spread-always
    functions: [f1, f7, f9, f10, f15, f19]  # The ablation's varied six.
    dimension: [5, 10, 20, 40]
    budget: 4000D
    marks: *marks
    subsets: {quick: [f7], smoke: [f1, f7]}

experiments:
  # Each replay against cNrGA/RP/OGF, by the same mean and interval, at the paper's size and at one
  # where the archive beats `scaled`. A tie is an interval between 2/3 and 3/2. The lengths are a
  # schedule only where their own order beats the shuffled one.
  replay:
    narrows: true
    optional: true
    cost: {full: 1000, quick: 50}
    sizes:
      full: &replay {functions: *scalable, dimensions: [40, 10], runs: 20, population: 100, budget: 40000}
      quick: {<<: *replay, functions: [f1, f7], runs: 1}
      smoke: {functions: [f1, f7], dimensions: [5, 3], runs: 2, population: 10, budget: 200}
  repeats:
    cost: {full: 20, quick: 5}
    sizes:
      full: &repeats
        functions: *scalable
        suites: [authors, listed]
        variants: [whole-breeder-always, whole-polynomial-always, whole-scaled-always, whole-spread-always]
        runs: 3
        population: 100
        budget: 40000
      quick: {<<: *repeats, functions: [f7], suites: [authors], runs: 1}
      smoke: {<<: *repeats, functions: [f1], runs: 1, budget: 400}
