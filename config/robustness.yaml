# The ranking of `fair` under every combination of the choices that the paper leaves to us. The list
# was fixed here before its runs. ALGORITHM.NAME is an alternative to ALGORITHM. Each is ranked by
# means and by medians, on all 19 functions as they are and with a shifted optimum.

algorithms:
  # The other alternative of a GA, rp-ogf.tournament, is also a probe of readings.yaml.
  cnrga.always:
    callable: "cnrga.ga.genetic:GeneticAlgorithm"
    cost: 3
    settings: {variant: incremental-box-always}
  cma-es.clip: {callable: "cnrga.baselines.cmaes:CMAES", cost: 7, settings: {repair: clip}}
  de.clip: {callable: &de "cnrga.baselines.de:DE", settings: {repair: clip}}
  de.pooled: {callable: *de, settings: {selection: pooled}}
  de.clip-pooled: {callable: *de, settings: {repair: clip, selection: pooled}}
  ode.clip: {callable: &ode "cnrga.baselines.de:ODE", settings: {repair: clip}}
  ode.pooled: {callable: *ode, settings: {selection: pooled}}
  ode.clip-pooled: {callable: *ode, settings: {repair: clip, selection: pooled}}
  dpso.redraw: {callable: "cnrga.baselines.pso:DPSO", settings: {repair: redraw}}
  sepso.redraw: {callable: &sepso "cnrga.baselines.pso:SEPSO", settings: {repair: redraw}}
  sepso.narrow: {callable: *sepso, settings: {radius: 0.001}}
  sepso.wide: {callable: *sepso, settings: {radius: 0.1}}
  sepso.redraw-narrow: {callable: *sepso, settings: {repair: redraw, radius: 0.001}}
  sepso.redraw-wide: {callable: *sepso, settings: {repair: redraw, radius: 0.1}}

studies:
  robust-choices: &choices
    suite: authors
    settings: stated
    side: true
    most_runs: 15
    algorithms: [
      rp-ogf, rp-ogf.tournament,
      cnrga, cnrga.always,
      cma-es, cma-es.clip,
      de, de.clip, de.pooled, de.clip-pooled,
      ode, ode.clip, ode.pooled, ode.clip-pooled,
      dpso, dpso.redraw,
      sepso, sepso.redraw, sepso.narrow, sepso.wide, sepso.redraw-narrow, sepso.redraw-wide,
    ]
    subsets: {quick: [f7, f12, f13], smoke: [f1, f7]}
  robust-shifted: {<<: *choices, transform: "cnrga.functions.relocate:shifted_anew"}
