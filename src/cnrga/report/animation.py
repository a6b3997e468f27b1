"""cNrGA's partition beside that of cNrGA/RP/OGF, with a frame for each generation."""

from pathlib import Path

import matplotlib
import numpy as np
from matplotlib.animation import PillowWriter
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from cnrga import plot
from cnrga.experiments.observed import begin
from cnrga.ga.genetic import GeneticAlgorithm
from cnrga.published.results import GAS, NAMES
from cnrga.support.files import atomic

# Its many minima keep the population spread, so that the cells stay large enough to see.
FUNCTION = {"name": "f7", "suite": "listed", "dimension": 2}
POPULATION, GENERATIONS = 10, 16
_CHANGED = "#FBE5D6"

Cell = tuple[float, ...]  # Its lower and its upper corner.


def main(seed: str, file: str) -> None:
    matplotlib.rcdefaults()  # A user's matplotlibrc must not change the bytes.
    budget = POPULATION * (GENERATIONS + 1)
    runs = {name: begin(int(seed), FUNCTION, name, 0, POPULATION, budget) for name in GAS[::-1]}
    fig = Figure(figsize=(8, 4.7))
    axes = fig.subplots(
        1, 2, gridspec_kw={"left": 0.03, "right": 0.97, "top": 0.84, "bottom": 0.08}
    )
    fig.supxlabel("Dots are evaluated points. A shaded cell is new in this generation.", size=11)
    before: dict[str, set[Cell]] = {}
    writer = PillowWriter(fps=1)
    with atomic(Path(file)) as temporary, writer.saving(fig, temporary, dpi=100):
        for generation in range(GENERATIONS + 1):
            for ax, (name, (ga, problem)) in zip(axes, runs.items(), strict=True):
                points = ga.ask()
                ga.tell(points, problem(points))
                before[name] = _draw(ga, ax, before.get(name, set()))
                ax.set_title(NAMES[name])
                fig.suptitle(f"{problem.title} in two variables, generation {generation}")
            writer.grab_frame()


def _draw(ga: GeneticAlgorithm, ax: Axes, before: set[Cell]) -> set[Cell]:
    """Returns the cells, of which it shades those that were not there before."""
    _, low, high = plot.cells(ga)
    cells = list(map(tuple, np.hstack([low, high])))
    new = [cell not in before for cell in cells]
    ax.clear()
    ax.add_collection(plot.rectangles(low[new], high[new])).set_facecolor(_CHANGED)
    plot.partition(ga, ax).set(xticks=[], yticks=[], xlabel="", ylabel="", aspect="equal")
    return set(cells)
