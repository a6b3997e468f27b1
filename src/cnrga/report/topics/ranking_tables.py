"""The article's two tables on the contest with the stated settings."""

import pandas as pd

from cnrga.analysis.findings import Findings
from cnrga.analysis.ranks import leads, leads_by_test, medians_of, ranks
from cnrga.analysis.robustness import OPTIMA, Contest
from cnrga.analysis.significance import ALPHA
from cnrga.published.results import NAMES, PROPOSED
from cnrga.report import latex
from cnrga.terms import STATED_STUDIES

TESTS = {
    "ratio": "$t$-test of the error ratio",
    "coarse": "the same, if errors below $10^{-3}$ count as equal",
    "sign": "sign test over the functions",
    "means": "mean ranks of the means",
    "medians": "mean ranks of the medians",
}


def of_ranks_and_duels(findings: Findings, found: Contest) -> str:
    """The two studies with the stated settings, and `fair` with centred and shifted optima."""

    def add(means: "pd.Series[float]") -> None:
        for name, row in rows.items():
            row.append(latex.bold(f"{means[name]:.2f}", means[name] == means.min()))

    rows = {name: [label] for name, label in NAMES.items()}
    for study in STATED_STUDIES:
        standing, compared = findings.standings[study], leads(findings.record, study)
        add(standing.ranking.means)
        add(ranks(medians_of(standing.runs)).mean())
        rows[PROPOSED] += "", ""
        for name, each in compared.items():
            duel, effect = standing.duel(name), each.overall
            ratio = latex.bold(latex.number(10**effect.value, 2), effect.is_clear)
            rows[name] += f"{duel.loss}/{duel.win}", ratio
    for choices in OPTIMA:
        add(pd.Series(found.mean_ranks[choices], list(NAMES)))
    columns = ["rank", "by medians", "+/$-$", "ratio"]
    groups = {latex.study(study): columns for study in STATED_STUDIES}
    groups[f"{latex.study('fair')}, {found.size[1]} runs"] = ["rank", "shifted"]
    columns_of_groups = r"lrrrr@{\qquad}rrrr@{\qquad}rr"
    return latex.tabular(columns_of_groups, latex.grouped([""], groups), rows.values())


def of_tests(findings: Findings) -> str:
    """By each test, the algorithm whose lead has the smallest p."""
    rows = {test: [words] for test, words in TESTS.items()}
    for study in STATED_STUDIES:
        for test, found in leads_by_test(findings.record, study).items():
            p, leader = min(((p, name) for name, p in found.items()), default=(1, ""))
            entries = [NAMES[leader], latex.bold(latex.pvalue(p), p < ALPHA)] if p < 1 else None
            rows[test] += entries or ["none", ""]
    groups = {latex.study(study): ["baseline", "$p$"] for study in STATED_STUDIES}
    return latex.tabular(r"llr@{\qquad}lr", latex.grouped(["test"], groups), rows.values())
