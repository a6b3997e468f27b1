"""The inferred settings: what they reproduce, what they predict, and what they miss."""

from collections.abc import Collection, Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from cnrga.analysis import prediction, readings
from cnrga.analysis.prediction import READING, TOLERANCES, UNSEEN, Prediction
from cnrga.analysis.readings import CHOOSING, HELD_OUT, STATED
from cnrga.analysis.verdicts import MATCHES
from cnrga.published.results import CMA_ES, HELD_OUT_DIMENSION, NAMES
from cnrga.record.reader import Record
from cnrga.report import colours, labels, latex, plotting
from cnrga.report.answer import Answer, require_runs
from cnrga.report.labels import counted
from cnrga.report.output import Output
from cnrga.report.plotting import Picture
from cnrga.support.names import listing
from cnrga.terms import HIGH, PLANE

DRAWN_TOLERANCES = np.union1d(np.geomspace(1, 4, 21), TOLERANCES)
SCOPES = {HIGH: "$D = 40$", PLANE: "$D = 2$"}
BLOCKS = {
    HIGH: ("$D = 40$", (CHOOSING, HELD_OUT)),
    PLANE: ("$D = 2$", (PLANE,)),
}
DE_VARIANTS = {
    "fair": "the stated settings",
    "probe-rate": "crossover rate 0.05",
    "probe-swap": "and no forced variable",
    "as-run": "and the other inferred settings",
}
WIDEST_COMPARISON = 7  # functions


def of_readings(record: Record) -> Answer:
    scores = require_runs(readings.scores(record))
    counts = scores.groupby("algorithm", sort=False).agg(
        printed=("role", "size"), stated=("stated", "sum"), inferred=("inferred", "sum")
    )
    headings = ["published means", "stated settings", "inferred settings"]
    table = counts.rename(index=NAMES).set_axis(headings, axis=1)
    printed, stated, inferred = table.sum()
    held_out = readings.score(scores, HELD_OUT)
    conclusion = (
        f"The inferred settings reproduce {inferred} of {printed} published means, and the stated "
        f"ones {stated}"
    )
    sentences = [
        "Both ran on the authors' functions.",
        f"Of the {held_out.judged} means that had no part in choosing the settings, they reproduce "
        f"{held_out.inferred} and {held_out.stated}.",
    ]
    note = (
        "A mean counts if our error is within a factor of two of the published one. Those of "
        "2011 for 40 variables are included."
    )
    return Answer(
        conclusion,
        sentences,
        table.reset_index(),
        note,
        Picture(partial(plotting.bars, table=table, unit="means"), 2.6, note),
        details=readings.candidates(record).drop(columns="cells"),
    )


def of_prediction(record: Record) -> Answer:
    further, smaller = prediction.on_further(record), prediction.with_fewer_variables(record)
    main = require_runs(further or smaller)
    algorithms = UNSEEN if further else main.algorithms
    wide, narrow = (main.score(algorithms, tolerance) for tolerance in TOLERANCES)
    conclusion = (
        f"The inferred settings give {wide.reading} of {wide.means} held-out means, and the best "
        f"rival forecasts {wide.rival}"
    )
    sentences = [
        f"That is within a factor of 2. Within 1.25 they give {narrow.reading} and {narrow.rival}.",
        "These sums are without CMA-ES. Algorithms whose settings beat their best rival at both "
        f"tolerances: {listing(NAMES[name] for name in main.confirmed)}."
        if further
        else "Without functions=, they are also tested on held-out functions.",
    ]
    places = {"f20 to f34": further, f"f1 to f19 with {HELD_OUT_DIMENSION} variables": smaller}
    rows = []
    for place, found in places.items():
        for name in found.algorithms if found else ():
            rows.append({"on": place, "algorithm": NAMES[name]} | _hits(found, name))
    about = (
        "A later article has means that had no part in the inferred settings. The "
        "rival forecasts are the stated settings, also rescaled; uniform sampling; and the other "
        f"algorithms' means. Each of ours is from {counted(main.cells['runs'].min(), 'run')}."
    )
    return Answer(
        conclusion,
        sentences,
        pd.DataFrame(rows),
        f"{about} The column reading has the inferred settings. The counts are within a factor of "
        "2, and the last two within 1.25.",
        Picture(partial(_draw_prediction, main), 2.6, about),
        main.forecasts.assign(printed=main.cells["printed_mean"]).reset_index(),
    )


