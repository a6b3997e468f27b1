# Readings of the paper that might have produced its numbers: see docs/deviations.md.
readings:
  rp-ogf:
    plane: &ga_plane
      functions: [f11, f12, f13, f14]
      inferred: tenfold
      candidates:
        tenfold: {label: "population 100, 10,000 evaluations", settings: {population: 100, budget: 10000}}
  cnrga:
    plane: *ga_plane
  de:
    high:
      functions: [f1, f2, f3, f4, f5, f6, f7]
      inferred: exponential
      candidates:
        exponential: {label: "exponential crossover, CR = 0.05, clipping", settings: {crossover: exponential, crossover_rate: 0.05, repair: clip}}
  ode:
    high:
      functions: [f1, f2, f3, f4, f5, f6, f7]
      inferred: clip
      candidates:
        clip: {label: "clipping", settings: {repair: clip}}
  sepso:
    high:
      functions: [f1, f2, f3, f4, f5, f6, f7]
      inferred: wide
      candidates:
        wide: {label: "radius 0.1", settings: {radius: 0.1}}
