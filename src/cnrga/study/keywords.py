"""Refuse a misspelt setting before any job, by the signature of what would get it."""

import inspect

from cnrga.study.config import load
from cnrga.study.design import Config, Entry
from cnrga.study.plan import Plan
from cnrga.study.shorthands import SOLVER
from cnrga.support.callables import load_callable, undisturbed
from cnrga.support.names import require

GA = "cnrga.ga.genetic:GeneticAlgorithm"
ANY = "**"


@undisturbed()
def check_keywords(plan: Plan) -> None:
    """Importing every algorithm would take a second, so it passes over the project's own."""
    changed = changed_algorithms(plan.config)
    for entry in plan.everything.entries:
        if entry.algorithm.partition("/")[0] in changed:
            _check(entry)
    if "name" in plan.config and plan.config["experiments"] != load()["experiments"]:
        for each in plan.measurements:
            require(each.arguments, _keywords(each.callable, 1), f"argument of {each.experiment}")


def changed_algorithms(config: Config) -> set[str]:
    """Those whose entry or readings are not as the project has them."""
    shipped = load() if "name" in config else config

    def definition(of: Config, name: str) -> list[object]:
        return [of[section].get(name) for section in ("algorithms", "readings")]

    return {
        each
        for each in config["algorithms"]
        if definition(config, each) != definition(shipped, each)
    }


def _check(entry: Entry) -> None:
    factory, settings = entry.cell.algorithm, entry.cell.settings
    taken = _keywords(factory, 5)
    # These two hand the settings that they do not know to the user's callable.
    if factory == SOLVER:
        taken += _keywords(settings["solver"], 5)
    elif factory == GA and isinstance(step := settings.get("step"), str):
        taken += _keywords(step, 0 if inspect.isclass(load_callable(step)) else 4)
    if factory in (SOLVER, GA):
        taken.remove(ANY)
    if ANY not in taken:
        require(settings, taken, f"setting of {entry.algorithm.partition('/')[0]}")


def _keywords(callable_name: str, skip: int) -> list[str]:
    """Those that a callable takes after its first `skip` arguments; ANY stands for its `**`."""
    parameters = inspect.signature(load_callable(callable_name)).parameters.values()
    return [
        ANY if each.kind is each.VAR_KEYWORD else each.name
        for place, each in enumerate(parameters)
        if place >= skip or each.kind in (each.KEYWORD_ONLY, each.VAR_KEYWORD)
    ]
