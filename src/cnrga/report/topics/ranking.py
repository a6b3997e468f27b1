"""Does cNrGA/RP/OGF rank first? And do our own choices decide that?"""

from functools import partial

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from cnrga.analysis import errata
from cnrga.analysis.findings import Findings
from cnrga.analysis.ranks import (
    Ranking,
    mean_ranks,
    medians_of,
    ranks,
)
from cnrga.analysis.robustness import OPTIMA, TIE, Choices, Contest, contest, leaders_by_runs
from cnrga.analysis.summaries import summarise
from cnrga.published import claimed
from cnrga.published.results import CMA_ES, NAMES, ORIGINAL, PROPOSED
from cnrga.record.reader import Record
from cnrga.report import colours, labels, latex, plotting
from cnrga.report.answer import Answer, require_runs
from cnrga.report.labels import counted
from cnrga.report.output import Output
from cnrga.report.plotting import Picture
from cnrga.report.topics.ranking_tables import of_ranks_and_duels, of_tests
from cnrga.support.names import listing
from cnrga.terms import STATED_STUDIES

LEADERS = NAMES | {TIE: "a tie"}


def of_ranks(record: Record) -> Answer:
    """With any algorithms and functions that the build adds."""
    studies = Findings(record).studies
    tables = {name: ranks(summarise(study.runs)) for name, study in studies.items()}
    tables = require_runs({name: table for name, table in tables.items() if PROPOSED in table})
    known = dict(zip(record.cells["algorithm"], record.cells["algorithm_label"], strict=True))
    names = {str(name): known[name] for table in tables.values() for name in table}
    rankings = {study: Ranking(table) for study, table in tables.items()}
    places = (f"{each.place} of {len(each.means)} in {study}" for study, each in rankings.items())
    leaders = (
        f"In {study} the lead goes to {listing(names[name] for name in each.leaders)}."
        for study, each in rankings.items()
    )
    table = pd.DataFrame({study: each.means for study, each in rankings.items()}).rename(
        index=names
    )
    caption = (
        "Mean ranks with their 95% intervals over the functions; lower is better. The dashed line "
        "is the one that the paper gives for cNrGA/RP/OGF."
    )
    return Answer(
        f"Its place is {listing(places)}",
        list(leaders),
        table.reset_index(names="algorithm"),
        "Each algorithm's mean rank. On each function, the means are ranked at three decimals.",
        Picture(partial(_draw_ranks, tables, names), 0.6 + 0.15 * len(names), caption),
        pd.concat(tables, names=["study"]).reset_index(),
    )


def _draw_ranks(tables: dict[str, pd.DataFrame], names: dict[str, str], fig: Figure) -> None:
    axes = fig.subplots(1, len(tables), sharex=True, sharey=True, squeeze=False)[0]
    for ax, (study, table) in zip(axes, tables.items(), strict=True):
        ax.axvline(claimed.MEAN_RANK, color=colours.GREY, linestyle="--", linewidth=0.6)
        for name, rank in mean_ranks(table).items():
            y, colour = list(names).index(name), colours.of(name)
            ax.plot([rank.low, rank.high], [y, y], color=colour)
            ax.plot(rank.value, y, "o", color=colour)
        ax.set(title=study, xlabel="mean rank", xticks=range(1, len(names) + 1))
        ax.set_xlim(0.8, len(names) + 0.2)
        ax.grid(axis="x")
        plotting.name_rows(ax, names.values())


def of_robustness(record: Record) -> Answer:
    found = require_runs(contest(record))
    table = pd.DataFrame(
        {
            "choice": label,
            "leader": LEADERS[found.leaders[choices]],
            "recurs (%)": round(100 * found.recurrence(choices, found.leaders[choices])),
            f"place of {NAMES[PROPOSED]}": found.place(choices),
        }
        for label, choices in _rows(found).items()
    )
    functions, runs = found.size
    size = f"{counted(runs, 'run')} on {counted(functions, 'function')}"
    usual, firsts = LEADERS[found.leaders[frozenset()]], (table.iloc[1:, -1] == 1).sum()
    conclusion = (
        f"On {counted(functions, 'function')}, {NAMES[PROPOSED]} has place "
        f"{found.place(frozenset())}, and is first with {firsts or 'none'} of our "
        f"{len(table) - 1} other choices"
    )
    sentences = [
        f"With {size} and no change, the leader is {usual}.",
        f"Single choices that change this beyond the noise of the runs: {_decisive(found)}.",
        f"In the {len(found.leaders):,} combinations of choices, the lead goes to {_led(found)}.",
    ]
    caption = (
        f"The study fair, with one choice changed in each row, from {size}. The shares on the "
        "right only measure our list of choices."
    )
    return Answer(
        conclusion,
        sentences,
        table,
        f"From {size}. A leader recurs in that share of the resamples of the runs.",
        Picture(partial(_draw_choices, found), 3.0, caption),
        _combinations(found),
    )


