"""The answer to each question as plain text, which its target prints."""

import math
from collections.abc import Iterable, Mapping

import pandas as pd

from cnrga.analysis import prediction, robustness
from cnrga.analysis.ablation import archive, scale
from cnrga.analysis.ablation.effects import Effect
from cnrga.analysis.ablation.questions import Answer
from cnrga.analysis.study_findings import StudyFindings
from cnrga.published.results import HELD_OUT_DIMENSION, NAMES, PROPOSED
from cnrga.report import labels


def of_comparisons(question: str, answer: Answer, names: Iterable[str]) -> list[str]:
    main, named = answer.runs.main, dict(zip(names, answer.comparisons.values(), strict=True))
    width = max(map(len, named))
    return [
        question,
        "Error divided by [95% interval over functions]; "
        f"{main.runs} runs on {' '.join(main.functions)}",
        *(f"  {name:{width}}  {_effect(each.main.overall)}" for name, each in named.items()),
    ]


def _effect(effect: Effect) -> str:
    ends = effect.general
    value, low, high = (f"{10**x:.3g}" for x in (effect.value, ends.low, ends.high))
    interval = "[-]" if math.isnan(ends.low) else f"[{low}, {high}]"
    word = "better" if effect.helps else "worse" if effect.hurts else "not significant"
    if effect.is_clear and not (effect.helps_in_general or effect.hurts_in_general):
        word += " on these functions, but not in general"
    return f"{value:>8} {interval}  {word}"


def of_archive(answers: Mapping[str, Answer], repeats: pd.DataFrame) -> list[str]:
    lines = []
    for suite, answer in answers.items():
        shown = Answer(answer.runs, {name: answer.comparisons[name] for name in labels.STEPS})
        lines.append(f"Suite {suite}: is the archive needed? {_is_needed(answer)}")
        question, names = "From cNrGA/RP/OGF to each other step:", labels.STEPS.values()
        lines += [*of_comparisons(question, shown, map(", ".join, names)), ""]
    shares = archive.repeat_shares(repeats)
    each = ", ".join(f"{labels.step(name)} {100 * share:.2g}%" for name, share in shares.items())
    return [*lines, f"Mutants that a control draws again because they are not new: {each}."]


def _is_needed(answer: Answer) -> str:
    if archive.winners(answer):
        exceptions = archive.needed_on(answer)
        return f"No, except on {' '.join(exceptions)}." if exceptions else "No."
    return "Yes." if archive.is_needed(answer) else "These runs do not show it."


def of_scale(rows: pd.DataFrame, found: scale.Courses) -> list[str]:
    functions, largest = " ".join(rows["function"].unique()), scale.budgets(rows)[-1]
    lines = [
        "From how many evaluations a variable on does each change clearly help, and keep helping?",
        f"{rows['run'].nunique()} runs on {functions}, up to {largest} a variable",
    ]
    for name, by_dimension in found.items():
        starts = {dimension: scale.pays_from(course) for dimension, course in by_dimension.items()}
        each = "  ".join(f"D = {d}: {start or 'never':<5}" for d, start in starts.items())
        lines.append(f"  {' '.join(labels.SCALE_CONTRASTS[name]):38}{each}".rstrip())
    if ahead := scale.helps_at(found["spread"]):
        sizes = labels.listing(f"{n} a variable at D = {d}" for n, d in ahead)
        lines.append(f"cNrGA/RP/OGF is clearly ahead of spread with {sizes}.")
    return lines


def of_prediction(found: Mapping[str, StudyFindings]) -> list[str]:
    cells = prediction.with_copying(found[prediction.INFERRED].cells)
    lines = [
        f"How many of {len(cells)} means printed for D = {HELD_OUT_DIMENSION} are predicted "
        f"to within a factor of two? ({cells['runs'].min()} runs)"
    ]
    for name, study in reversed(list(found.items())):
        count = study.count(study.cells)
        wrong = f"(a wrong algorithm: {count.by_chance.mean:.1f})"
        lines.append(f"  {labels.PREDICTIONS[name]:18}{count.reproduced:3}  {wrong}")
    return [*lines, f"  Repeating the means printed for D = 40 would give {cells['copied'].sum()}."]


def of_robustness(found: dict[str, robustness.CheckedRanking]) -> list[str]:
    answer = "Yes." if robustness.is_ever_led(found) else "No."
    lines = [f"Does any check give the best mean rank to cNrGA/RP/OGF? {answer}"]
    for check, ranking in found.items():
        ours = f"{ranking.means[PROPOSED]:.2f}, place {ranking.place}"
        first = labels.listing(NAMES[name] for name in ranking.leaders)
        lines.append(
            f"  {labels.ROBUSTNESS_CHECKS[check]:34} {ours}; first is {first} "
            f"with {ranking.means.min():.2f} ({len(ranking.table)} functions)"
        )
    return lines
