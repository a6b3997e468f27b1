"""COCO's 24 noiseless BBOB functions (Hansen et al. 2009), through its own package."""

import cocoex
import numpy as np

from cnrga.functions import BBOB, BBOB_DIMENSIONS
from cnrga.functions.problem import Problem
from cnrga.support.arrays import Floats

EDGE = 5.0


def problem(name: str, dimension: int, instance: int) -> Problem:
    """Its values are measured from the instance's optimum, so that runs can be compared.

    An algorithm gets COCO's own values, since an optimum of 0 would defeat a relative tolerance.
    """
    if dimension not in BBOB_DIMENSIONS:  # Well above them, COCO ends the process.
        first, *_, last = BBOB_DIMENSIONS
        raise ValueError(f"{name} exists in the dimensions {first} to {last}, not {dimension}")
    bare = cocoex.BareProblem("bbob", int(name.removeprefix("bbob")), dimension, instance)
    optimum = bare.best_value()

    def formula(points: Floats) -> Floats:
        return np.asarray(bare(points) - optimum)

    lower, upper = np.full(dimension, -EDGE), np.full(dimension, EDGE)
    key = f"{name}-d{dimension}"
    return Problem(key, BBOB[name], formula, lower, upper, optimum=0, offset=optimum)
