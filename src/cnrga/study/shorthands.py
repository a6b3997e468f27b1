"""The config's short forms, spelled out as algorithms, studies and questions.

They are `solver`, `sweep`, and `compare` with its `study`, `dimension` and `budget`.
"""

import re
from collections.abc import Collection
from typing import Any

from cnrga.functions import BBOB, SCALABLE, SUITES, get_problem
from cnrga.study.design import Config, algorithms_of, functions_of, studies_joined

SOLVER = "cnrga.study.solver:Solver"
EVALUATIONS_PER_VARIABLE = 1000  # The paper's, with 40 variables.


def spell_out(config: Config, shipped: Config) -> None:
    """Changes `config`, whose names are checked. `shipped` is the project's own."""
    _solvers(config)
    _comparison(config)
    own = [name for name in config["questions"] if name not in shipped["questions"]]
    _sweeps(config, own, shipped["algorithms"])
    for name in own:
        _join_studies(config, config["questions"][name])


def _solvers(config: Config) -> None:
    """`solver: NAME` is short for the algorithm that calls it."""
    for name, definition in config["algorithms"].items():
        if ("solver" in definition) == ("callable" in definition):
            raise ValueError(f"algorithms.{name} needs either a callable or a solver")
        if "solver" in definition:
            settings = {"solver": definition.pop("solver"), **definition.get("settings", {})}
            definition |= {"callable": SOLVER, "settings": settings}


def _comparison(config: Config) -> None:
    """`compare=A,B` is short for a question, with studies of its own unless it has the paper's."""
    has_bbob = any(name in BBOB for name in config.get("functions", []))
    if "compare" not in config:
        options = [key for key in ("study", "dimension", "budget") if key in config]
        if options or has_bbob:
            option = options[0] if options else "functions=bbob"
            raise ValueError(f"{option} is an option of the target compare: it needs compare=A,B")
        return
    study = config.get("study", "fair")
    studies = [study]
    if has_bbob or "dimension" in config or "budget" in config:
        resized = {
            f"{study}-d{dimension}" if dimension else f"{study}-compared": dimension
            for dimension in config.get("dimension", [None])
        }
        config["studies"] |= {name: _resized(config, study, d) for name, d in resized.items()}
        studies = list(resized)
    config["questions"]["compare"] = {"studies": dict.fromkeys(studies, config["compare"])}


def _resized(config: Config, study: str, dimension: int | None) -> Config:
    plan = {key: value for key, value in config["studies"][study].items() if key != "subsets"}
    suite, problems = plan["suite"], config.get("problems", {})
    known = [*SUITES[suite], *problems, *BBOB]
    functions = [name for name in config.get("functions", []) if name in known]
    if "functions" not in config:
        functions = functions_of(config, study)
    if dimension:
        fitting = [name for name in problems if problems[name]["dimension"] == dimension]
        if "functions" not in config:
            functions = [name for name in functions if name in (*SCALABLE, *fitting)]
        if not functions:
            raise ValueError(f"no function of the study {study} has a dimension to choose")
        for name in functions:
            if name in SUITES[suite]:
                get_problem(name, suite, dimension)  # Refuses a dimension that it does not have.
            elif name in problems and name not in fitting:
                only = problems[name]["dimension"]
                raise ValueError(f"{name} exists in dimension {only} only, not {dimension}")
        usual = EVALUATIONS_PER_VARIABLE * dimension
        most = config["presets"][config["preset"]].get("max_budget", usual)
        plan |= {"dimension": dimension, "budget": min(usual, most)}
    budget = {"budget": config["budget"]} if "budget" in config else {}
    return plan | {"functions": functions, "algorithms": []} | budget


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
        lists = [config["questions"][question].get("studies", {}) for question in questions]
        if name not in built_in:  # The paper's studies keep their algorithm as it is.
            definition["studies"] = []
            for plan in config["studies"].values():
                plan["algorithms"] = _replaced(plan["algorithms"], name, list(members))
        for studies in lists:
            for study, names in studies.items():
                if names != "all":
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
    """What a user's question names is run in its studies, or refused: nothing is left out."""
    studies = [study for study in question.get("studies", {}) if study != "readings"]
    functions = config.get("functions") or question.get("functions", [])
    for study in studies:
        names = question["studies"][study]
        absent = set() if names == "all" else set(names) - set(algorithms_of(config, study))
        _join(config, "algorithms", absent, study)
        own = config.get("problems", {}).keys() & set(functions)
        _join(config, "problems", own - set(functions_of(config, study)), study)
    present = {name for study in studies for name in functions_of(config, study)}
    for name in functions:
        if studies and name not in present:
            others = [study for study in config["studies"] if name in functions_of(config, study)]
            hint = f". The study {others[0]} has it" if others else ""
            raise ValueError(f"{name} is no function of the study {' or '.join(studies)}{hint}")


def _join(config: Config, section: str, names: set[str], study: str) -> None:
    joined = studies_joined(config, section)
    for name in names:
        config[section][name]["studies"] = [*joined[name], study]
