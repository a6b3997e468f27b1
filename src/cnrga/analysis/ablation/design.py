"""The 2x2x2 design as contrasts: weights on the log errors of the eight variants."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from itertools import combinations, permutations
from math import factorial

from cnrga.analysis.ablation.effects import Contrast, step

# Each switch's part of a variant's name: off, as in cNrGA, and on, as in cNrGA/RP/OGF.
SWITCHES = {
    "reshuffling": ("incremental", "reshuffled"),
    "ogf": ("box", "gene"),
    "trigger": ("revisit", "always"),
}


def variant(on: Collection[str]) -> str:
    """The variant in which exactly these switches are on."""
    return "-".join(levels[switch in on] for switch, levels in SWITCHES.items())


def subsets(switches: Collection[str]) -> list[tuple[str, ...]]:
    return [each for size in range(len(switches) + 1) for each in combinations(switches, size)]


VARIANTS = tuple(variant(on) for on in subsets(SWITCHES))
CNRGA, RP_OGF = VARIANTS[0], VARIANTS[-1]
TOTAL = step(CNRGA, RP_OGF)


def contexts(switch: str) -> list[tuple[str, ...]]:
    """The four settings of the other two switches, from both off to both on."""
    return subsets([other for other in SWITCHES if other != switch])


def conditional(switch: str, on: Collection[str]) -> Contrast:
    """The gain from turning `switch` on while those in `on` are on, and the rest off."""
    return step(variant(on), variant({*on, switch}))


def _blend(terms: Iterable[tuple[float, Contrast]]) -> Contrast:
    weights: dict[str, float] = defaultdict(float)
    for factor, contrast in terms:
        for name, weight in contrast.items():
            weights[name] += factor * weight
    return dict(weights)


def difference(first: Contrast, second: Contrast) -> Contrast:
    return _blend([(1.0, first), (-1.0, second)])


def factorial_term(switches: Collection[str]) -> Contrast:
    """A main effect or an interaction, averaged over the settings of the remaining switches.

    An interaction is a plain difference of differences: how much more one switch gains when
    the other is on.
    """
    settings = 2 ** (len(SWITCHES) - len(switches))
    return {
        variant(on): -((-1) ** len(set(switches) - set(on))) / settings for on in subsets(SWITCHES)
    }


def shapley(switch: str, players: Collection[str] = tuple(SWITCHES)) -> Contrast:
    """The switch's gain, averaged over every order of turning the players on."""
    return _blend(
        (1 / factorial(len(players)), conditional(switch, order[: order.index(switch)]))
        for order in permutations(players)
    )
