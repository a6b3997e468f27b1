"""From a user's arguments to a search of the right kind."""

from collections.abc import Iterable
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import Bounds

from cnrga.ga.variants import parse_variant
from cnrga.optimize import arguments, defaults
from cnrga.optimize.constraints.feasible_first import ConstrainedSearch
from cnrga.optimize.constraints.violations import Constraint, Constraints
from cnrga.optimize.search.core import Search
from cnrga.optimize.search.state import Settings
from cnrga.support.arrays import Floats

Memory = int | Literal["auto"] | None


def new_search(
    bounds: ArrayLike | Bounds,
    budget: int | None,
    x0: ArrayLike | None,
    population: int | None,
    variant: str,
    memory: Memory,
    rng: Any,
    integrality: ArrayLike | None,
    constraints: Constraint | Iterable[Constraint] | None,
    polish: bool = False,
) -> Search:
    box = (given := np.array(arguments.box_of(bounds))).copy()
    whole = arguments.integers_of(integrality, box)
    dimension = max(1, int((box[0] < box[1]).sum()))
    if not isinstance(polish, int | np.bool_) or polish not in (False, True):
        raise ValueError(f"polish must be True or False; got {polish!r}")
    polish = bool(polish and (box[0] < box[1])[~whole].any())
    if budget is None:
        budget = defaults.budget(dimension)
    budget = arguments.whole_number("budget", budget, 1)
    lean = polish and not whole.any()  # With integers the GA remains the main search.
    if population is None:
        population = defaults.population(budget, dimension, lean)
    population = arguments.whole_number("population", population, 2)
    arguments.check_fits("population", population, len(whole))
    if memory == "auto":
        memory = defaults.memory(population, dimension, lean)
    elif memory is not None:
        memory = arguments.whole_number("memory", memory, 1)
    parse_variant(variant)
    limits = Constraints(constraints)
    limits.check_dimension(len(whole))
    integers = np.flatnonzero(whole).tolist()
    settings = Settings(budget, population, variant, memory, integers, bool(limits), polish)
    search = search_of(box, settings, arguments.generator_of(rng), limits)
    if x0 is not None and search.engine.start is not None:
        search.engine.start[0] = arguments.starting_point(x0, given, whole)
    return search


def search_of(
    box: Floats, settings: Settings, rng: np.random.Generator, constraints: Constraints
) -> Search:
    return (ConstrainedSearch if settings.constrained else Search)(box, settings, rng, constraints)
