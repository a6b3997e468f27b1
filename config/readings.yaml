# Readings of the paper that might have produced its numbers: see docs/deviations.md.
# Each comparison runs the stated settings and its candidates on the `functions` that may decide
# it. The study as-run uses the one named `inferred`, on all functions of that dimension.
readings:
  rp-ogf:
    high:
      functions: [f1, f8, f9, f10]
      inferred: stated
      candidates:
        permutation: {label: "every member breeds once", settings: {pairing: permutation}}
        small: {label: "population 50", settings: {population: 50}}
    plane: &ga_plane
      functions: &planar [f11, f12, f13, f14]
      inferred: twenty
      candidates:
        hundred: {label: "population 100, 10 generations", settings: {population: 100}}
        twenty:
          label: "population 100, 20 generations"
          settings: {population: 100, budget: 2000}
        tenfold:
          label: "population 100, 100 generations"
          settings: {population: 100, budget: 10000}
  cnrga:
    plane: *ga_plane
  cma-es:
    high:
      functions: &later [f1, f2, f3, f4, f5, f6, f7]  # published in 2011
      inferred: matlab
      candidates:
        unbounded: &unbounded
          label: "no bounds, first step 0.5 of the range"
          settings: {repair: none, step: 0.5}
        early: &early {label: "rates of 2007", settings: {rates: hansen-2007}}
        early-unbounded: &early_unbounded
          label: "rates of 2007, no bounds"
          settings: {rates: hansen-2007, repair: none}
        # All of CMA-ES's published means had a part in this one, so none is held out.
        matlab: &matlab
          label: "as Hansen's code of 2007, on the listed f6, f9 and f10"
          settings: {rates: hansen-2007, repair: none, step: 0.5, report: last}
          listed: [f6, f9, f10]
    plane:
      functions: *planar
      inferred: matlab
      candidates:
        unbounded: *unbounded
        early: *early
        early-unbounded: *early_unbounded
        matlab: *matlab
        short: {label: "first step 0.1 of the range", settings: {step: 0.1}}
        clip: &clip {label: "clipping", settings: {repair: clip}}
  de:
    high:
      functions: *later
      inferred: inverted
      candidates:
        pooled: &pooled {label: "(100+100) selection", settings: {selection: pooled}}
        exponential: {label: "exponential crossover", settings: {crossover: exponential}}
        one-gene: &one_gene
          label: "exponential crossover, rate 0.05, clipping"
          settings: {crossover: exponential, crossover_rate: 0.05, repair: clip}
        forced:
          label: "rate 0.05, clipping"
          settings: {crossover_rate: 0.05, repair: clip}
        inverted: &inverted
          label: "rate 0.05, no forced gene, clipping"
          settings: {crossover_rate: 0.05, force_gene: false, repair: clip}
    plane:
      functions: *planar
      inferred: inverted-hundred
      candidates:
        one-gene: *one_gene
        inverted: *inverted
        inverted-hundred:
          label: "rate 0.05, no forced gene, clipping, population 100"
          settings: {crossover_rate: 0.05, force_gene: false, repair: clip, population: 100}
  ode:
    high:
      functions: *later
      inferred: clip
      candidates:
        pooled: *pooled
        clip: *clip
    plane:
      functions: *planar
      inferred: clip-hundred
      candidates:
        clip: *clip
        clip-hundred:
          label: "clipping, population 100"
          settings: {repair: clip, population: 100}
  dpso:
    high:
      functions: *later
      inferred: constant-slow
      candidates:
        later: &dpso_later
          label: "as in 2011: swarm 20, inertia 0.9 to 0.4, long kicks"
          settings: {population: 20, first_inertia: 0.9, last_inertia: 0.4, kick: 500}
        chaotic:
          label: "ten times the chaos"
          settings: {velocity_chaos: 0.01, position_chaos: 0.02}
        constant: &constant {label: "inertia stays 1", settings: {last_inertia: 1}}
        constant-later: &constant_later
          label: "inertia stays 0.9"
          settings: {first_inertia: 0.9, last_inertia: 0.9}
        constant-slow: &constant_slow
          label: "inertia stays 1, half the speed limit"
          settings: {last_inertia: 1, speed_limit: 0.05}
    plane:
      functions: *planar
      inferred: constant-hundred
      candidates:
        later: *dpso_later
        constant: *constant
        constant-slow: *constant_slow
        constant-hundred:
          label: "inertia stays 1, swarm 100"
          settings: {last_inertia: 1, population: 100}
  sepso:
    high:
      functions: *later
      inferred: wide
      candidates:
        constant-later: *constant_later
        constant-slow: *constant_slow
        wide: &wide {label: "radius 0.1 of the range", settings: {radius: 0.1}}
    plane:
      functions: *planar
      inferred: constant-twenty
      candidates:
        wide: *wide
        constant: *constant
        twenty: {label: "swarm 20", settings: {population: 20}}
        constant-twenty:
          label: "inertia stays 0.9, swarm 20"
          settings: {first_inertia: 0.9, last_inertia: 0.9, population: 20}

