"""One run of cNrGA/RP/OGF in the plane, with the mutation region of every child."""

import numpy as np

from cnrga.experiments.observed import begin

# The point, its region, and the child that it was before its mutation.
COLUMNS = "x", "y", "left", "bottom", "right", "top", "child_x", "child_y"


def measure(
    seed: int, name: str, suite: str, population: int, generations: int
) -> list[dict[str, object]]:
    """A row for each evaluated point. Generation 0 is the start, whose region is the box."""
    function = {"name": name, "suite": suite, "dimension": 2}
    budget = population * (generations + 1)
    algorithm, problem = begin(seed, function, "rp-ogf", 0, population, budget)
    rows: list[dict[str, object]] = []
    for generation in range(generations + 1):
        points = algorithm.ask()
        brood = algorithm.brood
        for values in np.hstack([points, brood.low, brood.high, brood.children]):
            place = dict(zip(COLUMNS, (float(f"{value:.6g}") for value in values), strict=True))
            rows.append({"name": name, "suite": suite, "generation": generation, **place})
        algorithm.tell(points, problem(points))
    return rows
