"""Where do the effects hold? Each by dimension and budget, and where its sign turns."""

from matplotlib.figure import Figure
from matplotlib.ticker import NullFormatter

from cnrga.analysis.ablation.scale import Course, courses, pays_from
from cnrga.record.reader import Record
from cnrga.report import colours
from cnrga.report.pdf import latex, plotting
from cnrga.report.pdf.ablation import common
from cnrga.report.pdf.output import Output

TITLES = {
    "total": "cNrGA/RP/OGF\nagainst cNrGA",
    "ogf": "one-gene-flip,\nadded to cNrGA",
    "reshuffling": "reshuffling,\nadded last",
    "scaled": "cNrGA/RP/OGF\nagainst scaled",
    "spread": "cNrGA/RP/OGF\nagainst spread",
}
COLOURS = (
    colours.ORANGE,
    colours.GREEN,
    colours.SKY,
    colours.BLACK,
    colours.PURPLE,
    colours.BLUE,
)

Courses = dict[str, dict[int, Course]]


def render(record: Record, out: Output) -> None:
    rows = record.table("scale") if record.has("scale") else None
    found = {} if rows is None else courses(rows)
    out.finding("available", available := found.keys() == TITLES.keys())
    if rows is None or not available:
        return
    functions = list(rows["function"].unique())
    budgets = list(next(iter(found["total"].values())))
    out.value("functions", latex.listing(map(latex.function, functions)))
    out.value("count", len(functions))
    out.value("runs", rows["run"].nunique())
    out.value("dimensions", latex.listing(map(str, found["total"])))
    out.value("budgets", f"{latex.fixed(budgets[0])} to {latex.fixed(budgets[-1])}")
    lines = [
        "From how many evaluations a variable on does each change clearly help, and keep helping?",
        f"{rows['run'].nunique()} runs on {' '.join(functions)}, up to {budgets[-1]} a variable",
    ]
    for name, by_dimension in found.items():
        starts = {dimension: pays_from(course) for dimension, course in by_dimension.items()}
        out.value(f"{name}.pays", _in_words(starts))
        out.finding(f"{name}.pays", any(starts.values()))
        each = "  ".join(f"D = {d}: {start or 'never':<5}" for d, start in starts.items())
        lines.append(f"  {_one_line(name):38}{each}".rstrip())
    ahead = [
        (budget, dimension)
        for dimension, course in found["spread"].items()
        for budget, effect in course.items()
        if effect.helps
    ]
    out.finding("spread.ahead", ahead)
    out.value("spread.ahead", latex.listing(f"{latex.fixed(n)} at $D$~=~{d}" for n, d in ahead))
    if ahead:
        sizes = latex.listing(f"{n} a variable at D = {d}" for n, d in ahead)
        lines.append(f"cNrGA/RP/OGF is clearly ahead of spread with {sizes}.")
    out.answer("\n".join(lines) + "\n\n")
    out.table("effects", _table(found, budgets))
    out.figure("scale", _figure(found), png=True)


def _one_line(name: str) -> str:
    return TITLES[name].replace("\n", " ")


def _in_words(starts: dict[int, int | None]) -> str:
    """from 2000 at D = 5 and 10, and with none of our budgets at D = 40"""
    if not any(starts.values()):
        return "at none of these sizes"
    groups: dict[int | None, list[str]] = {}
    for dimension, start in sorted(starts.items(), key=lambda item: item[1] is None):
        groups.setdefault(start, []).append(str(dimension))
    phrases = [
        (f"from {latex.fixed(start)}" if start else "with none of our budgets")
        + f" at $D$~=~{latex.listing(dimensions)}"
        for start, dimensions in groups.items()
    ]
    return ", ".join(phrases[:-1]) + ", and " * (len(phrases) > 1) + phrases[-1]


def _table(found: Courses, budgets: list[int]) -> str:
    rows: list[latex.Row] = []
    for name, by_dimension in found.items():
        title = latex.span(rf"\emph{{{_one_line(name)}}}", 1 + 2 * len(budgets), "@{}l")
        rows += [r"\addlinespace"] * bool(rows) + [[title]]
        for dimension, course in by_dimension.items():
            cells = (cell for effect in course.values() for cell in common.general_cells(effect))
            rows.append([f"$D = {dimension}$", *cells])
    head = ["", *(latex.span(latex.fixed(budget), 2) for budget in budgets)]
    return latex.tabular("l" + r"r@{\ }l" * len(budgets), [head], rows)


def _figure(found: Courses) -> Figure:
    fig = plotting.figure(2.15)
    axes = fig.subplots(1, len(found), sharex=True, sharey=True)
    for ax, (name, by_dimension) in zip(axes, found.items(), strict=True):
        ax.axhline(1, color=colours.BLACK, linewidth=0.5)
        for place, (dimension, course) in enumerate(by_dimension.items()):
            colour = COLOURS[place % len(COLOURS)]
            factors = [10**effect.value for effect in course.values()]
            ax.plot(list(course), factors, color=colour, label=f"$D = {dimension}$")
            for (budget, effect), factor in zip(course.items(), factors, strict=True):
                face = colour if effect.helps or effect.hurts else "white"
                ax.plot(budget, factor, "o", color=colour, markerfacecolor=face, markersize=2.8)
        ax.set(xscale="log", yscale="log", title=TITLES[name])
        ax.xaxis.set_major_formatter("{x:g}")
        ax.xaxis.set_minor_formatter(NullFormatter())
        ax.grid(axis="y")
    axes[0].set_ylabel(common.AXIS_LABEL)
    fig.supxlabel("evaluations for each variable", fontsize=7)
    fig.legend(*axes[0].get_legend_handles_labels(), loc="outside upper center", ncols=len(COLOURS))
    return fig