def _combinations(found: Contest) -> pd.DataFrame:
    """The mean ranks under every combination of the choices."""
    names = [" + ".join(sorted(map(labels.choice, each))) or "none" for each in found.mean_ranks]
    table = pd.DataFrame(found.mean_ranks.values(), names, list(NAMES.values()))
    return table.reset_index(names="choices")


def _decisive(found: Contest) -> str:
    return listing(labels.choice(choice) for choice, is_sure in found.changes.items() if is_sure)


def _led(found: Contest) -> str:
    return listing(NAMES[name] for name in NAMES if found.led()[name])


def _rows(found: Contest) -> dict[str, Choices]:
    singles = {labels.choice(choice): frozenset([choice]) for choice in found.choices}
    return {"no change": frozenset()} | singles


def _draw_choices(found: Contest, fig: Figure) -> None:
    alone, combined = fig.subplots(1, 2, width_ratios=[3, 1])
    rows = _rows(found)
    means = pd.DataFrame(
        [found.mean_ranks[each] for each in rows.values()], list(rows), list(NAMES)
    )
    places = means.rank(axis=1, method="min").to_numpy()
    texts = means.map("{:.2f}".format).rename(
        columns=lambda name: NAMES[name].replace("/", "/\n", 1)
    )
    plotting.grid(alone, texts, plotting.shades_of_ranks(places))
    alone.set_title("Mean rank with this choice alone; darker is better")
    for row, choices in enumerate(rows.values()):
        shares = 100 * found.led(choices)
        fills = [colours.of(name) if name != TIE else colours.PALE for name in shares.index]
        names = [LEADERS[name] for name in shares.index]
        combined.barh(row, shares, 0.7, shares.cumsum() - shares, color=fills, label=names)
    plotting.name_rows(combined, [""] * len(rows))
    combined.set(title="All combinations with it", xlabel="who leads (%)", xlim=(0, 100))
    plotting.legend(fig)


def write(record: Record, out: Output) -> None:
    findings = Findings(record)
    fair = findings.studies["fair"]
    found = require_runs(contest(record))
    out.table("contest", of_ranks_and_duels(findings, found))
    out.table("tests", of_tests(findings))
    for study in STATED_STUDIES:
        standing = findings.standings[study]
        duel = standing.duel(ORIGINAL)
        out.value(f"{study}.place", standing.ranking.place)
        first = standing.ranking.chance_of_first(np.random.default_rng(record.config["seed"]))
        out.value(f"{study}.first", latex.percent(first, 1))
        out.values(f"{study}.duel", {"win": duel.win, "loss": duel.loss})
        out.value(f"{study}.medians.place", Ranking(ranks(medians_of(standing.runs))).place)
    out.value("fair.losses", latex.functions(fair.losses))

    as_run = findings.studies["as-run"]
    rankings = {"all": findings.standings["as-run"].ranking} | as_run.other_rankings
    for key, ranking in rankings.items():
        out.value(
            f"as-run.{key}", f"{ranking.means[PROPOSED]:.2f} against {ranking.means[CMA_ES]:.2f}"
        )
    ours, *wrong = errata.recounts(record).values()
    agreeing = [each.agreeing for each in wrong]
    out.values("recount", {"counts": ours.agreeing, "rank": f"{ours.mean_rank:.3f}"})
    out.values("recount", {"least": min(agreeing), "most": max(agreeing)})
    out.value("recount.place", ours.place_with_40_variables)

    usual, runs = found.leaders[frozenset()], found.size[1]
    _, blocks = leaders_by_runs(record, runs)
    out.figure("choices", Picture(partial(_draw_choices, found), 3.0))
    out.values("choices", {"runs": runs, "combinations": latex.fixed(len(found.leaders))})
    out.values(
        "choices", {"leader": LEADERS[usual], "blocks": f"{blocks.count(usual)} of {len(blocks)}"}
    )
    out.values("choices", {"decisive": latex.escape(_decisive(found)), "led": _led(found)})
    out.value("choices.singles", len(found.choices))
    centred, shifted = (dict(zip(NAMES, found.mean_ranks[each], strict=True)) for each in OPTIMA)
    for name in (PROPOSED, "ode"):
        out.value(f"shifted.{name}", f"from {centred[name]:.1f} to {shifted[name]:.1f}")
    peers = [
        NAMES[name] for name in NAMES if name != PROPOSED and shifted[name] == shifted[PROPOSED]
    ]
    shared = f", shared with {listing(peers)}" if peers else ""
    out.value("shifted.place", f"place~{found.place(OPTIMA[1])}{shared}")
