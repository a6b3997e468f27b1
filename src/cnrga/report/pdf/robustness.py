"""Does the ranking in `fair` survive other choices?"""

from matplotlib.figure import Figure

from cnrga.analysis.robustness import CHECKS, Ranking, rankings
from cnrga.analysis.summaries import runs_of
from cnrga.published.results import NAMES, PROPOSED
from cnrga.record.reader import Record
from cnrga.report import colours
from cnrga.report.pdf import cells, latex, plotting
from cnrga.report.pdf.output import Output


def render(record: Record, out: Output) -> None:
    found = rankings(record)
    out.finding("available", available := found.keys() == CHECKS.keys())
    if not available:
        return
    changed = {check: ranking for check, ranking in found.items() if check != "plain"}
    led = [CHECKS[check] for check, ranking in changed.items() if PROPOSED in ranking.leaders]
    leaders = dict.fromkeys(name for ranking in found.values() for name in ranking.leaders)
    out.finding("led", led)
    out.finding("leader_changes", len(leaders) > 1)
    places = [ranking.place for check, ranking in found.items() if check != "shifted"]
    out.finding("shifted.nearest", found["shifted"].place < min(places))
    out.value("runs", runs_of(record, "robust-shifted")["run"].nunique())
    lines = [
        "Does any check give the best mean rank to cNrGA/RP/OGF? " + ("Yes." if led else "No.")
    ]
    for check, ranking in found.items():
        ours = ranking.ranks.to_dict("index")[PROPOSED]
        first = latex.listing(NAMES[name] for name in ranking.leaders)
        out.value(f"{check}.place", ranking.place)
        lines.append(
            f"  {CHECKS[check]:34} {ours['mean']:.2f}, place {ranking.place}; first is {first} "
            f"with {ranking.ranks['mean'].min():.2f} ({ranking.functions} functions)"
        )
    out.answer("\n".join(lines) + "\n\n")
    out.table("ranks", _table(found))
    out.figure("ranks", _figure(found))


def _table(found: dict[str, Ranking]) -> str:
    rows = []
    for check, ranking in found.items():
        ours, means = ranking.ranks.to_dict("index")[PROPOSED], ranking.ranks["mean"]
        ranks = [latex.bold(f"{means[name]:.2f}", name in ranking.leaders) for name in NAMES]
        interval = f"[{ours['low']:.1f}, {ours['high']:.1f}]"
        about_ours = [interval, latex.percent(ours["leads"]), f"{ranking.unchanged[PROPOSED]:.2f}"]
        rows.append([CHECKS[check], str(ranking.functions), ranks[0], *about_ours, *ranks[1:]])
    head: list[latex.Row] = [
        ["", "", latex.span(NAMES[PROPOSED], 4), *[""] * (len(NAMES) - 1)],
        r"\cmidrule(lr){3-6}",
        ["", "functions", "rank", "interval", "leads", "before", *list(NAMES.values())[1:]],
    ]
    return latex.tabular("l" + "r" * (len(NAMES) + 4), head, rows)


def _figure(found: dict[str, Ranking]) -> Figure:
    fig = plotting.figure(1.65)
    ax = fig.subplots()
    for row, ranking in enumerate(found.values()):
        ours = ranking.ranks.to_dict("index")[PROPOSED]
        ax.hlines(row, ours["low"], ours["high"], colours.of(PROPOSED), linewidth=0.7)
        for place, name in enumerate(NAMES):
            height = row + 0.06 * place * (-1) ** place  # Equal ranks stay visible.
            size = 5.5 if name == PROPOSED else 3.5
            look = {
                "marker": plotting.marker(name),
                "color": colours.of(name),
                "markersize": size,
            }
            ax.plot(ranking.ranks["mean"][name], height, **look)  # type: ignore[arg-type]
    ax.set_yticks(range(len(found)), [CHECKS[check] for check in found])
    ax.set(xlabel="mean rank; lower is better", ylim=(len(found) - 0.4, -0.6))
    ax.grid(axis="x")
    cells.legend(fig, NAMES, lines=False)
    return fig
