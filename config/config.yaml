# The paper's experiment. README.md in this folder explains every key.
preset: full
seed: 2010

presets:
  full: {runs: 100, side_runs: 30, runs_per_job: 600}
  quick:
    runs: 5
    side_runs: 2
    runs_per_job: 400
    reading_functions: 1
    # At this size, these would decide nothing.
    optional: &side_studies [
      readings, further-stated, further-inferred, robust-choices, robust-shifted,
      probe-appendix, probe-corner, probe-crossover, probe-inertia, probe-kicks, probe-pairing,
      probe-population, probe-rate, probe-swap, probe-tournament,
      chronological, treeless, shifted-anew, rotated-anew, shifted-rotated-anew, mechanism, scale,
      trap, trap-further, trap_bounds, trapped_population,
      archive, archive-listed, archive-further, archive_bbob, replay, repeats,
    ]
  smoke: {runs: 3, side_runs: 2, runs_per_job: 1000, max_budget: 400, optional: *side_studies}

sizes:
  high: {population: 100, budget: 40000}  # more than two dimensions
  plane: {population: 50, budget: 1000}

algorithms:
  rp-ogf: {callable: &ga "cnrga.ga.genetic:GeneticAlgorithm", label: cNrGA/RP/OGF, cost: 3, settings: {variant: reshuffled-gene-always}}
  cnrga: {callable: *ga, label: cNrGA, cost: 3, settings: {variant: incremental-box-revisit}}
  cma-es: {callable: "cnrga.baselines.cmaes:CMAES", label: CMA-ES, cost: 7}
  de: {callable: "cnrga.baselines.de:DE", label: DE}
  ode: {callable: "cnrga.baselines.de:ODE", label: ODE}
  dpso: {callable: "cnrga.baselines.pso:DPSO", label: DPSO}
  sepso: {callable: "cnrga.baselines.pso:SEPSO", label: SEPSO}
  random: {callable: "cnrga.baselines.uniform:UniformSampling", label: random}
  incremental-box-revisit: {callable: *ga, cost: 3, settings: {variant: incremental-box-revisit}}
  incremental-box-always: {callable: *ga, cost: 3, settings: {variant: incremental-box-always}}
  incremental-gene-revisit: {callable: *ga, cost: 3, settings: {variant: incremental-gene-revisit}}
  incremental-gene-always: {callable: *ga, cost: 3, settings: {variant: incremental-gene-always}}
  reshuffled-box-revisit: {callable: *ga, cost: 3, settings: {variant: reshuffled-box-revisit}}
  reshuffled-box-always: {callable: *ga, cost: 3, settings: {variant: reshuffled-box-always}}
  reshuffled-gene-revisit: {callable: *ga, cost: 3, settings: {variant: reshuffled-gene-revisit}}
  reshuffled-gene-always: {callable: *ga, cost: 3, settings: {variant: reshuffled-gene-always}}

studies:
  as-written:
    suite: listed
    settings: stated
    algorithms: &compared [rp-ogf, cnrga, cma-es, de, ode, dpso, sepso, random]
  as-run: {suite: authors, settings: inferred, algorithms: *compared}
  fair: {suite: authors, settings: stated, algorithms: *compared}
  ablation:
    suite: authors
    settings: stated
    algorithms:
      - incremental-box-revisit
      - incremental-box-always
      - incremental-gene-revisit
      - incremental-gene-always
      - reshuffled-box-revisit
      - reshuffled-box-always
      - reshuffled-gene-revisit
      - reshuffled-gene-always
