"""Checks a user's arguments, fills in the defaults, and builds the search.

The defaults were chosen on BBOB instances from 101 up, which no reported result uses. Their
`dimension` counts the variables that are not fixed.
"""

import math
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import Bounds

from cnrga.ga.genetic import parse_variant
from cnrga.optimize import arguments
from cnrga.optimize.constrained_search import ConstrainedSearch
from cnrga.optimize.constraints import Constraints, ConstraintsLike
from cnrga.optimize.schedule import open_with_polish
from cnrga.optimize.search import Search, Settings
from cnrga.support.arrays import Floats

Memory = int | Literal["auto"] | None


def new_search(
    bounds: ArrayLike | Bounds,
    *,
    budget: int | None,
    x0: ArrayLike | None,
    population: int | None,
    variant: str,
    memory: Memory,
    rng: Any,
    integrality: ArrayLike | None,
    constraints: ConstraintsLike,
    polish: bool,
) -> Search:
    given_box = np.array(arguments.box_of(bounds))
    box = given_box.copy()  # The next line rounds its integer bounds.
    is_integer = arguments.integer_mask(integrality, box)
    dimension = max(1, int((box[0] < box[1]).sum()))
    if not isinstance(polish, int | np.bool_) or polish not in (False, True):
        raise ValueError(f"polish must be True or False; got {polish!r}")
    polish = bool(polish and (box[0] < box[1])[~is_integer].any())
    if budget is None:
        budget = default_budget(dimension)
    budget = arguments.checked_count("budget", budget, 1)
    polish_leads = polish and not is_integer.any()  # With integers, the GA is the main search.
    if population is None:
        population = default_population(budget, dimension, polish_leads)
    population = arguments.checked_count("population", population, 2)
    arguments.check_fits("population", population, len(is_integer))
    if memory == "auto":
        memory = default_memory(population, dimension, polish_leads)
    elif memory is not None:
        memory = arguments.checked_count("memory", memory, 1)
    parse_variant(variant)  # Raises for an unknown name.
    parsed = Constraints(constraints)
    integers = np.flatnonzero(is_integer).tolist()
    settings = Settings(budget, population, variant, memory, integers, bool(parsed), polish)
    search = search_of(box, settings, arguments.generator_of(rng), parsed)
    if x0 is not None and search.ga.start is not None:
        search.ga.start[0] = arguments.starting_point(x0, given_box, is_integer)
    if polish:
        open_with_polish(search, has_x0=x0 is not None)
    return search


def search_of(
    box: Floats, settings: Settings, rng: np.random.Generator, constraints: Constraints
) -> Search:
    return (ConstrainedSearch if settings.constrained else Search)(box, settings, rng, constraints)


def default_budget(dimension: int) -> int:
    return 1000 * dimension


def default_population(budget: int, dimension: int, polish: bool = False) -> int:
    """Even, as children come in pairs: 4 at the default budget, and at most the paper's 100.

    The smallest population converges soonest. Given more evaluations than it needs, a larger one
    does as well and costs less time for each. With the polish, which takes evaluations from
    the GA, the population is halved.
    """
    return 2 * max(1, round(math.sqrt(min(budget // dimension, 800**2)) / (32 if polish else 16)))


def default_memory(population: int, dimension: int, polish: bool) -> int:
    """Below about 15 points a variable, the regions stay too wide for fine steps.

    Wide regions give more leaps to other basins, and the polish takes the fine steps.
    """
    return max((20 if polish else 50) * dimension, 10 * population)
