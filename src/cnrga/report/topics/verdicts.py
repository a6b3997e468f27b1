"""Do we get the printed numbers? The counts, the printed deviations, and the errata."""

from collections.abc import Mapping
from functools import partial

import pandas as pd
from matplotlib.figure import Figure

from cnrga.analysis import errata
from cnrga.analysis.counts import Count
from cnrga.analysis.findings import Findings
from cnrga.analysis.headlines import headlines
from cnrga.analysis.summaries import by_function
from cnrga.analysis.verdicts import tally
from cnrga.published import claimed
from cnrga.published.results import (
    BASELINES,
    FUNCTIONS,
    GAS,
    NAMES,
    ORIGINAL,
    PLANAR,
    PROPOSED,
    SWARMS,
)
from cnrga.record.layout import PLACE, Row
from cnrga.record.reader import Record
from cnrga.report import labels, latex, plotting
from cnrga.report.answer import Answer, require_runs
from cnrga.report.output import Output
from cnrga.report.paper_tables import MARKS
from cnrga.report.plotting import Picture
from cnrga.report.topics.overview import overview
from cnrga.support import numbers
from cnrga.support.names import listing
from cnrga.terms import STATED_STUDIES

OF_YAO = FUNCTIONS[:14]  # The others differ altogether between the two suites.
HIGH_DIMENSIONAL = set(FUNCTIONS) - set(PLANAR)
WAYS = {
    "as-written": "with the listed functions",
    "fair": "with the functions of the authors' code",
    "as-run": "with fitted settings too",
}
FILLS = {
    "matches": "#4DBFA0",
    "close": "#BFE8DC",
    "missed, ours is better": "#CFE0F3",
    "missed, ours is worse": "#F6CDB0",
}


def of_printed_means(record: Record) -> Answer:
    findings = Findings(record)
    counts = {name: own["all"] for name, own in findings.counts.items() if own["all"].judged}
    cells = {name: findings.studies[name].select() for name in WAYS if name in counts}
    reproduced = [f"{counts[name].reproduced} {WAYS[name]}" for name in cells]
    judged = counts[next(iter(require_runs(cells)))].judged
    table = pd.DataFrame(
        {"study": name, **tally(own), "reproduced": counts[name].reproduced}
        | {"by chance": counts[name].by_chance.mean}
        for name, own in cells.items()
    )
    caption = (
        "Our mean error over the published one. Green is within a factor of two, and dark green "
        "also within sampling error. A dash marks a published mean at or below the optimum."
    )
    return Answer(
        f"Of {judged} published means, we reproduce {listing(reproduced)}",
        [f"The study {name} has {labels.STUDIES[name]}." for name in cells],
        table,
        "A mean is close if our error is within a factor of two of the published one, and matches "
        "if sampling error can also explain the gap, which takes 30 runs. Both count as "
        "reproduced. By chance is the average count with the runs of a mismatched algorithm.",
        Picture(partial(_draw_errors, cells), 0.3 + 1.15 * len(cells), caption),
        pd.concat(cells.values())[[*PLACE, "mean", "printed_mean", "ratio", "verdict"]],
    )


def _draw_errors(studies: Mapping[str, pd.DataFrame], fig: Figure) -> None:
    axes = fig.subplots(len(studies), squeeze=False)[:, 0]
    for ax, (study, cells) in zip(axes, studies.items(), strict=True):
        records = cells.to_dict("records")
        cells = cells.assign(text=list(map(_ratio, records)), fill=list(map(_fill, records)))
        functions = [name for name in FUNCTIONS if name in set(cells["function"])]
        texts, fills = (
            by_function(cells, column).reindex(index=functions, columns=list(NAMES)).T
            for column in ("text", "fill")
        )
        plotting.grid(
            ax, texts.fillna("").rename(index=NAMES), fills.fillna("white").to_numpy().tolist()
        )
        counts = f"{cells['reproduced'].sum()} of {len(cells)}"
        ax.set_title(f"{study}, {WAYS[study]}: {counts}", loc="left", weight="bold")
    for label, fill in FILLS.items():
        axes[0].plot([], [], "s", color=fill, markersize=7, label=label)
    plotting.legend(fig)


def _ratio(cell: Row) -> str:
    if cell["impossible"] or cell["printed_as_optimum"]:
        return "–"
    if cell["below_optimum"] or cell["ratio"] < 0.01:
        return "<0.01"
    return numbers.significant(cell["ratio"], 2) if cell["ratio"] < 1000 else ">1000"


