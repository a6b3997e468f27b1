"""What the article concludes from several counts or studies together."""

from typing import NamedTuple

from cnrga.analysis.claims import COUNT_TOLERANCE
from cnrga.analysis.counts import Count
from cnrga.analysis.findings import Findings
from cnrga.analysis.study_findings import StudyFindings
from cnrga.published.results import BASELINES, FUNCTIONS, GAS, NAMES, ORIGINAL, PLANAR, TABLES


class BaselineMisses(NamedTuple):
    missed: int
    better: int  # Of those, how many of our means are lower than printed.

    @property
    def are_mostly_better(self) -> bool:
        return self.better > 2 / 3 * self.missed


def baseline_misses(study: StudyFindings) -> BaselineMisses:
    missed = study.select(BASELINES).query("not reproduced")
    return BaselineMisses(len(missed), int((missed["mean"] < missed["printed_mean"]).sum()))


def gas_on_last_functions(study: StudyFindings) -> Count:
    """On f15 to f19, where the two suites differ most."""
    return study.count(study.select(GAS, TABLES[4]))


def suite_helps(findings: Findings) -> bool:
    written, fair = (gas_on_last_functions(findings.studies[s]) for s in ("as-written", "fair"))
    return fair.reproduced > written.reproduced


def with_40_variables(study: StudyFindings, algorithm: str) -> Count:
    return study.count(study.select([algorithm], set(FUNCTIONS) - set(PLANAR)))


def proposed_matches_less(study: StudyFindings) -> bool:
    proposed, original = (with_40_variables(study, name).matches for name in GAS)
    return original - proposed > COUNT_TOLERANCE


def is_reproduced_worst(study: StudyFindings, algorithm: str) -> bool:
    reproduced = {name: study.select([name])["reproduced"].sum() for name in NAMES}
    return bool(reproduced.pop(algorithm) < min(reproduced.values()))


def never_ranks_best(findings: Findings) -> bool:
    return all(standing.ranking.place > 1 for standing in findings.standings.values())


def is_ever_outranked(findings: Findings) -> bool:
    return any(standing.friedman.outranks_proposed for standing in findings.standings.values())


def duel_is_the_same(findings: Findings) -> bool:
    """Whether all studies count the same wins, ties and losses against cNrGA."""
    return len({standing.duel(ORIGINAL) for standing in findings.standings.values()}) == 1


def duel_is_mostly_won(findings: Findings) -> bool:
    duels = (standing.duel(ORIGINAL) for standing in findings.standings.values())
    return all(duel.is_won_on_most_but_not_all for duel in duels)
