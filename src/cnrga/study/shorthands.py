"""The config's short forms, spelled out as algorithms, studies and questions.

They are `solver`, `sweep`, `compare` with its `study`, and the built-in questions.
"""

import re
from collections.abc import Collection
from typing import Any

from cnrga.questions import ALL, QUESTIONS
from cnrga.study.design import READINGS, Config, algorithms_of, functions_of, studies_joined
from cnrga.study.resize import resize

SOLVER = "cnrga.study.solver:Solver"


def spell_out(config: Config, shipped: Config) -> None:
    """Changes `config`, whose names are checked. `shipped` is the project's own."""
    _solvers(config, shipped["algorithms"])
    _dimensions(config)
    _comparison(config)
    own = list(config["questions"])
    _sweeps(config, own, shipped["algorithms"])
    for name in own:
        _join_studies(config, config["questions"][name])
    for name, question in QUESTIONS.items():
        config["questions"][name] = {"studies": dict(question.studies)}
    resize(config)


def _solvers(config: Config, built_in: Config) -> None:
    """`solver: NAME` is short for the algorithm that calls it."""
    for name, definition in config["algorithms"].items():
        if "solver" in definition and "callable" in built_in.get(name, ()):
            raise ValueError(f"algorithms.{name}: that name belongs to a built-in algorithm")
        if ("solver" in definition) == ("callable" in definition):
            raise ValueError(f"algorithms.{name} needs either a callable or a solver")
        if "solver" in definition:
            if "solver" in definition.get("settings", {}) | definition.get("sweep", {}):
                raise ValueError(f"algorithms.{name}: give the setting `solver` another name")
            settings = {"solver": definition.pop("solver"), **definition.get("settings", {})}
            definition |= {"callable": SOLVER, "settings": settings}


def _dimensions(config: Config) -> None:
    """A list with a number for each variable states a function's dimension."""
    for entry in config.get("problems", {}).values():
        for key in ("lower", "upper", "optimum_at"):
            if isinstance(entry.get(key), list):
                entry.setdefault("dimension", len(entry[key]))


def _comparison(config: Config) -> None:
    """`compare=A,B` is short for a question."""
    if "compare" in config:
        study = config.get("study", "fair")
        config["questions"]["compare"] = {"studies": {study: config["compare"]}}
    elif "study" in config:
        raise ValueError("study is an option of the target compare: it needs compare=A,B")


def _sweeps(config: Config, questions: list[str], built_in: Collection[str]) -> None:
    """An entry with `sweep: {SETTING: [values]}` is short for one algorithm for each value."""
    algorithms, joined = config["algorithms"], studies_joined(config, "algorithms")
    for name in [name for name in algorithms if "sweep" in algorithms[name]]:
        definition = algorithms[name]
        label = definition.get("label", name)
        [(setting, values)] = definition.pop("sweep").items()
        members = {_member_name(name, value, values): value for value in values}
        if taken := members.keys() & algorithms.keys():
            raise ValueError(f"the sweep of {name} needs the name {min(taken)}, which is taken")
        for member, value in members.items():
            algorithms[member] = definition | {
                "label": f"{label} ({setting} {_as_text(value)})",
                "settings": definition.get("settings", {}) | {setting: value},
                "studies": [] if name in built_in else joined[name],
                "swept": {"algorithm": name, "label": label, "setting": setting},
            }
        lists = [config["questions"][question]["studies"] for question in questions]
        if name not in built_in:  # The paper's studies keep their algorithm as it is.
            definition["studies"] = []
            for plan in config["studies"].values():
                plan["algorithms"] = _replaced(plan["algorithms"], name, list(members))
        for studies in lists:
            for study, names in studies.items():
                if names != ALL:
                    studies[study] = _replaced(names, name, list(members))


def _member_name(name: str, value: Any, values: list[Any]) -> str:
    """It also names files, so only a plain value appears in it."""
    is_plain = all(re.fullmatch(r"[\w.-]{1,40}", _as_text(each), re.ASCII) for each in values)
    return f"{name}-{_as_text(value) if is_plain else values.index(value) + 1}"


def _as_text(value: Any) -> str:
    return str(value).lower() if value is None or isinstance(value, bool) else str(value)


def _replaced(names: list[str], old: str, new: list[str]) -> list[str]:
    return [each for name in names for each in (new if name == old else [name])]


def _join_studies(config: Config, question: Config) -> None:
    """A user's question runs the algorithms and functions that it names in each of its studies."""
    functions = config.get("functions") or question.get("functions", [])
    for study, names in question["studies"].items():
        if study != READINGS:
            absent = set() if names == ALL else set(names) - set(algorithms_of(config, study))
            _join(config, "algorithms", absent, study)
            own = config.get("problems", {}).keys() & set(functions)
            _join(config, "problems", own - set(functions_of(config, study)), study)


def _join(config: Config, section: str, names: set[str], study: str) -> None:
    joined = studies_joined(config, section)
    for name in names:
        config[section][name]["studies"] = [*joined[name], study]
