"""The figures behind the errata, and the printed baselines beside uniform random sampling."""

from cnrga.analysis import errata
from cnrga.analysis.findings import Findings
from cnrga.published import claimed
from cnrga.published.results import FUNCTIONS, NAMES
from cnrga.report.pdf import cells, latex
from cnrga.report.pdf.output import Output


def render(findings: Findings, out: Output) -> None:
    _control(findings, out)
    levels = errata.recomputed_levels()
    odd = [
        f"{NAMES[row['algorithm']]} on {latex.function(row['function'])} has "
        rf"{cells.as_printed(row['confidence'])}\% where we get "
        rf"{cells.as_printed(row['recomputed'])}\%"
        for _, row in levels[~levels["follows"]].iterrows()
    ]
    out.value("errata.levels.follow", levels["follows"].sum())
    out.value("errata.levels.odd", "; ".join(odd))
    out.finding("errata.levels", odd, len(levels))

    wins = sum(claimed.WINS_BY_CONFIDENCE.values())
    out.finding("errata.wins", wins != len(FUNCTIONS), wins)

    bold = errata.misplaced_bold()
    out.value("errata.bold.extra", cells.named(bold[bold["bold"]]))
    out.value("errata.bold.missing", cells.named(bold[~bold["bold"]]))
    out.finding("errata.bold", len(bold))

    fourth, fifth = (errata.least_rank_sum(worst) for worst in (4, claimed.PROPOSED_WORST_RANK))
    for name, total in {"fourth": fourth, "fifth": fifth}.items():
        out.value(f"errata.rank.{name}", f"{total}/{len(FUNCTIONS)} = {total / len(FUNCTIONS):.3f}")
    out.finding("errata.rank", errata.mean_rank_is_impossible())

    swarms, rest = errata.deviation_slopes()
    out.value("errata.slope.swarms", f"{swarms:.2f}")
    out.value("errata.slope.rest", f"{rest:.2f}")
    out.finding("errata.roots", errata.swarms_print_roots())


def _control(findings: Findings, out: Output) -> None:
    compared = errata.against_control(findings.studies["fair"].runs)
    rows = [
        [
            latex.function(str(function)),
            latex.number(group["control"].iloc[0], 4),
            *map(latex.bold, group["mean_text"].map(cells.as_printed), group["worse"]),
        ]
        for function, group in compared.groupby("function", sort=False)
    ]
    names = [NAMES[name] for name in compared["algorithm"].unique()]
    out.table("control", latex.tabular("lr" + "r" * len(names), [["", "random", *names]], rows))
    out.finding("control.worse", compared["worse"].any(), compared["worse"].sum())
