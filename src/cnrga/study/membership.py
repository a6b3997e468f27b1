"""Which functions and algorithms a study has."""

from typing import Any

from cnrga.functions import SUITES

Config = dict[str, Any]

PAPER_STUDIES = ("as-written", "as-run", "fair")


def functions_of(config: Config, study: str) -> list[str]:
    plan = config["studies"][study]
    own, suite = _joining(config, "problems", study), SUITES[plan["suite"]]
    listed = plan.get("subsets", {}).get(config["preset"]) or plan.get("functions", suite)
    usual = list(dict.fromkeys([*listed, *own]))
    # A narrowing may name any function of the suite, also one outside a side study's subset.
    return [name for name in config.get("functions", usual) if name in (*usual, *suite)]


def algorithms_of(config: Config, study: str) -> list[str]:
    listed = config["studies"][study]["algorithms"]
    return list(dict.fromkeys([*listed, *_joining(config, "algorithms", study)]))


def studies_joined(config: Config, section: str) -> dict[str, list[str]]:
    """For each of the "problems" or "algorithms", the studies that it joins without being listed.

    One that names no study, and that no study lists, joins the paper's three.
    """
    plans = config["studies"].values()
    if section == "algorithms":
        listed = {name for plan in plans for name in plan["algorithms"]}
    else:  # A user's function may have the name of a further one, which does not place it.
        others = (plan for plan in plans if plan["suite"] != "further")
        listed = {name for plan in others for name in plan.get("functions", [])}
    return {
        name: list(definition.get("studies", () if name in listed else PAPER_STUDIES))
        for name, definition in config.get(section, {}).items()
    }


def _joining(config: Config, section: str, study: str) -> list[str]:
    return [name for name, joined in studies_joined(config, section).items() if study in joined]
