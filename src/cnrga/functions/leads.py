"""Two functions as the appendix of Chow and Yuen (2011) describes them.

They are leads on why some printed means are missed, and only the studies `probe-*` run them.
"""

from dataclasses import replace

import numpy as np

from cnrga.functions.problem import Problem
from cnrga.functions.transforms import Hybrid


def as_in_2011(problem: Problem) -> Problem:
    """Goldstein-Price in [−2, 2] × [−3, 1], and the authors' hybrid with ten components."""
    key = f"{problem.key}-2011"
    if problem.title == "Goldstein-Price":
        lower, upper = np.array([[-2.0, -3.0], [2.0, 1.0]])
        return replace(problem, key=key, title="the box of 2011", lower=lower, upper=upper)
    if problem.title == "hybrid of five" and isinstance(problem.formula, Hybrid):
        title = "ten components of height 2000, as in 2011"
        # The first two components share the origin, which so has the mean of their biases.
        return replace(problem, key=key, title=title, formula=_doubled(problem.formula), optimum=50)
    return problem


def _doubled(hybrid: Hybrid) -> Hybrid:
    """Each kind twice, at the places and with the stretches and biases that the appendix prints.

    Each is scaled by its size at 5 from its origin, as in CEC 2005.
    """
    stretches = 1, 0.1, 12, 6.4, 20
    components = [
        replace(kind, stretch=stretch, origin=kind.centre, reach=5, bias=100 * (2 * pair + member))
        for pair, (kind, stretch) in enumerate(zip(hybrid.components, stretches, strict=True))
        for member in range(2)
    ]
    return Hybrid(components, height=2000)
