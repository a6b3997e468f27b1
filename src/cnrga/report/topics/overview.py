"""The three findings in one picture, for the README."""

from functools import partial

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from cnrga.analysis.findings import Findings
from cnrga.analysis.trap import FIXED, OF_AUTHORS
from cnrga.published.results import BASELINES, FUNCTIONS, GAS, NAMES, PLANAR
from cnrga.questions.variants import RP_OGF
from cnrga.report import colours, plotting
from cnrga.report.plotting import Picture
from cnrga.report.topics.trap_figures import error_axes


def overview(findings: Findings) -> Picture:
    return Picture(partial(_draw, findings), 2.1, width=7.5)


def _draw(findings: Findings, fig: Figure) -> None:
    for ax, draw in zip(fig.subplots(1, 3), (_means, _trap, _ranks), strict=True):
        draw(findings, ax)


def _means(findings: Findings, ax: Axes) -> None:
    fair, fitted = findings.studies["fair"], findings.studies["as-run"]
    counts = {
        "the two GAs in dimension 40": fair.count(fair.select(GAS, set(FUNCTIONS) - set(PLANAR))),
        "the two GAs in dimension 2": fair.count(fair.select(GAS, PLANAR)),
        "baselines, stated settings": fair.count(fair.select(BASELINES)),
        "baselines, fitted settings": fitted.count(fitted.select(BASELINES)),
    }
    for row, count in enumerate(counts.values()):
        parts = {
            colours.PALE: count.judged,
            colours.SKY: count.reproduced,
            colours.BLUE: count.matches,
        }
        for colour, part in parts.items():
            ax.barh(row, 100 * part / count.judged, 0.6, color=colour)
        ax.text(102, row, f"{count.reproduced} of {count.judged}", va="center")
    plotting.name_rows(ax, counts, width=15)
    ax.set(title="Published means reproduced\non the authors' functions", xlim=(0, 135))
    ax.set(xticks=[0, 50, 100], xlabel="% within a factor of two\n(dark: and sampling error)")


def _trap(findings: Findings, ax: Axes) -> None:
    marks = findings.record.marks[findings.record.marks["study"] == OF_AUTHORS]
    curves = {
        FIXED: ("with a fixed tree", colours.SKY),
        RP_OGF: ("with re-partitioning", colours.VERMILION),
    }
    for name, (label, colour) in curves.items():
        errors = marks[marks["algorithm"] == name].groupby("evaluations")["error"]
        ax.plot(errors.median(), color=colour, label=label)
    error_axes(ax, "One-gene-flip on the sphere,\nmedian run")
    ax.legend()


def _ranks(findings: Findings, ax: Axes) -> None:
    means = findings.standings["fair"].ranking.means.sort_values(kind="stable")
    bars = ax.barh(range(len(means)), means, 0.6, color=list(map(colours.of, means.index)))
    ax.bar_label(bars, fmt="{:.2f}", padding=2)
    plotting.name_rows(ax, (NAMES[name] for name in means.index))
    ax.set(title="Stated settings, on the\nauthors' functions", xlim=(0, len(means)))
    ax.set_xlabel("mean rank (lower is better)")
