"""Why does cNrGA stall, and what is re-partitioning for?"""

import textwrap
from collections.abc import Iterator

import pandas as pd

from cnrga.analysis import trap
from cnrga.analysis.effects import effect, step
from cnrga.analysis.trap import FIXED, HELD_OUT, OF_AUTHORS, Intervention
from cnrga.questions.variants import CNRGA, RP_OGF
from cnrga.record.reader import Record
from cnrga.report import gains, latex
from cnrga.report.answer import WIDTH, Answer, as_text, require_runs
from cnrga.report.labels import counted
from cnrga.report.output import Output
from cnrga.report.topics.trap_figures import picture
from cnrga.support.names import listing

MECHANISM = (
    "cNrGA mutates a child only within its leaf of one growing tree of cuts, and uniform crossover "
    "cannot leave a box. So once the whole population lies in the box of one node, no later point "
    "leaves that box. Re-partitioning builds a new tree from the same points, with other cuts."
)
NOTE = (
    "Each row re-partitions once in a period of so many generations, and is against one-gene-flip "
    "in a fixed tree. The period 1 is cNrGA/RP/OGF. The count of trapped runs pools cNrGA and "
    "one-gene-flip in a fixed tree, on some of the paper's functions and on the held-out ones that "
    "have one known optimum. The held-out functions are from Chow and Yuen (2011), and had no part "
    "in finding the trap."
)
PREDICTION = (
    "The prediction was fixed before the runs. A search has stalled if the fixed tree lowers its "
    "error by under 1% in the last quarter of the budget, which a trapped run need not yet do. "
    "With few runs the test has little power, and details.csv has each function's ratio."
)


def answer(record: Record) -> Answer:
    bounds = record.table("trap_bounds") if record.has("trap_bounds") else None
    found = {study: trap.interventions(record, study) for study in (OF_AUTHORS, HELD_OUT)}
    found = require_runs({study: own for study, own in found.items() if own})
    ends = {study: own[max(own)] for study, own in found.items()}
    conclusion, sentences = "Does re-partitioning free a stalled search", [MECHANISM]
    if bounds is not None and len(states := trap.final_states(bounds)):
        conclusion, bound = _trapped(states), _bound(bounds)
        sentences += [bound] if bound else []
    sentences.append(" ".join(_intervention(study, last) for study, last in ends.items()))
    prediction = _prediction(found.get(HELD_OUT) or found[OF_AUTHORS])
    outcome = _outcome(prediction) if len(prediction) else ""
    sentences += [outcome] if outcome else []
    return Answer(
        conclusion,
        sentences,
        pd.DataFrame(_rows(found)),
        f"{NOTE} {gains.NOTE}",
        picture(record, ends.get(HELD_OUT), outcome),
        _details(found, bounds),
        ending=f"{textwrap.fill(PREDICTION, WIDTH)}\n{as_text(prediction)}"
        if len(prediction)
        else "",
    )


def _outcome(prediction: pd.DataFrame) -> str:
    last = prediction.iloc[-1]
    return (
        "Our prediction, that re-partitioning in every generation helps just where the search has "
        f"stalled, {last['the prediction']} at {last['evaluations']:,} evaluations: it helps "
        "significantly on "
        f"{last['helps where stalled']} such functions, and on {last['helps elsewhere']} others."
    )


def _trapped(states: pd.DataFrame) -> str:
    trapped, functions = int(states["is_trapped"].sum()), states["function"].nunique()
    return (
        f"Without re-partitioning, {trapped} of {len(states)} runs on "
        f"{counted(functions, 'function')} end trapped in a box that lacks the optimum"
    )


def _bound(bounds: pd.DataFrame) -> str:
    marks = sorted(bounds["evaluations"].unique())
    early = marks[max(len(marks) // 3 - 1, 0)]
    shares = trap.foretold(bounds, early).groupby("function", sort=False)["early"]
    if not shares.ngroups:
        return ""
    medians = (f"{share:.0%} on {name}" for name, share in shares.median().items())
    return (
        f"As a share of the error after {marks[-1]:,} evaluations, the least error in the box "
        f"after {early:,} is {listing(medians)}, in the median trapped run."
    )


def _functions(study: str, found: Intervention) -> str:
    names = found.runs.functions
    return (
        f"{len(names)} held-out functions"
        if study == HELD_OUT and len(names) > 3
        else listing(names)
    )


def _intervention(study: str, found: Intervention) -> str:
    effects = (
        f"every {_period(period)} {gains.describe(each)}" for period, each in found.gains.items()
    )
    return f"On {_functions(study, found)}, re-partitioning {'; '.join(effects)}."


def _period(generations: int) -> str:
    return f"{generations} generations" if generations > 1 else "generation"


def _rows(found: dict[str, dict[int, Intervention]]) -> Iterator[dict[str, object]]:
    for study, own in found.items():
        for evaluations in own if study == HELD_OUT else [max(own)]:
            for period, each in own[evaluations].gains.items():
                place = {"on": _functions(study, own[evaluations]), "evaluations": evaluations}
                counts = {"better": len(each.helped), "worse": len(each.harmed)}
                yield place | {"period": period} | gains.figures(each.overall) | counts


def _prediction(judged: dict[int, Intervention]) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "evaluations": evaluations,
            "helps where stalled": f"{len(each.helped(each.stalled))} of {len(each.stalled)}",
            "helps elsewhere": f"{len(each.helped(each.moving))} of {len(each.moving)}",
            "the prediction": "holds" if each.is_as_predicted else "fails",
        }
        for evaluations, each in judged.items()
        if each.progress
    )


