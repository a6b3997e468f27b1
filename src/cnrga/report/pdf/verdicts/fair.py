"""Whether cNrGA/RP/OGF keeps the best mean rank: intervals, Friedman's test, wins and losses."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from cnrga.analysis.ranks import Friedman, friedman, mean_ranks
from cnrga.analysis.significance import ALPHA, comparisons
from cnrga.analysis.summaries import runs_of, studies_of, summarise
from cnrga.published import claimed
from cnrga.published.results import ORIGINAL, PROPOSED
from cnrga.record.reader import Record
from cnrga.report import colours
from cnrga.report.pdf import cells, latex, plotting
from cnrga.report.pdf.output import Output

_OUTCOMES = ("win", "tie", "loss")


@dataclass(frozen=True)
class _Standing:
    ranks: pd.DataFrame
    test: Friedman
    duels: pd.DataFrame

    @property
    def rival(self) -> str:
        """The best of the other algorithms."""
        return str(self.ranks["mean"].drop(PROPOSED).idxmin())

    def tally(self, other: str) -> tuple[int, ...]:
        """The functions that cNrGA/RP/OGF wins, ties and loses."""
        outcomes = self.duels.loc[self.duels["algorithm"] == other, "outcome"]
        return tuple(int((outcomes == outcome).sum()) for outcome in _OUTCOMES)


def render(record: Record, out: Output) -> None:
    labels, standings = cells.labels(record), {}
    for study in studies_of(record):
        runs = runs_of(record, study)
        means = mean_ranks(runs, np.random.default_rng(record.config["seed"]))
        standings[study] = _Standing(means, friedman(summarise(runs)), comparisons(runs))
    algorithms = list(dict.fromkeys(name for s in standings.values() for name in s.ranks.index))
    labels = {name: labels[name] for name in algorithms}
    out.figure("mean-ranks", _figure(standings, labels))
    out.table("friedman", _table(standings, labels))

    contested = all(PROPOSED in s.ranks.index and len(s.ranks) > 1 for s in standings.values())
    out.finding("contested", contested)
    if contested:
        for study, standing in standings.items():
            _findings(out, study, standing, labels)
        _across_studies(out, standings)


def _findings(out: Output, study: str, standing: _Standing, labels: dict[str, str]) -> None:
    means, rival = standing.ranks["mean"], standing.rival
    out.value(f"{study}.rank", f"{means[PROPOSED]:.2f}")
    out.value(f"{study}.place", (means < means[PROPOSED]).sum() + 1)
    out.value(f"{study}.rival", latex.escape(labels[rival]))
    out.value(f"{study}.rival.rank", f"{means[rival]:.2f}")
    out.finding(f"{study}.rival.cma", rival == "cma-es")
    for key, other in {"rival": rival, "duel": ORIGINAL}.items():
        for outcome, count in zip(_OUTCOMES, standing.tally(other), strict=True):
            out.value(f"{study}.{key}.{outcome}", count)


def _across_studies(out: Output, standings: dict[str, _Standing]) -> None:
    def is_best(standing: _Standing) -> bool:
        return bool(standing.ranks["mean"][PROPOSED] <= standing.ranks["mean"][standing.rival])

    def is_beaten(test: Friedman) -> bool:
        ahead = test.middle_ranks.drop(PROPOSED) < test.middle_ranks[PROPOSED]
        return bool(test.p < ALPHA and (ahead & (test.against_proposed < ALPHA)).any())

    out.finding("never_best", not any(map(is_best, standings.values())))
    out.finding("ever_beaten", any(is_beaten(each.test) for each in standings.values()))
    duels = {each.tally(ORIGINAL) for each in standings.values()}
    out.finding("duel.same", len(duels) == 1)
    out.finding("duel.mostly", all(0 < tied + lost < won for won, tied, lost in duels))


def _figure(standings: dict[str, _Standing], labels: dict[str, str]) -> Figure:
    fig = plotting.figure(0.6 + 0.15 * len(labels))
    axes = fig.subplots(1, len(standings), sharex=True, sharey=True, squeeze=False)[0]
    for ax, (study, standing) in zip(axes, standings.items(), strict=True):
        ax.axvline(claimed.MEAN_RANK, color=colours.GREY, linestyle="--", linewidth=0.6)
        for name, rank in standing.ranks.iterrows():
            y, colour = list(labels).index(str(name)), colours.of(str(name))
            ax.hlines(y, rank["low"], rank["high"], colour, linewidth=0.8)
            ax.hlines(y, rank["runs_low"], rank["runs_high"], colour, linewidth=4, alpha=0.5)
            ax.plot(rank["mean"], y, "o", color=colour, markersize=3)
        ax.set(title=study, xlabel="mean rank", xticks=range(1, len(labels) + 1))
        ax.set(xlim=(0.8, len(labels) + 0.2), ylim=(len(labels) - 0.5, -0.5))
        ax.grid(axis="x")
    axes[0].set_yticks(range(len(labels)), [plotting.text(label) for label in labels.values()])
    return fig


def _table(standings: dict[str, _Standing], labels: dict[str, str]) -> str:
    def entry(standing: _Standing, name: str) -> list[str]:
        middle = latex.fixed(standing.test.middle_ranks.get(name, np.nan), 2)
        if name not in standing.test.against_proposed.index:
            return [middle, "", ""]
        tally = "/".join(map(str, standing.tally(name)))
        return [middle, latex.pvalue(standing.test.against_proposed[name]), tally]

    def overall(test: Friedman) -> str:
        return latex.span(
            rf"$\chi^2$ {latex.fixed(test.statistic, 1)}, $p$ {latex.pvalue(test.p)}", 3
        )

    rows: list[latex.Row] = [
        [latex.escape(label)] + [cell for s in standings.values() for cell in entry(s, name)]
        for name, label in labels.items()
    ]
    rows += [r"\midrule", ["Friedman's test", *(overall(s.test) for s in standings.values())]]
    head: list[latex.Row] = [
        ["", *(latex.span(cells.study(study), 3) for study in standings)],
        latex.rules(len(standings), 3),
        ["", *["rank", "$p$", "won/tied/lost"] * len(standings)],
    ]
    return latex.tabular("l" + "rrc" * len(standings), head, rows)
