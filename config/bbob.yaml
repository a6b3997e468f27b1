# The optimiser and its peers on BBOB. All settings were chosen on instances from 101 up.
algorithms:
  bbob.minimize: {solver: &ours "cnrga.experiments.peers:ours", label: minimize, cost: 20}
  bbob.no-polish: {solver: *ours, label: "minimize, no polish", cost: 10, settings: {polish: false}}
  bbob.whole-archive:
    solver: *ours
    label: no polish, whole archive
    cost: 10
    settings: {polish: false, memory: null}
  bbob.sided:
    solver: *ours
    label: no polish, step sided
    cost: 10
    settings: {polish: false, variant: reshuffled-sided-always}
  bbob.scaled:
    solver: *ours
    label: no polish, step scaled
    cost: 10
    settings: {polish: false, variant: reshuffled-scaled-always}
  bbob.coordinate-search: {solver: "cnrga.experiments.peers:coordinate_search", label: coordinate search, cost: 10}
  bbob.de-separable:
    callable: "cnrga.baselines.de:DE"
    label: DE with rate 0.1
    settings: {population: 20, crossover_rate: 0.1}
  bbob.cma: {solver: "cnrga.experiments.peers:restarted_cma", label: restarted CMA-ES, cost: 20, settings: {repair: none}}
  bbob.de: {solver: &de "cnrga.experiments.peers:scipys_de", label: SciPy's DE, cost: 20}
  # Our population suits the budget, so DE gets one that does too: 3 D in place of 15 D.
  bbob.de-small: {solver: *de, label: SciPy's small DE, cost: 20, settings: {popsize: 3}}
  bbob.dual-annealing: {solver: "cnrga.experiments.peers:annealing", label: dual annealing, cost: 20}

studies:
  bbob:
    suite: bbob
    settings: stated
    side: true
    optional: true
    most_runs: 5  # Each has another instance.
    dimension: [5, 20]
    algorithms:
      - bbob.minimize
      - bbob.no-polish
      - bbob.whole-archive
      - bbob.sided
      - bbob.scaled
      - rp-ogf
      - bbob.coordinate-search
      - bbob.de-separable
      - bbob.cma
      - bbob.de
      - bbob.de-small
      - bbob.dual-annealing
    subsets: {quick: [bbob1, bbob3, bbob8, bbob10, bbob15, bbob21], smoke: [bbob1, bbob8]}
