"""The error of several variants, by dimension and by the evaluations spent for each variable."""

from itertools import product
from typing import Any

import numpy as np

from cnrga.experiments.observed import begin
from cnrga.study.loop import spend


def measure(
    seed: int,
    function: str,
    variants: list[str],
    dimensions: list[int],
    per_variable: list[int],
    runs: int,
    population: int,
) -> list[dict[str, Any]]:
    """A row for each run, with `error_N` after N evaluations for each variable.

    A GA has no schedule, so its longest run holds all the shorter ones.
    """
    rows = []
    for dimension, variant, run in product(dimensions, variants, range(runs)):
        description = {"name": function, "dimension": dimension}
        budget = max(per_variable) * dimension
        ga, problem = begin(seed, description, variant, run, population, budget)
        best = np.fmin.accumulate(spend(ga, problem, budget)) - problem.optimum
        errors = {f"error_{n}": float(f"{best[n * dimension - 1]:.4g}") for n in per_variable}
        place = {"function": function, "dimension": dimension, "variant": variant, "run": run}
        rows.append(place | errors)
    return rows
