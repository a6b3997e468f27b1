"""One run of cNrGA/RP/OGF in the plane, with the mutation region of every child."""

from cnrga.experiments.observed import begin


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
        for point, low, high in zip(points, algorithm.brood.low, algorithm.brood.high, strict=True):
            columns = ("x", "y", "left", "bottom", "right", "top")
            rounded = (float(f"{value:.6g}") for value in (*point, *low, *high))
            place = dict(zip(columns, rounded, strict=True))
            rows.append({"name": name, "suite": suite, "generation": generation, **place})
        algorithm.tell(points, problem(points))
    return rows
