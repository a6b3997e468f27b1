"""The names of the GA's variants, such as reshuffled-gene-always, and their three switches."""

from collections.abc import Collection
from itertools import combinations

# Each switch's part of a variant's name: off, as in cNrGA, and on, as in cNrGA/RP/OGF.
SWITCHES = {
    "reshuffling": ("incremental", "reshuffled"),
    "ogf": ("box", "gene"),
    "trigger": ("revisit", "always"),
}
CHANGES = {
    "reshuffling": "re-partitioning",
    "ogf": "one-gene-flip",
    "trigger": "mutating every child",
}
BOTH = "reshuffling", "ogf"  # The two changes that the paper names.
TREELESS = "whole-gene-always"


def variant(on: Collection[str]) -> str:
    """The variant in which exactly these switches are on."""
    return "-".join(levels[switch in on] for switch, levels in SWITCHES.items())


def subsets(switches: Collection[str]) -> list[tuple[str, ...]]:
    return [each for size in range(len(switches) + 1) for each in combinations(switches, size)]


VARIANTS = tuple(variant(on) for on in subsets(SWITCHES))
CNRGA, RP_OGF = VARIANTS[0], VARIANTS[-1]
