"""How many printed means each study reproduces."""

import pandas as pd

from cnrga.analysis.claims import COUNT_TOLERANCE
from cnrga.analysis.counts import TITLES, Count, count, groups
from cnrga.analysis.null_model import crossed
from cnrga.analysis.summaries import optima_of, runs_of, studies_of
from cnrga.analysis.verdicts import (
    FEWEST_RUNS,
    VERDICTS,
    record_verdicts,
    tally,
)
from cnrga.published.results import GAS, NAMES, PLANAR, TABLES
from cnrga.record.reader import Record
from cnrga.report.pdf import cells, latex
from cnrga.report.pdf.output import Output


def render(record: Record, out: Output) -> None:
    judged = record_verdicts(record)
    rows, counts = [], {}
    for study in studies_of(record):
        own = judged[judged["study"] == study]
        early, late = own[own["year"] == 2010], own[own["year"] == 2011]
        gas = early["algorithm"].isin(GAS)
        high = early[~early["function"].isin(PLANAR)]
        parts = groups(own, record.config) | {
            "gas": early[gas],
            "last_gas": early[gas & early["function"].isin(TABLES[4])],
            **{f"{name}.high": high[high["algorithm"] == name] for name in GAS},
            **{name: early[early["algorithm"] == name] for name in NAMES},
        }
        pairs = crossed(runs_of(record, study), optima_of(record, study))
        counts[study] = {name: count(group, pairs) for name, group in parts.items()}
        for name, each in counts[study].items():
            cells.define_count(out, f"{study}.{name}", each)
            out.finding(f"{study}.{name}.most", 2 * each.reproduced > each.judged)
            out.finding(f"{study}.{name}.beyond_chance", each.reproduced > each.by_chance.best)
        off = parts["baselines"][~parts["baselines"]["reproduced"]]
        better = (off["mean"] < off["printed_mean"]).sum()
        out.value(f"{study}.baselines.missed", len(off))
        out.value(f"{study}.baselines.better", better)
        out.finding(f"{study}.baselines.better", 3 * better > 2 * len(off))
        tallies = _tally(early, counts[study]["all"]), _tally(late, counts[study]["later"])
        rows.append([cells.study(study), *tallies[0], *tallies[1]])

    head: list[latex.Row] = [
        ["", latex.span("printed in 2010", 6), latex.span("baselines printed in 2011", 6)],
        latex.rules(2, 6),
        ["", *_TALLY_HEAD * 2],
    ]
    out.table("counts", latex.tabular("l" + "r" * 12, head, rows))
    out.table("groups", _groups_table(counts))
    out.finding("enough_runs", (judged["runs"] >= FEWEST_RUNS).all())
    written, fair = counts["as-written"], counts["fair"]
    out.finding("suite_helps", fair["last_gas"].reproduced > written["last_gas"].reproduced)
    rows_of = {name: counts["as-run"][name].reproduced for name in NAMES}
    out.finding("cma_is_worst", rows_of.pop("cma-es") < min(rows_of.values()))
    proposed, original = (fair[f"{name}.high"].matches for name in GAS)
    out.finding("proposed_matches_less", original - proposed > COUNT_TOLERANCE)


_VERDICTS = [verdict.replace("inconclusive", "inconcl.") for verdict in VERDICTS]
_TALLY_HEAD = [*_VERDICTS, "reprod.", "by chance"]


def _tally(judged: pd.DataFrame, total: Count) -> list[str]:
    return [*map(str, tally(judged).values()), *cells.counted(total)[:2]]


def _groups_table(counts: dict[str, dict[str, Count]]) -> str:
    rows = [
        [title, *(cell for each in counts.values() for cell in cells.counted(each[name]))]
        for name, title in TITLES.items()
    ]
    head: list[latex.Row] = [
        ["", *(latex.span(cells.study(study), 4) for study in counts)],
        latex.rules(len(counts), 4),
        ["printed means", *["reprod.", "chance", "swap", "random"] * len(counts)],
    ]
    return latex.tabular("l" + r"@{\quad}rrrr" * len(counts), head, rows)
