"""One run of cNrGA/RP/OGF in the plane, with the mutation region of every child."""

from cnrga.functions import get_problem
from cnrga.ga.genetic import GeneticAlgorithm
from cnrga.study.cells import streams


def measure(
    seed: int, name: str, suite: str, population: int, generations: int
) -> list[dict[str, object]]:
    """A row for each evaluated point. Generation 0 is the start, whose region is the box."""
    problem = get_problem(name, suite, dimension=2)
    start_rng, search_rng, _ = streams(seed, problem.key, 0)
    start = problem.lower + (problem.upper - problem.lower) * start_rng.random((population, 2))
    budget = population * (generations + 1)
    algorithm = GeneticAlgorithm(problem.lower, problem.upper, start, budget, search_rng)
    rows: list[dict[str, object]] = []
    for generation in range(generations + 1):
        points = algorithm.ask()
        for point, low, high in zip(points, algorithm.brood.low, algorithm.brood.high, strict=True):
            columns = ("x", "y", "left", "bottom", "right", "top")
            place = dict(
                zip(columns, (float(f"{v:.6g}") for v in (*point, *low, *high)), strict=True)
            )
            rows.append({"name": name, "suite": suite, "generation": generation, **place})
        algorithm.tell(points, problem(points))
    return rows
