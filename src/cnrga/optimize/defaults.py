"""The default budget, population and memory. `dimension` counts the variables that are not fixed.

The rules were chosen on BBOB instances from 101 up, which no reported result uses.
"""

import math


def budget(dimension: int) -> int:
    return 1000 * dimension


def population(budget: int, dimension: int, polish: bool = False) -> int:
    """Even, as children come in pairs: 4 at the default budget, and at most the paper's 100.

    The smallest population converges soonest. Given more evaluations than it needs, a larger one
    does as well and costs less time for each. With the polish, which takes evaluations from
    the GA, the population is halved.
    """
    return 2 * max(1, round(math.sqrt(min(budget // dimension, 800**2)) / (32 if polish else 16)))


def memory(population: int, dimension: int, polish: bool) -> int:
    """Below about 15 points a variable, the regions stay too wide for fine steps.

    Wide regions give more leaps to other basins, and the polish takes the fine steps.
    """
    return max((20 if polish else 50) * dimension, 10 * population)