def _fill(cell: Row) -> str:
    if cell["reproduced"]:
        return FILLS[cell["verdict"]]
    return FILLS[f"missed, ours is {'better' if cell['mean'] < cell['printed_mean'] else 'worse'}"]


def write(record: Record, out: Output) -> None:
    findings = Findings(record)
    failed = (f"{statement}." for statement, holds in headlines(record).items() if not holds)
    out.value("failed", latex.escape(" ".join(failed)))
    out.figure("errors", of_printed_means(record).picture)
    out.figure("overview", overview(findings))
    out.table("gas", _gas(findings))
    out.table("groups", _groups(findings))
    out.table("deviations", _deviations(findings))
    _write_counts(findings, out)
    for settings in ("stated", "inferred"):
        judged, passed, _ = findings.deviation_score("de", "sd", settings)
        out.value(f"de.sd.{settings}", f"{passed} of {judged}")
    _write_errata(findings, out)


def _write_counts(findings: Findings, out: Output) -> None:
    def write(key: str, count: Count) -> None:
        out.value(key, f"{count.reproduced} of {count.judged}")

    for name in WAYS:
        count = findings.counts[name]["all"]
        out.values(name, {"reproduced": count.reproduced, "matches": count.matches})
        out.value(f"{name}.chance", latex.fixed(count.by_chance.mean))
    out.value("judged", count.judged)
    for name in STATED_STUDIES:
        study = findings.studies[name]
        write(f"{name}.yao", study.count(study.select(functions=OF_YAO)))
    listed, fair = (findings.studies[name] for name in STATED_STUDIES)
    out.value(
        "coincidences", listed.select(functions=set(FUNCTIONS) - set(OF_YAO))["reproduced"].sum()
    )
    write("gas", gas := fair.count(fair.select(GAS, HIGH_DIMENSIONAL)))
    out.values("gas", {"matches": gas.matches, "chance": latex.fixed(gas.by_chance.mean)})
    write("gas.plane", fair.count(fair.select(GAS, PLANAR)))
    for name in GAS:
        own = fair.count(fair.select([name], HIGH_DIMENSIONAL))
        out.value(f"{name}.matches", f"{own.matches} of {own.judged}")
    write("baselines", baselines := findings.counts["fair"]["baselines"])
    out.value("baselines.chance", latex.fixed(baselines.by_chance.mean))
    write("baselines.high", fair.count(fair.select(BASELINES, HIGH_DIMENSIONAL)))
    write("ode.high", fair.count(fair.select(["ode"], HIGH_DIMENSIONAL)))
    for name in ("de", *SWARMS):
        lower, higher = fair.misses([name])
        out.value(f"{name}.lower", f"{lower} of {lower + higher}")


def _gas(findings: Findings) -> str:
    """Their published means with 40 variables, beside ours on the authors' functions."""
    rows: dict[str, list[str]] = {}
    for name in (PROPOSED, ORIGINAL):
        for cell in findings.studies["fair"].select([name], HIGH_DIMENSIONAL).to_dict("records"):
            ours = latex.mean(cell["mean"], cell["sd"])
            ratio = f"{latex.number(cell['ratio'], 2)} ${MARKS[cell['verdict']]}$"
            row = rows.setdefault(cell["function"], [latex.function(cell["function"])])
            row += latex.as_printed(cell["mean_text"]), ours, ratio
    groups = {NAMES[name]: ["published", "ours", "error ratio"] for name in (PROPOSED, ORIGINAL)}
    ordered = (rows[name] for name in FUNCTIONS if name in rows)
    return latex.tabular(r"lrrr@{\qquad}rrr", latex.grouped([""], groups), ordered)


def _groups(findings: Findings) -> str:
    rows = []
    for group, title in labels.GROUPS.items():
        counts = [findings.counts[study][group] for study in WAYS]
        cells = [title, str(counts[0].judged)]
        for count in counts:
            mean, best, random, _ = count.by_chance
            chance = latex.fixed(mean, 1), latex.fixed(best), latex.fixed(random)
            cells += latex.bold(str(count.reproduced)), str(count.matches), *chance
        rows.append(cells)
    columns = ["ours", r"$\checkmark$", "chance", "swap", "random"]
    head = latex.grouped(["", "means"], {latex.study(study): columns for study in WAYS})
    return latex.tabular("lr" + r"@{\quad}rrrrr" * len(WAYS), head, rows)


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
