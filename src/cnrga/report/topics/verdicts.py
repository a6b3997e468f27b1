"""Do we get the printed numbers? The counts, the printed deviations, and the errata."""

from collections.abc import Mapping
from functools import partial

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from cnrga.analysis import archive, errata
from cnrga.analysis.findings import Findings
from cnrga.analysis.headlines import headlines
from cnrga.analysis.verdicts import MATCHES, factors, tally
from cnrga.published import claimed
from cnrga.published.results import FUNCTIONS, GAS, NAMES, PLANAR, SWARMS
from cnrga.record.layout import PLACE
from cnrga.record.reader import Record
from cnrga.report import colours, gains, labels, latex, plotting
from cnrga.report.answer import Answer, require_runs
from cnrga.report.output import Output
from cnrga.report.plotting import Picture
from cnrga.support.names import listing
from cnrga.terms import STATED_STUDIES

WIDEST = 1e4  # Larger factors are drawn at the edge.
WAYS = {
    "as-written": "following the paper's text",
    "fair": "with the test functions of the authors' code",
    "as-run": "and with settings that we infer",
}


def of_printed_means(record: Record) -> Answer:
    findings = Findings(record)
    counts = {name: own["all"] for name, own in findings.counts.items() if own["all"].judged}
    cells = {name: findings.studies[name].select() for name in WAYS if name in counts}
    reproduced = [f"{counts[name].reproduced} {WAYS[name].removeprefix('and ')}" for name in cells]
    judged = counts[next(iter(require_runs(cells)))].judged
    table = pd.DataFrame(
        {"study": name, **tally(own), "reproduced": counts[name].reproduced}
        | {"by chance": counts[name].by_chance.mean}
        for name, own in cells.items()
    )
    caption = (
        "Each mark is one printed mean, placed by our mean error over the printed one. The grey "
        "band is a factor of two, and filled marks are reproduced."
    )
    return Answer(
        f"Of {judged} printed means, we reproduce {listing(reproduced)}",
        [f"The study {name} has {labels.STUDIES[name]}." for name in cells],
        table,
        "A mean is close if our error is within a factor of two of the printed one, and matches if "
        "sampling error can also explain the gap, which takes 30 runs. Both count as reproduced. "
        "By chance is the count of a wrong algorithm, on average.",
        Picture(partial(_draw_errors, cells), 0.65 + 0.22 * len(NAMES), caption),
        pd.concat(cells.values())[[*PLACE, "mean", "printed_mean", "ratio", "verdict"]],
    )


def _draw_errors(studies: Mapping[str, pd.DataFrame], fig: Figure) -> None:
    axes = fig.subplots(1, len(studies), sharex=True, sharey=True, squeeze=False)[0]
    for ax, (title, cells) in zip(axes, studies.items(), strict=True):
        ax.axvspan(0.5, 2, color=colours.GREY, alpha=0.25, linewidth=0)
        for row, name in enumerate(NAMES):
            own = cells[cells["algorithm"] == name]
            heights = row + np.linspace(-0.35, 0.35, len(own) + 2)[1:-1]
            faces = [colours.of(name) if passed else "white" for passed in own["reproduced"]]
            places = factors(own).clip(1 / WIDEST, WIDEST)
            ax.scatter(places, heights, 10, faces, edgecolors=colours.of(name), linewidths=0.6)
        ax.set(
            xscale="log", xlim=(0.5 / WIDEST, 2 * WIDEST), xlabel="our error over the printed one"
        )
        ax.set_title(f"{title}: {cells['reproduced'].sum()} of {len(cells)}")
        ax.set_xticks([1e-4, 1e-2, 1, 1e2, 1e4], ["≤10⁻⁴", "0.01", "1", "100", "≥10⁴"])
        ax.minorticks_off()
        plotting.name_rows(ax, NAMES.values())


def write(record: Record, out: Output) -> None:
    findings = Findings(record)
    failed = (f"{statement}." for statement, holds in headlines(record).items() if not holds)
    out.value("failed", latex.escape(" ".join(failed)))
    out.figure("errors", of_printed_means(record).picture)
    out.figure("overview", Picture(partial(_draw_overview, findings, record), 1.9))
    out.table("groups", _groups(findings))
    out.table("deviations", _deviations(findings))
    _write_counts(findings, out)
    for settings in ("stated", "inferred"):
        for measure in ("sd", "ratio"):
            judged, passed, chance = findings.deviation_score("de", measure, settings)
            out.value(f"de.{measure}.{settings}", passed)
            if settings == "inferred":
                out.values(f"de.{measure}", {"judged": judged, "chance": latex.fixed(chance)})
    for name in GAS:
        judged, passed, _ = findings.deviation_score(name, "sd", "stated")
        out.value(f"{name}.sd", f"{passed} of {judged}")
    _write_errata(findings, out)


def _write_counts(findings: Findings, out: Output) -> None:
    out.value("judged", findings.counts["fair"]["all"].judged)
    for name in WAYS:
        count = findings.counts[name]["all"]
        out.value(name, count.reproduced)
        out.value(f"{name}.chance", latex.fixed(count.by_chance.mean))
    fair = findings.studies["fair"]
    for name in STATED_STUDIES:
        out.value(f"{name}.gas", findings.studies[name].select(GAS)["reproduced"].sum())
    out.value("gas", len(fair.select(GAS)))
    for name in GAS:
        high = fair.select([name], set(FUNCTIONS) - set(PLANAR))
        out.value(f"{name}.matches", f"{(high['verdict'] == MATCHES).sum()} of {len(high)}")
    baselines = findings.counts["fair"]["baselines"]
    out.value("baselines", f"{baselines.reproduced} of {baselines.judged}")
    out.value("baselines.chance", latex.fixed(baselines.by_chance.mean))
    for name in ("de", *SWARMS):
        out.values(name, dict(zip(("lower", "higher"), fair.misses([name]), strict=True)))


