"""The paper's 19 test functions in two suites, and a third with 15 of its authors' later ones."""

from numbers import Integral

import numpy as np

from cnrga.functions.further import FURTHER
from cnrga.functions.problem import Definition, Formula, Problem
from cnrga.functions.suites import AUTHORS, LISTED
from cnrga.functions.transforms import Hybrid, Rotated
from cnrga.support.arrays import Floats

__all__ = ["FUNCTIONS", "Problem", "get_problem"]

SUITES = {"authors": AUTHORS, "listed": LISTED, "further": FURTHER}
FUNCTIONS = tuple(LISTED)
SCALABLE = tuple(name for name, definition in LISTED.items() if not definition.only_dimension)
PAPER_DIMENSION = 40
# The functions of bbob.py, which is imported only where they run.
_BBOB_TITLES = (
    "sphere, separable ellipsoid, separable Rastrigin, Büche-Rastrigin, linear slope, "
    "attractive sector, step ellipsoid, Rosenbrock, rotated Rosenbrock, ellipsoid, discus, "
    "bent cigar, sharp ridge, different powers, Rastrigin, Weierstrass, Schaffer F7, "
    "ill-conditioned Schaffer F7, Griewank-Rosenbrock, Schwefel, Gallagher with 101 peaks, "
    "Gallagher with 21 peaks, Katsuura, Lunacek bi-Rastrigin"
)
BBOB = {f"bbob{number}": title for number, title in enumerate(_BBOB_TITLES.split(", "), 1)}
BBOB_DIMENSIONS = range(2, 41)
BBOB_TARGETS = np.logspace(2, -8, 51)  # The errors that a run should reach.


def get_problem(
    name: str,
    suite: str = "authors",
    dimension: int | None = None,
    rng: np.random.Generator | int | None = None,
) -> Problem:
    """Function "f1" to "f19" of the suite "authors" or "listed", or "f20" to "f34" of "further".

    The dimension defaults to the paper's: 2 for f11 to f14, otherwise 40. Those four and the
    further functions have no other. `rng` is the source of f6's noise.
    """
    if suite not in SUITES:
        raise ValueError(f"unknown suite {suite!r}: choose from {', '.join(SUITES)}")
    if name not in SUITES[suite]:
        first, *_, last = SUITES[suite]
        raise ValueError(f"unknown function {name!r}: choose from {first} to {last} in {suite}")
    definition = SUITES[suite][name]
    dimension = _dimension(name, definition, dimension)
    owner = "both" if AUTHORS.get(name) is definition is LISTED.get(name) else suite
    formula = definition.build(dimension, np.random.default_rng(rng))
    return Problem(
        key=f"{owner}-{name}-d{dimension}",
        title=definition.title,
        formula=formula,
        lower=np.full(dimension, definition.lower, dtype=np.float64),
        upper=np.full(dimension, definition.upper, dtype=np.float64),
        optimum=definition.optimum + definition.optimum_per_gene * dimension,
        minimiser=_minimiser(definition, formula, dimension),
    )


def _minimiser(definition: Definition, formula: Formula, dimension: int) -> Floats | None:
    if definition.minimiser is None:
        return None
    if isinstance(formula, Rotated):
        return formula.shift.copy()
    if isinstance(formula, Hybrid):
        return formula.components[0].centre.copy()
    return np.full(dimension, definition.minimiser, dtype=np.float64)


def _dimension(name: str, definition: Definition, wanted: object) -> int:
    if wanted is None:
        return definition.only_dimension or PAPER_DIMENSION
    if isinstance(wanted, bool) or not isinstance(wanted, Integral):
        raise TypeError(f"dimension must be a whole number, not {wanted!r}")
    dimension = int(wanted)
    function = f"{name} ({definition.title})"
    if (only := definition.only_dimension) not in (None, dimension):
        raise ValueError(f"{function} exists in dimension {only} only, not {dimension}")
    if dimension < definition.least_dimension:
        raise ValueError(
            f"{function} needs dimension {definition.least_dimension} or more, not {dimension}"
        )
    return dimension
