"""Refuse a misspelt setting before any job, by the signature of what would get it."""

from cnrga.study.config import load
from cnrga.study.design import Config, Entry
from cnrga.study.plan import Plan
from cnrga.study.shorthands import SOLVER
from cnrga.support.callables import ANY, keywords_of, load_callable, undisturbed
from cnrga.support.names import require

GA = "cnrga.ga.genetic:GeneticAlgorithm"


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
    from cnrga.ga.user_operator import ARGUMENTS, settings_named_by  # It loads numba.

    factory, settings = entry.cell.algorithm, entry.cell.settings
    taken = _keywords(factory, 5)
    # These two hand the settings that they do not know to the user's callables.
    if factory == SOLVER:
        taken += _keywords(settings["solver"], 5)
    elif factory == GA:
        for kind in ARGUMENTS:
            taken += settings_named_by(kind, settings[kind]) if settings.get(kind) else []
    if factory in (SOLVER, GA):
        taken.remove(ANY)
    if ANY not in taken:
        require(settings, taken, f"setting of {entry.algorithm.partition('/')[0]}")


def _keywords(callable_name: str, skip: int) -> list[str]:
    return keywords_of(load_callable(callable_name), skip)
