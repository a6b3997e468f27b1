"""Does the ranking in `fair` survive other choices?"""

from matplotlib.figure import Figure

from cnrga.analysis.robustness import CheckedRanking, has_best_place, is_ever_led, rankings
from cnrga.analysis.summaries import runs_of
from cnrga.published.results import NAMES, PROPOSED
from cnrga.record.reader import Record
from cnrga.report import colours
from cnrga.report.labels import ROBUSTNESS_CHECKS
from cnrga.report.pdf import cells, latex, plotting
from cnrga.report.pdf.output import Output


def render(record: Record, out: Output) -> None:
    found = rankings(record)
    if found.keys() != ROBUSTNESS_CHECKS.keys():
        return
    leaders = {name for ranking in found.values() for name in ranking.leaders}
    out.finding("led", is_ever_led(found))
    out.finding("leader_changes", len(leaders) > 1)
    out.finding("shifted.nearest", has_best_place(found, "shifted"))
    out.value("shifted.place", found["shifted"].place)
    out.value("runs", runs_of(record, "robust-shifted")["run"].nunique())
    out.finding("available", True)
    out.table("ranks", _table(found))
    out.figure("ranks", _figure(found))


def _table(found: dict[str, CheckedRanking]) -> str:
    rows = []
    for check, ranking in found.items():
        ours, means = ranking.intervals.to_dict("index")[PROPOSED], ranking.means
        ranks = [latex.bold(f"{means[name]:.2f}", name in ranking.leaders) for name in NAMES]
        interval = f"[{ours['low']:.1f}, {ours['high']:.1f}]"
        before = f"{ranking.unchanged.means[PROPOSED]:.2f}"
        about_ours = [ranks[0], interval, latex.percent(ours["leads"]), before]
        rows.append([ROBUSTNESS_CHECKS[check], str(len(ranking.table)), *about_ours, *ranks[1:]])
    ours_heads, others = ["rank", "interval", "leads", "before"], list(NAMES.values())[1:]
    head = latex.grouped(["", "functions"], {NAMES[PROPOSED]: ours_heads}, others)
    return latex.tabular("l" + "r" * (len(NAMES) + 4), head, rows)


def _figure(found: dict[str, CheckedRanking]) -> Figure:
    fig = plotting.figure(1.65)
    ax = fig.subplots()
    for row, ranking in enumerate(found.values()):
        ours = ranking.intervals.to_dict("index")[PROPOSED]
        ax.hlines(row, ours["low"], ours["high"], colours.of(PROPOSED), linewidth=0.7)
        for place, name in enumerate(NAMES):
            height = row + 0.06 * place * (-1) ** place  # Equal ranks stay visible.
            size = 5.5 if name == PROPOSED else 3.5
            marker, colour = plotting.MARKERS[name], colours.of(name)
            ax.plot(ranking.means[name], height, marker=marker, color=colour, markersize=size)
    ax.set_yticks(range(len(found)), [ROBUSTNESS_CHECKS[check] for check in found])
    ax.set(xlabel="mean rank; lower is better", ylim=(len(found) - 0.4, -0.6))
    ax.grid(axis="x")
    cells.legend(fig, NAMES, lines=False)
    return fig
