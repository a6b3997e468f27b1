"""What the terminal, the page and the PDF call things."""

from functools import cache
from itertools import pairwise

from cnrga.analysis import readings
from cnrga.analysis.robustness import Choice
from cnrga.published.results import FUNCTIONS, FURTHER_FUNCTIONS, GAS, NAMES, ORIGINAL, PROPOSED
from cnrga.questions.variants import CNRGA, RP_OGF, VARIANTS
from cnrga.support.names import named
from cnrga.terms import CONTROL

ALGORITHMS = NAMES | {CNRGA: NAMES[ORIGINAL], RP_OGF: NAMES[PROPOSED], CONTROL: "uniform sampling"}
# The groups of printed means that have a count of their own.
GROUPS = {
    "all": "all of 2010",
    **{name: NAMES[name] for name in GAS},
    "baselines": "the five baselines",
    "fitted": "in view of a choice",
    "held_out": "held out",
    "later": "published in 2011",
}
# Why a printed mean is not reproduced.
CAUSES = {
    readings.NOISE: "Another function",
    readings.SAMPLING_ERROR: "Sampling error",
    readings.SETTING: "Another setting",
    readings.UNEXPLAINED: "Unexplained",
    readings.AUTHORS_FUNCTION: "The authors' function gives it",
    readings.INFERRED_SETTINGS: "The inferred settings give it",
    readings.MISSED_IN_AS_RUN: "Missed in as-run too",
    readings.UNTRIED: "No other setting was tried",
}
STUDIES = {
    "as-written": "the functions that the paper lists and the settings that it states",
    "as-run": "the authors' own test functions and settings fitted to the published means",
    "fair": "the authors' own test functions and the settings that the paper states",
}
_CHOICES = {
    "centre": "medians for means",
    "optimum": "shifted optima",
    "pairing": "{} parents",
    "variant": "every child mutates",
    "repair": "{} at the bounds",
    "selection": "(100+100) selection",
}
_FORECASTS = {
    "inferred": "inferred settings",
    "stated": "stated settings",
    "fitted": "stated, times a factor",
    "median": "median of the others' means",
    CONTROL: "uniform sampling",
    "printed": "{}'s published means",
    "runs": "the inferred {}",
    "rescaled": "{} of the error at D = 40",
}
VARIANT_GROUPS = {
    "factorial": "Re-partitioning, one-gene-flip and mutating always, each on and off",
    "chronological": "A new tree in each generation, but no shuffle",
    "treeless": "One-gene-flip without the archive",
    "steps": "Other mutation operators, without and with the archive",
    "listed": "The same operators on what the paper lists, in place of the authors' code",
    "further": "The same operators on the functions of 2011, which had no part in their design",
    "sampling": "No search",
}


@cache
def algorithm_id(text: str) -> str:
    """One of the paper's algorithms, or the control, by any of its names."""
    aliases = {printed: name for name, printed in NAMES.items()} | {name: name for name in VARIANTS}
    return named(
        text, [*NAMES, CONTROL], "algorithm", aliases | {CNRGA: ORIGINAL, RP_OGF: PROPOSED}
    )


def choice(of: Choice) -> str:
    words = _CHOICES.get(of.setting, f"{of.setting} {{}}").format(of.value)
    return f"{NAMES[of.algorithm]}: {words}" if of.algorithm else words


def forecast(name: str) -> str:
    kind, _, which = name.partition(":")
    return _FORECASTS[kind].format(NAMES.get(which, which))


def heading(source: str) -> str:
    return f"{source} against Chow and Yuen (2010)"


def counted(number: int, noun: str) -> str:
    """1 run, 2 runs."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def span(functions: set[str]) -> str:
    """f1, f3-f5."""
    stretches: list[list[str]] = []
    for before, name in pairwise(("", *FUNCTIONS, *FURTHER_FUNCTIONS)):
        if name in functions and before in functions:
            stretches[-1][1:] = [name]
        elif name in functions:
            stretches.append([name])
    return ", ".join("-".join(stretch) for stretch in stretches)
