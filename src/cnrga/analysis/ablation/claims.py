"""The parts of claims 6, 8 and 9, each as (statement, holds, deciding figure)."""

from typing import TYPE_CHECKING

import pandas as pd

from cnrga.analysis.ablation.design import conditional, shapley
from cnrga.analysis.ablation.effects import LEVEL, Effect
from cnrga.analysis.ablation.panel import Panel
from cnrga.analysis.ablation.probes import excess, largest_archives, order_effects
from cnrga.analysis.ablation.questions import factorial

if TYPE_CHECKING:
    from cnrga.record.reader import Record

Part = tuple[str, bool, str]
FEWEST_PAIRS = 6  # With fewer, no signed-rank test can reject at 5%.


def evidence(record: "Record") -> dict[int, list[Part]]:
    """The parts by claim. A claim that the record cannot judge is left out."""
    runs = factorial(record)
    order, mechanism = _table(record, "order"), _table(record, "mechanism")
    parts = {6: [] if order is None else order_matters(order)}
    if runs is not None and runs.runs > 1:
        parts[8] = [] if mechanism is None else disrupts_less(mechanism, runs)
        parts[9] = both_contribute(runs)
    return {number: found for number, found in parts.items() if found}


def order_matters(order: pd.DataFrame) -> list[Part]:
    found = order_effects(largest_archives(order))
    return [
        (
            "most regions change with the order",
            found.changed > 0.5,
            f"a shuffle changes {found.changed:.0%} of the regions",
        ),
        (
            "reshuffled regions ignore the stored order",
            found.ignores_stored_order,
            f"effect of the stored order: p = {found.sampler_p:.2g}",
        ),
    ]


def disrupts_less(mechanism: pd.DataFrame, runs: Panel) -> list[Part]:
    """The two mutations in cNrGA's own setting, and in the reshuffled partition."""
    if len(mechanism[["function", "run"]].drop_duplicates()) < FEWEST_PAIRS:
        return []
    partitions = {"incremental": (), "reshuffled": ("reshuffling",)}
    survival = [
        excess(mechanism, "survival", f"{name}-gene-revisit", over=f"{name}-box-revisit")
        for name in partitions
    ]
    if len(measured := [each for each in survival if each is not None]) < len(partitions):
        return []
    gains = runs.overall({name: conditional("ogf", on) for name, on in partitions.items()})
    points = (f"{100 * each.value:+.0f} percentage points{_doubt(each)}" for each in measured)
    both = "{} without, {} with".format
    return [
        (
            "more of its mutants survive, with or without reshuffling",
            all(each.helps for each in measured),
            f"survival {both(*points)}",
        ),
        (
            "it ends at a lower error, with or without reshuffling",
            all(each.helps for each in gains.values()),
            f"error divided by {both(*map(_factor, gains.values()))}",
        ),
    ]


def both_contribute(runs: Panel) -> list[Part]:
    last = runs.overall(
        {
            "RP": conditional("reshuffling", ("ogf", "trigger")),
            "OGF": conditional("ogf", ("reshuffling", "trigger")),
        }
    )
    fair = runs.overall({"RP": shapley("reshuffling"), "OGF": shapley("ogf")})
    return [
        _each_helps("without either, the error grows", "factor when added last", last),
        _each_helps("each has a Shapley value above 1", "Shapley value", fair),
    ]


def _each_helps(statement: str, what: str, found: dict[str, Effect]) -> Part:
    factors = ", ".join(f"{name} {_factor(effect)}" for name, effect in found.items())
    return statement, all(effect.helps for effect in found.values()), f"{what}: {factors}"


def _factor(effect: Effect) -> str:
    factor = 10**effect.value
    return (f"{factor:,.0f}" if factor >= 100 else f"{factor:.3g}") + _doubt(effect)


def _doubt(effect: Effect) -> str:
    if effect.helps or effect.hurts:
        return ""
    return " (not significant)" if effect.p >= LEVEL else " (interval spans no effect)"


def _table(record: "Record", name: str) -> pd.DataFrame | None:
    try:
        return record.table(name)
    except FileNotFoundError:
        return None