def _draw_overview(findings: Findings, record: Record, fig: Figure) -> None:
    """For the README."""
    ax, right = fig.subplots(1, 2)
    for row, study in enumerate(WAYS):
        found = findings.counts[study]["all"]
        ax.barh(row, found.judged, 0.6, color=colours.PALE)
        bars = ax.barh(row, found.reproduced, 0.6, color=colours.BLUE)
        ax.bar_label(bars, [f"{found.reproduced} of {found.judged}"], padding=3)
        ax.plot([found.by_chance.mean] * 2, [row - 0.3, row + 0.3], color="white")
    plotting.name_rows(ax, WAYS.values(), width=22)
    ax.set_xlabel("within a factor of two\n(white line: by chance)")
    ax.set_title("How many printed results do we get again?", loc="right")

    sets, ax = archive.on_sets(record), right
    names = {"further": "later functions of the authors", "bbob": "the BBOB functions"}
    for row, key in enumerate(names):
        rival = sets[key].comparisons[archive.BREEDER]
        effect, colour = rival.overall, colours.VERMILION
        ax.plot([10**effect.low, 10**effect.high], [row, row], color=colour)
        ax.plot(10**effect.value, row, "o", color=colour, markersize=5)
        words = f"mean {gains.factor(effect.value)}, median {gains.factor(rival.median)}"
        ax.text(10**effect.value, row - 0.14, words, ha="center")
    ax.axvline(1, color=colours.BLACK, linewidth=0.7)
    ax.set(xscale="log", xlabel="it divides the error by\n(line: 95% interval)")
    plotting.plain_ticks(ax.xaxis)
    plotting.name_rows(ax, names.values(), width=16)
    ax.set_title("How does a mutation of 1993 do, with no archive?", loc="right")


def _groups(findings: Findings) -> str:
    rows = []
    for group, title in labels.GROUPS.items():
        counts = [findings.counts[study][group] for study in WAYS]
        cells = [title, str(counts[0].judged)]
        for count in counts:
            mean, best, random, _ = count.by_chance
            chance = latex.fixed(mean, 1), latex.fixed(best), latex.fixed(random)
            cells += latex.bold(str(count.reproduced)), *chance
        rows.append(cells)
    columns = ["ours", "chance", "swap", "random"]
    head = latex.grouped(["", "means"], {latex.study(study): columns for study in WAYS})
    return latex.tabular("lr" + r"@{\qquad}rrrr" * len(WAYS), head, rows)


def _deviations(findings: Findings) -> str:
    def row(label: str, name: str, squared: bool = False) -> list[str]:
        cells = [label]
        for measure in ("sd", "ratio"):
            _, stated, _ = findings.deviation_score(name, measure, "stated", squared)
            judged, inferred, chance = findings.deviation_score(name, measure, "inferred", squared)
            cells += str(judged), str(stated), str(inferred), latex.fixed(chance, 1)
        return cells

    rows = [row(label, name) for name, label in NAMES.items()]
    rows += [row(f"{NAMES[name]}, squared", name, squared=True) for name in SWARMS]
    columns = ["judged", "stated", "inferred", "by chance"]
    groups = dict.fromkeys(["deviation", "deviation over mean error"], columns)
    return latex.tabular(r"lrrrr@{\qquad}rrrr", latex.grouped([""], groups), rows)


def _write_errata(findings: Findings, out: Output) -> None:
    control = errata.against_control(findings.studies["fair"].runs)
    out.value("worse_than_sampling", _named(control[control["worse"]]))
    levels = errata.recomputed_levels()
    odd = (
        f"{NAMES[row['algorithm']]} on {latex.function(row['function'])} has "
        rf"{latex.as_printed(row['confidence'])}\% where we get "
        rf"{latex.as_printed(row['recomputed'])}\%"
        for row in levels[~levels["follows"]].to_dict("records")
    )
    out.values("levels", {"all": len(levels), "follow": levels["follows"].sum()})
    out.value("levels.odd", "; ".join(odd))
    out.value("wins", sum(claimed.WINS_BY_CONFIDENCE.values()))
    bold = errata.misplaced_bold()
    out.values(
        "bold", {"extra": _named(bold[bold["bold"]]), "missing": _named(bold[~bold["bold"]])}
    )
    for name, worst in {"fourth": 4, "fifth": claimed.PROPOSED_WORST_RANK}.items():
        total = errata.least_rank_sum(worst)
        out.value(f"rank.{name}", f"{total}/{len(FUNCTIONS)} = {total / len(FUNCTIONS):.3f}")
    swarms, rest = errata.deviation_slopes()
    out.values("slope", {"swarms": f"{swarms:.2f}", "rest": f"{rest:.2f}"})


def _named(cells: pd.DataFrame) -> str:
    """Printed cells in a sentence: DE on f11 and f12; ODE on f14."""
    groups = cells.groupby("algorithm", sort=False)["function"]
    return "; ".join(f"{NAMES[str(name)]} on {latex.functions(group)}" for name, group in groups)
