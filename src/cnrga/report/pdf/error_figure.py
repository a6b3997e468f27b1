"""The figure of judged means: our error over the printed one, by algorithm."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from cnrga.analysis.verdicts import factors
from cnrga.published.results import NAMES
from cnrga.report import colours
from cnrga.report.pdf import plotting

WIDEST = 1e4  # Larger factors are drawn at the edge.


def factor_figure(panels: Mapping[str, pd.DataFrame]) -> Figure:
    """A panel for each title, with a mark for each of its judged means."""
    present = {name for cells in panels.values() for name in cells["algorithm"]}
    names = [name for name in NAMES if name in present] or list(NAMES)
    fig = plotting.figure(0.65 + 0.22 * len(names))
    axes = fig.subplots(1, len(panels), sharex=True, sharey=True, squeeze=False)[0]
    for ax, (title, cells) in zip(axes, panels.items(), strict=True):
        ax.axvspan(0.5, 2, color=colours.GREY, alpha=0.25, linewidth=0)
        for row, name in enumerate(names):
            own = cells[cells["algorithm"] == name]
            heights = row + np.linspace(-0.35, 0.35, len(own) + 2)[1:-1]
            faces = [colours.of(name) if passed else "white" for passed in own["reproduced"]]
            places = factors(own).clip(1 / WIDEST, WIDEST)
            ax.scatter(places, heights, 10, faces, edgecolors=colours.of(name), linewidths=0.6)
        ax.set(xscale="log", xlim=(0.5 / WIDEST, 2 * WIDEST), ylim=(len(names) - 0.5, -0.5))
        ax.set_title(f"{title}: {cells['reproduced'].sum()} of {len(cells)}")
        ax.set_xticks([1e-3, 1, 1e3], ["1/1000", "1", "1000"])
        ax.set_xlabel("our error over the printed one")
        ax.set_yticks(range(len(names)), [NAMES[name] for name in names])
        ax.minorticks_off()
    return fig
