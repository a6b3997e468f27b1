"""What a cell ran: its function, its settings and their origin, and the command to repeat it."""

import json
from functools import cache
from typing import Any, NamedTuple

from cnrga.functions import SCALABLE, SUITES, get_problem
from cnrga.functions.problem import Problem
from cnrga.published.results import RUNS
from cnrga.record.layout import Place
from cnrga.report.html.cells import CellView
from cnrga.study.config import load
from cnrga.study.design import Config, Entry, chosen_reading, design
from cnrga.support.callables import defaults_of
from cnrga.terms import scope

# A record may name any callable, and none other is loaded.
OURS = ("cnrga.baselines.", "cnrga.ga.")


class Setting(NamedTuple):
    name: str
    value: Any
    stated: Any  # It differs from the value if that is inferred.


def settings_of(cell: CellView, config: Config) -> list[Setting]:
    facts = cell.facts
    definition = config["algorithms"][facts["algorithm"]]
    defaults = (
        defaults_of(definition["callable"]) if definition["callable"].startswith(OURS) else {}
    )
    sizes = {name: facts[name] for name in ("population", "budget")}
    values = sizes | defaults | json.loads(facts["settings"])
    stated = config["sizes"][scope(facts["dimension"])] | defaults | definition.get("settings", {})
    inferred = reading_of(cell, config).get("settings", {})
    if "CMAES" in definition["callable"]:
        del values["population"]  # It has a rule of its own.
    return [
        Setting(name, value, stated.get(name) if name in inferred else value)
        for name, value in values.items()
    ]


def reading_of(cell: CellView, config: Config) -> dict[str, Any]:
    study, _, algorithm = cell.place
    return chosen_reading(config, study, algorithm, cell.facts["dimension"])


@cache
def versions_of(function: str, dimension: int) -> dict[str, Problem]:
    """The function in each suite. A user's own has none."""
    size = dimension if function in SCALABLE else None
    suites = (suite for suite, functions in SUITES.items() if function in functions)
    return {suite: get_problem(function, suite, size) for suite in suites}


def command_of(cell: CellView, same_runs: bool = True) -> str | None:
    """None for a cell that the project's own config does not have."""
    if cell.place not in _shipped()[1]:
        return None
    study, function, algorithm = cell.place
    command = f"cnrga run --study {study} --algorithm {algorithm} --function {function}"
    if same_runs and cell.facts["runs"] != RUNS:
        command += f" --runs {cell.facts['runs']}"
    return command


def is_as_shipped(cell: CellView, config: Config) -> bool:
    """Whether the command gives this build's runs."""
    shipped, entries = _shipped()
    entry, facts = entries[cell.place], cell.facts
    ours = entry.cell.population, entry.cell.budget, entry.cell.settings, entry.problem.dimension
    theirs = facts["population"], facts["budget"], json.loads(facts["settings"]), facts["dimension"]
    named = config["algorithms"][entry.algorithm]["callable"] == entry.cell.algorithm
    function = entry.cell.function["suite"], entry.problem.title
    same_function = function == (facts["suite"], facts["function_label"])
    return bool(ours == theirs and named and same_function and config["seed"] == shipped["seed"])


@cache
def _shipped() -> tuple[Config, dict[Place, Entry]]:
    config = load()
    return config, {entry.place: entry for entry in design(config)}
