# The run whose partition the report draws over its landscape.
experiments:
  landscape:
    sizes:
      full: &branin {functions: [f13], suite: listed, population: 50, generations: 8}
      quick: *branin
      smoke: *branin
