"""Does the archive earn its keep? cNrGA/RP/OGF beside the same GA with other steps."""

import pandas as pd

from cnrga.analysis.ablation.design import RP_OGF
from cnrga.analysis.ablation.effects import step
from cnrga.analysis.ablation.panel import of_study, panel
from cnrga.analysis.ablation.questions import Answer
from cnrga.published.results import TABLES
from cnrga.record.reader import Record

SUITES = {"authors": "archive", "listed": "archive-listed"}
CONTROLS = ("whole-polynomial-always", "whole-scaled-always", "whole-spread-always")
CANDIDATES = ("reshuffled-sided-always", "reshuffled-scaled-always")
REGION = "region"  # The same step without and with the archive.
CONTRASTS = {name: step(RP_OGF, name) for name in (*CONTROLS, *CANDIDATES)} | {
    REGION: step("whole-scaled-always", "reshuffled-scaled-always")
}


def by_suite(record: Record) -> dict[str, Answer]:
    """Each variant's gain over cNrGA/RP/OGF, and REGION. It is empty unless both suites ran."""
    answers = {}
    for suite, study in SUITES.items():
        runs = panel(record, of_study(study, [RP_OGF, *CONTROLS, *CANDIDATES]))
        if runs is None:
            return {}
        answers[suite] = Answer(runs.main, runs.main.compare(CONTRASTS))
    return answers


def unseen(listed: Answer) -> Answer | None:
    """On the listed f15 to f19, which in this form had no part in designing the steps."""
    runs = listed.runs.without(set(listed.runs.functions) - set(TABLES[4]))
    return Answer(runs, runs.compare(CONTRASTS)) if runs.functions else None


def winners(answer: Answer, names: tuple[str, ...]) -> list[str]:
    """Those that beat cNrGA/RP/OGF, also when the functions are resampled."""
    return [name for name in names if answer.comparisons[name].overall.helps_in_general]


def is_needed(answer: Answer) -> bool:
    return all(answer.comparisons[name].overall.hurts_in_general for name in CONTROLS)


def needed_on(answer: Answer) -> list[str]:
    """The functions on which cNrGA/RP/OGF clearly beats every control."""
    harmed = [answer.comparisons[name].harmed for name in CONTROLS]
    return [name for name in answer.runs.functions if all(name in each for each in harmed)]


def repeat_shares(repeats: pd.DataFrame) -> pd.DataFrame:
    """Each control's share of mutants drawn again: over `all` runs, and the `most` in one."""
    sums = repeats.groupby("variant", sort=False)[["repeats", "mutants"]].sum()
    most = (repeats["repeats"] / repeats["mutants"]).groupby(repeats["variant"]).max()
    return pd.DataFrame({"all": sums["repeats"] / sums["mutants"], "most": most})
