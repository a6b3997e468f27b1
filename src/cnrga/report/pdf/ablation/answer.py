"""A question's answer as plain text, for the terminal."""

import math
from collections.abc import Iterable, Mapping

from cnrga.analysis.ablation.effects import Effect
from cnrga.analysis.ablation.panel import Comparison, Panel


def plain(
    question: str, runs: Panel, comparisons: Mapping[str, Comparison], labels: Iterable[str]
) -> str:
    main, named = runs.main, dict(zip(labels, comparisons.values(), strict=True))
    width = max(map(len, named))
    lines = [
        question,
        "Error divided by [95% interval over functions]; "
        f"{main.runs} runs on {' '.join(main.functions)}",
        *(f"  {label:{width}}  {_effect(each.main.overall)}" for label, each in named.items()),
    ]
    return "\n".join(lines) + "\n\n"


def _effect(effect: Effect) -> str:
    ends = effect.general
    value, low, high = (f"{10**x:.3g}" for x in (effect.value, ends.low, ends.high))
    interval = "[-]" if math.isnan(ends.low) else f"[{low}, {high}]"
    word = "better" if effect.helps else "worse" if effect.hurts else "not significant"
    if (effect.helps or effect.hurts) and not (effect.helps_in_general or effect.hurts_in_general):
        word += " on these functions, but not in general"
    return f"{value:>8} {interval}  {word}"
