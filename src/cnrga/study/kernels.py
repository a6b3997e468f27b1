"""Fill numba's cache, so that the jobs do not all compile the same kernels at once."""

from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace

from cnrga.study.cells import Cell
from cnrga.study.config import load
from cnrga.study.design import entries_of
from cnrga.study.keywords import GA
from cnrga.terms import ABLATION, STUDIES


def main(processes: str = "1") -> None:
    """Three generations of each algorithm and on each function of the main studies."""
    config = load({"preset": "smoke"})
    entries = [entry for study in (*STUDIES, ABLATION) for entry in entries_of(config, study)]
    on_sphere = [entry.cell for entry in entries if entry.function == "f1"]
    functions = [entry.cell for entry in entries if entry.algorithm == "random"]
    # The GA's kernels take as long to compile as all the others.
    of_ga = [cell for cell in on_sphere if cell.algorithm == GA]
    others = [*functions, *(cell for cell in on_sphere if cell.algorithm != GA)]
    with ProcessPoolExecutor(int(processes)) as pool:
        list(pool.map(_begin, (others, of_ga)))


def _begin(cells: list[Cell]) -> None:
    for cell in cells:
        replace(cell, budget=3 * cell.population).run(seed=0, number=0)