def _details(
    found: dict[str, dict[int, Intervention]], bounds: pd.DataFrame | None
) -> pd.DataFrame:
    """A row for each function, budget and period, with what the fixed tree did there."""
    rows = pd.DataFrame(
        {"function": function, "evaluations": evaluations, "period": period}
        | gains.figures(gain)
        | {"progress of the fixed tree": each.progress.get(function)}
        for own in found.values()
        for evaluations, each in own.items()
        for period, compared in each.gains.items()
        for function, gain in compared.by_function.items()
    )
    if bounds is None:
        return rows
    shares = bounds[bounds["variant"] == FIXED].groupby(["function", "evaluations"])["is_trapped"]
    return rows.merge(shares.mean().reset_index(name="share of its runs trapped"), how="left")


def write(record: Record, out: Output) -> None:
    bounds, held_out = record.table("trap_bounds"), trap.interventions(record)
    last, on_sphere = held_out[max(held_out)], trap.interventions(record, OF_AUTHORS)
    out.figure("trap", picture(record, last))
    out.table("intervention", _intervention_table(held_out))
    states = trap.final_states(bounds)
    out.value("all.trapped", f"{states['is_trapped'].sum():.0f} of {len(states)}")
    out.value("all.functions", states["function"].nunique())
    out.value("first", latex.fixed(trap.first_trapped(bounds).median()))
    early, papers_budget, _ = held_out
    cells, exact = trap.by_function(bounds, early), trap.foretold(bounds, early)
    out.table("bounds", _bounds_table(cells))
    out.value("exact.functions", latex.functions(exact["function"].unique()))
    out.value("early.budget", latex.fixed(early))
    tight = (exact["early"] > trap.TIGHT).sum()
    out.value("early.tight", f"{tight} of {states['bound'].count()}")
    for function in ("f1", "f15"):
        shares = cells.xs(function, level="function")["early"].map(latex.percent)
        out.values(f"early.{function}", {"cnrga": shares[CNRGA], "fixed": shares[FIXED]})
    out.values("size", {"runs": last.runs.runs, "budget": latex.fixed(max(held_out))})
    out.value("size.functions", len(last.runs.functions))
    *_, before, longest = on_sphere.values()
    out.value("sphere.before", gains.in_latex(before.gains[1].overall))
    for period in (1, 100):
        out.value(f"sphere.{period}", gains.in_latex(longest.gains[period].overall))
    out.value("geometric", gains.in_latex(held_out[papers_budget].gains[1].overall))
    means = held_out[papers_budget].runs.of_means().gains(step(FIXED, RP_OGF))
    out.value("arithmetic", gains.in_latex(effect(means)))
    out.value("stalled.helped", f"{len(last.helped(last.stalled))} of the {len(last.stalled)}")
    for key, functions in {"stalled": last.stalled, "moving": last.moving}.items():
        uncorrected = sum(effect(row).helps for row in last.on(functions))
        rarely = set(last.gains[100].helped).intersection(functions)
        out.value(f"{key}.ratio", gains.in_latex(effect(last.on(functions))))
        out.value(f"{key}.uncorrected", f"{uncorrected} of the {len(functions)}")
        out.value(f"{key}.helped.100", f"{len(rarely)} of the {len(functions)}")


def _bounds_table(found: pd.DataFrame) -> str:
    def entries(variant: str, function: str) -> list[str]:
        row = found.xs(variant).loc[function].to_dict()
        trapped = f"{row['trapped']:.0f} of {row['runs']:.0f}"
        return [
            trapped,
            latex.fixed(row["first"]),
            *map(latex.percent, (row["early"], row["tightness"])),
        ]

    rows = [
        [latex.function(function), *entries(CNRGA, function), *entries(FIXED, function)]
        for function in found.index.unique("function")
    ]
    columns = ["trapped runs", "first seen", "early bound", "last bound"]
    head = latex.grouped([""], {"cNrGA": columns, "one-gene-flip in a fixed tree": columns})
    return latex.tabular(r"lrrrr@{\qquad}rrrr", head, rows)


def _intervention_table(found: dict[int, Intervention]) -> str:
    rows = []
    for (evaluations, each), predicted in zip(
        found.items(), _prediction(found).to_numpy(), strict=True
    ):
        cells = [latex.fixed(evaluations)]
        for compared in each.gains.values():
            cells.append(gains.marked(compared.overall))
            cells.append(f"{len(compared.helped)}/{len(compared.harmed)}")
        rows.append([*cells, *predicted[1:]])
    groups = {f"every {_period(period)}": ["error ratio", "+/$-$"] for period in each.gains}
    groups["prediction: helps on"] = ["stalled", "others", ""]
    return latex.tabular(
        "r" + "rr" * len(each.gains) + "rrl", latex.grouped(["budget"], groups), rows
    )