# Probes are for results that the choices above miss. They can explain a miss after the fact, and
# never enter as-run. ALGORITHM.NAME probes the published results of ALGORITHM.
algorithms:
  rp-ogf.permutation:
    callable: &ga "cnrga.ga.genetic:GeneticAlgorithm"
    label: every member breeds once
    cost: 3
    settings: {variant: reshuffled-gene-always, pairing: permutation}
  rp-ogf.tournament:
    callable: *ga
    label: parents from a binary tournament
    cost: 3
    settings: {variant: reshuffled-gene-always, pairing: tournament}
  rp-ogf.doubled:
    callable: *ga
    label: population 200, 20 generations
    cost: 3
    settings: {variant: reshuffled-gene-always, population: 200, budget: 4000}
  cma-es.cornered:
    callable: "cnrga.baselines.cmaes:CMAES"
    cost: 7
    label: listed function, clipping, first step twice the range
    settings: {repair: clip, step: 2}
  dpso.xie:
    callable: "cnrga.baselines.pso:DPSO"
    label: kicks of either sign, no bounds
    settings: {signed_kick: true, repair: none}
  dpso.xie-constant:
    callable: "cnrga.baselines.pso:DPSO"
    label: kicks of either sign, no bounds, inertia stays 1
    settings: {signed_kick: true, repair: none, last_inertia: 1}
  de.reversed:
    callable: "cnrga.baselines.de:DE"
    label: rate 0.05 alone
    settings: {crossover_rate: 0.05}
  de.swapped:
    callable: "cnrga.baselines.de:DE"
    label: rate 0.05 and no forced gene alone
    settings: {crossover_rate: 0.05, force_gene: false}
  de.one-gene: {<<: *one_gene, callable: "cnrga.baselines.de:DE"}
  dpso.constant: {<<: *constant, callable: "cnrga.baselines.pso:DPSO"}
  sepso.constant: {<<: *constant, callable: "cnrga.baselines.pso:SEPSO"}

studies:
  probe-pairing: &probe
    suite: authors
    settings: stated
    side: true
    optional: true
    algorithms: [rp-ogf.permutation]
    functions: [f15, f19]
  probe-tournament:
    <<: *probe
    algorithms: [rp-ogf.tournament]
    functions: [f1, f8, f9, f10, f15, f16, f17, f18, f19]  # All with a published mean and 40 variables.
    subsets: {quick: [f1, f19], smoke: [f1, f19]}
  probe-population: {<<: *probe, algorithms: [rp-ogf.doubled], functions: *planar}
  probe-corner: {<<: *probe, suite: listed, algorithms: [cma-es.cornered], functions: [f9]}
  probe-crossover: {<<: *probe, algorithms: [de.one-gene], functions: [f9, f17]}
  # How much of DE's reading is needed?
  probe-rate: &rate
    <<: *probe
    optional: false
    algorithms: [de.reversed]
    functions: [f1, f2, f3, f4, f5, f6, f7, f8, f9, f10, f11, f12, f13, f14, f15, f16, f17, f18, f19]
    subsets: {quick: [f8], smoke: [f8]}
  probe-swap: {<<: *rate, algorithms: [de.swapped]}
  probe-inertia:
    <<: *probe
    algorithms: [dpso.constant, sepso.constant]
    functions: [f15, f17, f18, f19]
  probe-kicks:
    <<: *probe
    algorithms: [dpso.xie, dpso.xie-constant]
    functions: [f13, f14, f17, f18, f19]
    subsets: {quick: [f13, f14, f18], smoke: [f14]}
  probe-appendix:
    <<: *probe
    settings: inferred
    algorithms: [rp-ogf, cnrga, cma-es, de, ode, dpso, sepso]
    functions: [f14, f17]
    subsets: {quick: [f14], smoke: [f14]}
    transform: "cnrga.functions.leads:as_in_2011"
