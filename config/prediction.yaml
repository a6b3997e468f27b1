# Do the readings give published means that had no part in them? None may be chosen, kept or dropped
# for its score here. The test was fixed here before its runs.
#
# It counts the means of DE, ODE and the swarms on f20 to f34 that each reading gives to within a
# factor of 2, and of 1.25. A reading is confirmed only if it beats its best rival forecast at both.
# The rivals are in analysis/prediction.py. CMA-ES is counted apart, and without f21 and f23, whose
# means were in view when its reading was found.

studies:
  further-stated: &further
    suite: further
    settings: stated
    side: true
    algorithms: [cma-es, de, ode, dpso, sepso, random]
    # On f31 every published mean is so far from the optimum that all errors are alike.
    functions: [f20, f21, f22, f23, f24, f25, f26, f27, f28, f29, f30, f32, f33, f34]
    subsets: {quick: [f20, f22], smoke: [f20, f22]}
  further-inferred: {<<: *further, settings: inferred}
  # The paper's own functions with 30 variables. The means published for 40 forecast these so well
  # that no reading could stand out, so the article does without them.
  prediction-stated: &smaller
    suite: authors
    settings: stated
    side: true
    optional: true
    dimension: 30
    algorithms: &baselines [cma-es, de, ode, dpso, sepso]
    functions: [f1, f2, f3, f4, f5, f6, f7, f8, f9, f10, f15, f16, f17, f18, f19]
    subsets: {quick: [f1, f7], smoke: [f1, f7]}
  prediction-inferred: {<<: *smaller, settings: inferred}