def _hits(found: Prediction | None, algorithm: str) -> dict[str, int]:
    wide, narrow = (require_runs(found).score([algorithm], each) for each in TOLERANCES)
    return wide._asdict() | {"reading at 1.25": narrow.reading, "rival at 1.25": narrow.rival}


def _draw_prediction(found: Prediction, fig: Figure) -> None:
    counts = [found.counts(tolerance) for tolerance in DRAWN_TOLERANCES]
    axes = plotting.panels(fig, len(found.algorithms), 3)
    for ax, name in zip(axes, found.algorithms, strict=True):
        own = pd.DataFrame([each.loc[name] for each in counts], DRAWN_TOLERANCES)
        _draw_hits(ax, own, found.score([name], TOLERANCES[0]).means)
        ax.set(title=NAMES[name], xlabel="within a factor of", ylabel="means given")
    plotting.legend(fig)


def _draw_hits(ax: Axes, counts: pd.DataFrame, means: int) -> None:
    """`counts` has a row for each tolerance, and a column for each forecast."""
    ax.plot(counts["stated"], color=colours.SKY, linewidth=2.6, label="the stated settings")
    best = counts.drop(columns=READING).max(axis=1)
    ax.plot(best, color=colours.BLACK, linewidth=0.9, label="the best rival")
    ax.plot(counts[READING], color=colours.VERMILION, linewidth=1.8, label="the inferred settings")
    ax.set(xscale="log", xlim=(1, 4), ylim=(0, 1.04 * means), yticks=[0, means // 2, means])
    ax.set_xticks(ticks := [1, *sorted(TOLERANCES), 4], [f"{tick:g}" for tick in ticks])
    ax.minorticks_off()
    ax.grid()


def write(record: Record, out: Output) -> None:
    _write_scores(record, out)
    _write_candidates(record, out)
    _write_de(record, out)
    further = require_runs(prediction.on_further(record))
    for key, algorithms in {"unseen": UNSEEN, "de": ["de"]}.items():
        out.values(key, further.score(algorithms, TOLERANCES[0])._asdict())
    out.value("de.p", latex.pvalue(further.p("de", TOLERANCES[0])))
    out.value("confirmed", listing(NAMES[name] for name in further.confirmed))
    out.table("prediction", _prediction_table(further))


def _write_de(record: Record, out: Output) -> None:
    """From the stated DE to the inferred one, a setting at a time."""
    rows = []
    for study, label in DE_VARIANTS.items():
        cells = readings.judged(record, study).query("algorithm == 'de'")
        roles = pd.Series([readings.role(record.config, f, "de") for f in cells["function"]])
        by_role = cells["reproduced"].groupby(roles.to_numpy())
        counts = [by_role.get_group(role) for role in (CHOOSING, HELD_OUT, PLANE)]
        counts += cells["reproduced"], cells["verdict"] == MATCHES
        rows.append([label, *(f"{passed.sum()} of {len(passed)}" for passed in counts)])
        if study in ("fair", "probe-swap"):
            out.value(f"de.{study}", rows[-1][-2])
    groups = {"within a factor of two": ["$f_1$--$f_7$", "other, $D = 40$", "$D = 2$", "all"]}
    groups["and within"] = ["sampling error"]
    out.table("de", latex.tabular("lrrrrr", latex.grouped(["DE with"], groups), rows))


def _prediction_table(found: Prediction) -> str:
    rows = []
    for name in (*UNSEEN, CMA_ES):
        cells = [NAMES[name], str(found.score([name], TOLERANCES[0]).means)]
        for tolerance in TOLERANCES:
            score, rival = found.score([name], tolerance), found.best_rival(name, tolerance)
            cells += map(str, (score.reading, score.stated, score.rival))
            cells += latex.escape(labels.forecast(rival)), latex.pvalue(found.p(name, tolerance))
        rows.append(cells)
    columns = ["inferred", "stated", latex.span("best rival", 2, "l"), "$p$"]
    groups = {f"within a factor of {tolerance:g}": columns for tolerance in TOLERANCES}
    return latex.tabular(
        "lr" + r"rrr@{\quad}L{2.3cm}r" * 2, latex.grouped(["", "means"], groups), rows
    )


def _write_scores(record: Record, out: Output) -> None:
    scores = readings.scores(record)

    def counts(roles: Sequence[str], names: Collection[str]) -> list[str]:
        found = (readings.score(scores, role, names) for role in roles)
        return [str(count) if score.judged else "" for score in found for count in score]

    body: list[latex.Row] = []
    for scope, (title, roles) in BLOCKS.items():
        body += latex.heading(title, 8)
        for name, label in NAMES.items():
            body.append([label, _choice(record, name, scope), *counts(roles, [name])])
        body.append([latex.bold("all"), "", *map(latex.bold, counts(roles, NAMES))])
    columns = ["means", "stated", "inferred"]
    groups = dict.fromkeys(["used to choose", "held out"], columns)
    head = latex.grouped(["", "inferred settings"], groups)
    out.table("scores", latex.tabular("llrrrrrr", head, body[1:]))


def _choice(record: Record, algorithm: str, scope: str) -> str:
    comparison = readings.comparison_of(record, algorithm, scope)
    if comparison["inferred"] == STATED:
        return "as stated"
    return latex.escape(comparison["candidates"][comparison["inferred"]]["label"])


def _write_candidates(record: Record, out: Output) -> None:
    compared = readings.candidates(record)
    width = max([WIDEST_COMPARISON, *map(len, compared["cells"])])
    rows: list[latex.Row] = []
    for (algorithm, scope), group in compared.groupby(["algorithm", "scope"], sort=False):
        functions = [cell["function"] for cell in group["cells"].iloc[0]]
        padding = [""] * (width - len(functions))
        title = [_place(str(algorithm), str(scope)), *map(latex.function, functions)]
        # \\* keeps a comparison on one page.
        rows += [r"\addlinespace", " & ".join([rf"\emph{{{title[0]}}}", *title[1:]]) + r" \\*"]
        for _, row in group.iterrows():
            label = latex.bold(latex.escape(row["label"]), row["inferred"])
            totals = [str(row["reproduced"]), latex.number(row["typical"], 2, compact=True)]
            rows.append(
                " & ".join([label, *map(_ratio, row["cells"]), *padding, *totals]) + r" \\*"
            )
        rows[-1] = str(rows[-1]).removesuffix("*")
    head = [["candidate setting", latex.span("ours over published", width), "reprod.", "typical"]]
    columns = "L{6.2cm}" + "r" * (width + 2)
    out.table("candidates", latex.longtable(columns, head, rows[1:], "tab:candidates"))
    out.value("rejected", (~compared["inferred"].astype(bool)).sum())
    overtaken = readings.overtaken(compared)
    out.value("overtaken", listing(_place(*place) for place in overtaken))


def _place(algorithm: str, scope: str) -> str:
    return f"{NAMES[algorithm]} at {SCOPES[scope]}"


def _ratio(cell: Mapping[str, Any]) -> str:
    """A ratio means nothing if the printed error is too small to show, or if ours is negative."""
    if cell["printed_as_optimum"] or cell["below_optimum"]:
        text = r"$\checkmark$" if cell["reproduced"] else r"$\times$"
    elif cell["at_optimum"]:
        text = "0"
    else:
        text = latex.number(cell["ratio"], 2 if 0.01 <= cell["ratio"] < 1e5 else 1, compact=True)
    return text if cell["reproduced"] else rf"\textcolor{{gray}}{{{text}}}"
