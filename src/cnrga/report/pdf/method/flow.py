"""The flow diagram of one generation of cNrGA/RP/OGF."""

from itertools import pairwise

from matplotlib.figure import Figure

from cnrga.report.pdf import plotting

_STEP, _MEMORY = "#EEEEEE", "#D6EAF6"
_BOXES = {
    "population": (0, 2, "population", _MEMORY),
    "cross": (1, 2, "① uniform\ncrossover", _STEP),
    "partition": (2, 2, "② shuffle and\npartition (A1)", _STEP),
    "archive": (1, 1, "archive of all\nevaluated points", _MEMORY),
    "mutate": (2, 0, "③ redraw one\ngene (A2)", _STEP),
    "evaluate": (1, 0, "④ evaluate", _STEP),
    "select": (0, 0, "⑤ keep the\nbest μ of 2μ", _STEP),
}
_CYCLE = ("population", "cross", "partition", "mutate", "evaluate", "select", "population")
_ARROWS = (*pairwise(_CYCLE), ("evaluate", "archive"), ("archive", "partition"))


def figure() -> Figure:
    fig = plotting.figure(1.45, 3.5)
    ax = fig.subplots()
    boxes = {}
    for name, (x, y, label, face) in _BOXES.items():
        box = {"boxstyle": "round,pad=0.4", "facecolor": face, "linewidth": 0.5}
        boxes[name] = ax.text(x, y, label, ha="center", va="center", bbox=box)
    for start, end in _ARROWS:
        patches = {"patchA": boxes[start].get_bbox_patch(), "patchB": boxes[end].get_bbox_patch()}
        arrow = {"arrowstyle": "<->" if end == "population" else "->", "linewidth": 0.7, **patches}
        ax.annotate("", _BOXES[end][:2], _BOXES[start][:2], arrowprops=arrow)
    ax.text(2.04, 1, "children\nand their\nregions", va="center", fontsize=6.5)
    ax.text(-0.04, 1, "parents,\nsurvivors", ha="right", va="center", fontsize=6.5)
    ax.set(xlim=(-0.45, 2.48), ylim=(-0.4, 2.4))
    ax.set_axis_off()
    return fig
