"""The optimiser's defaults. They were chosen on BBOB instances from 101 up; none is reported."""

EVALUATIONS_PER_VARIABLE = 1000
MEMORY = 1000
PATIENCE = 25
PROGRESS = 1e-12


def default_population(budget: int, dimension: int) -> int:
    return 4
