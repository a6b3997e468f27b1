"""Does the archive earn its keep? cNrGA/RP/OGF beside the same GA with other steps."""

from typing import Any

import pandas as pd

from cnrga.analysis.ablation.design import RP_OGF
from cnrga.analysis.ablation.effects import step
from cnrga.analysis.ablation.panel import Comparison, of_study, panel
from cnrga.analysis.ablation.questions import Answer
from cnrga.published.results import TABLES
from cnrga.record.reader import Record

SUITES = {"authors": "archive", "listed": "archive-listed"}
POLYNOMIAL, SCALED, SPREAD = "whole-polynomial-always", "whole-scaled-always", "whole-spread-always"
CONTROLS = POLYNOMIAL, SCALED, SPREAD  # Steps without an archive.
SIDED, SCALED_IN_REGION = "reshuffled-sided-always", "reshuffled-scaled-always"
CANDIDATES = SIDED, SCALED_IN_REGION  # Other steps with the archive.
REGION = "region"  # The same step without and with the archive.
CONTRASTS = {name: step(RP_OGF, name) for name in (*CONTROLS, *CANDIDATES)} | {
    REGION: step(SCALED, SCALED_IN_REGION)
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


def winners(answer: Answer) -> list[str]:
    """The controls that beat cNrGA/RP/OGF, also when the functions are resampled."""
    return [name for name in CONTROLS if answer.comparisons[name].overall.helps_in_general]


def best_control(answers: dict[str, Answer]) -> tuple[str, Comparison] | None:
    """Of the steps without an archive that win in both suites, the one that wins most often."""
    won = [set(winners(answer)) for answer in answers.values()]
    if not won or not (names := sorted(set.intersection(*won))):
        return None
    comparisons = answers["authors"].comparisons
    best = max(names, key=lambda name: len(comparisons[name].helped))
    return best, comparisons[best]


def lead_shrinks(known: Answer, unseen: Answer) -> bool:
    """Whether `scaled` also wins on the unseen functions, but by under half as many decades."""
    before, after = (answer.comparisons[SCALED].overall for answer in (known, unseen))
    return after.helps_in_general and 2 * after.value < before.value


def is_needed(answer: Answer) -> bool:
    return all(answer.comparisons[name].overall.hurts_in_general for name in CONTROLS)


def needed_on(answer: Answer) -> list[str]:
    """The functions on which cNrGA/RP/OGF clearly beats every control."""
    harmed = [answer.comparisons[name].harmed for name in CONTROLS]
    return [name for name in answer.runs.functions if all(name in each for each in harmed)]


def repeat_shares(repeats: pd.DataFrame) -> dict[str, float]:
    """Each control's share of mutants that it drew again because they were not new."""
    sums = repeats.groupby("variant", sort=False)[["repeats", "mutants"]].sum()
    return dict(zip(sums.index, sums["repeats"] / sums["mutants"], strict=True))


def most_repeats(repeats: pd.DataFrame) -> dict[Any, Any]:
    """The row of the run with the largest such `share`."""
    shares = repeats["repeats"] / repeats["mutants"]
    return repeats.assign(share=shares).iloc[int(shares.argmax())].to_dict()
