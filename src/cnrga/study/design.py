"""From the config to the cells of every study."""

import json
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any

from cnrga.functions import BBOB, FUNCTIONS, PAPER_DIMENSION, SCALABLE, SUITES
from cnrga.functions.problem import Problem
from cnrga.study.cells import Cell, make_problem
from cnrga.study.code_digest import digest
from cnrga.support.callables import is_users, undisturbed
from cnrga.terms import STUDIES, scope

Config = dict[str, Any]

READINGS = "readings"  # The study of the candidates, which has a section of its own in the config.
FUNCTIONS_OF = {name: [*suite] for name, suite in (SUITES | {"bbob": BBOB}).items()}
_NO_PART_OF_A_PROBLEM = "label", "studies", "data"  # These keys change none of its values.
MOST_GENES = 10**9  # In all the points of one run. The GA's archive would hold 8 GB of them.


def functions_of(config: Config, study: str) -> list[str]:
    plan = config["studies"][study]
    if "of" in plan:  # A resized study has just those that `resize` gave it.
        return list(plan["functions"])
    own, suite = _joining(config, "problems", study), FUNCTIONS_OF[plan["suite"]]
    listed = plan.get("subsets", {}).get(config["preset"]) or plan.get("functions", suite)
    usual = list(dict.fromkeys([*listed, *own]))
    # A narrowing may name any function of the suite, also one outside a side study's subset.
    return [name for name in config.get("functions", usual) if name in (*usual, *suite)]


def scalable_functions(config: Config) -> list[str]:
    """Those that take any number of variables."""
    own = (name for name, entry in config.get("problems", {}).items() if "dimension" not in entry)
    return [*SCALABLE, *BBOB, *own]


def algorithms_of(config: Config, study: str) -> list[str]:
    listed = config["studies"][study]["algorithms"]
    return list(dict.fromkeys([*listed, *_joining(config, "algorithms", study)]))


def original_of(config: Config, study: str) -> str:
    """The study of which this one is a resized copy, or else itself."""
    return str(config["studies"].get(study, {}).get("of", study))


def studies_joined(config: Config, section: str) -> dict[str, list[str]]:
    """For each of the "problems" or "algorithms", the studies that it joins without being listed.

    One that names no study, and that no study lists, joins the paper's three.
    """
    plans = config["studies"].values()
    if section == "algorithms":  # A resized copy counts only in place of its original.
        originals = (plan for plan in plans if plan.get("of") not in config["studies"])
        listed = {name for plan in originals for name in plan["algorithms"]}
    else:  # A user's function may have the name of a further one, which does not place it.
        others = (plan for plan in plans if plan["suite"] != "further" and "of" not in plan)
        listed = {name for plan in others for name in plan.get("functions", [])}
    return {
        name: list(definition.get("studies", () if name in listed else STUDIES))
        for name, definition in config.get(section, {}).items()
    }


def _joining(config: Config, section: str, study: str) -> list[str]:
    return [name for name, joined in studies_joined(config, section).items() if study in joined]


@dataclass(frozen=True)
class Entry:
    """A cell at its place in a study."""

    study: str
    function: str
    algorithm: str
    label: str
    problem: Problem
    cell: Cell
    runs: int
    side: bool  # In a side study, which has fewer runs and no convergence curves.
    data: tuple[str, ...] = ()  # The files that a user's function or algorithm reads.
    marks: tuple[int, ...] = ()  # A record keeps each run's best value after so many evaluations.

    @property
    def place(self) -> tuple[str, str, str]:
        return self.study, self.function, self.algorithm

    @property
    def has_users_code(self) -> bool:
        return any(map(is_users, self.cell.callables))

    @cached_property
    def key(self) -> str:
        """Equal for entries that have the same problem and settings, whatever their names."""
        function = [self.problem.key, *map(self.cell.function.get, ("own", "transform"))]
        return digest(vars(self.cell) | {"function": function})


def design(config: Config) -> list[Entry]:
    """Every cell that the config has."""
    return [each for study in (*config["studies"], READINGS) for each in entries_of(config, study)]


@undisturbed()  # A user's functions are imported here.
def entries_of(config: Config, study: str) -> list[Entry]:
    if study == READINGS:
        return list(_readings(config))
    functions, algorithms = functions_of(config, study), algorithms_of(config, study)
    return [entry(config, study, function, name) for function in functions for name in algorithms]


def entry(
    config: Config, study: str, function: str, algorithm: str, dimension: int | None = None
) -> Entry:
    plan, definition = config["studies"][study], config["algorithms"][algorithm]
    description = _description(config, plan, function, dimension)
    problem = _problem(description)
    reading = chosen_reading(config, study, algorithm, problem.dimension)
    if function in reading.get("listed", ()):
        description["suite"] = "listed"
        problem = _problem(description)
    own = config["problems"][function] if "own" in description else {}
    cell = _cell(config, plan, description, algorithm, reading.get("settings", {}))
    marks = {min(_evaluations(mark, problem), cell.budget) for mark in plan.get("marks", ())}
    if "label" in own:  # The title also names any transform.
        problem = replace(problem, title=problem.title.replace(function, own["label"], 1))
    return Entry(
        study,
        function,
        algorithm,
        label=definition.get("label", algorithm),
        problem=problem,
        cell=cell,
        runs=_runs(config, plan),
        side=plan.get("side", False),
        data=(*own.get("data", ()), *definition.get("data", ())),
        marks=tuple(sorted(marks | {cell.budget})) if marks else (),
    )


def _description(config: Config, plan: Config, function: str, dimension: int | None) -> Config:
    """The arguments of `make_problem` for a function in the study whose entry is `plan`."""
    if "of" in plan or function in scalable_functions(config):  # Otherwise it keeps its own.
        dimension = dimension or plan.get("dimension")
    description = {"name": function, "suite": plan["suite"], "dimension": dimension}
    if function in BBOB:
        description |= {"suite": "bbob", "dimension": dimension or PAPER_DIMENSION}
    elif function not in FUNCTIONS_OF[plan["suite"]]:
        own = config["problems"][function]
        own = {"dimension": dimension or PAPER_DIMENSION} | own
        if dimension not in (None, only := own["dimension"]):
            raise ValueError(f"{function} exists in dimension {only} only, not {dimension}")
        description["own"] = {key: own[key] for key in own if key not in _NO_PART_OF_A_PROBLEM}
    if "transform" in plan:
        description["transform"] = plan["transform"]
    return description


def _problem(description: Config) -> Problem:
    """Many cells share a built-in function, and some of those take milliseconds to make."""
    if "own" in description or is_users(description.get("transform", "cnrga.")):
        return make_problem(**description)
    return _built_in_problem(json.dumps(description))


@lru_cache(maxsize=1000)
def _built_in_problem(description: str) -> Problem:
    return make_problem(**json.loads(description))


def chosen_reading(config: Config, study: str, algorithm: str, dimension: int) -> Config:
    """The config's candidate by which a cell departs from the stated settings, if it does."""
    if config["studies"][study]["settings"] == "stated":
        return {}
    swept = config["algorithms"][algorithm].get("swept")
    comparisons = config.get(READINGS, {}).get(swept["algorithm"] if swept else algorithm, {})
    comparison = comparisons.get(scope(dimension))
    if comparison is None or comparison["inferred"] == "stated":
        return {}
    return dict(comparison["candidates"][comparison["inferred"]])


def _readings(config: Config) -> Iterator[Entry]:
    """Each candidate, on the functions that choose among them."""
    preset = config["presets"][config["preset"]]
    count = None if "functions" in config else preset.get("reading_functions")
    stated = {"label": "as stated", "settings": {}}
    for algorithm, comparisons in config.get(READINGS, {}).items():
        for comparison in comparisons.values():
            candidates = {"stated": stated, **comparison["candidates"]}
            for function in comparison["functions"][:count]:
                if function in config.get("functions", FUNCTIONS):
                    yield from (
                        _reading(config, function, algorithm, *each) for each in candidates.items()
                    )


def _reading(config: Config, function: str, algorithm: str, name: str, reading: Config) -> Entry:
    suite = "listed" if function in reading.get("listed", ()) else "authors"
    plan, description = {"side": True}, {"name": function, "suite": suite, "dimension": None}
    return Entry(
        READINGS,
        function,
        f"{algorithm}/{name}",
        label=reading["label"],
        problem=_problem(description),
        cell=_cell(config, plan, description, algorithm, reading["settings"]),
        runs=_runs(config, plan),
        side=True,
        data=tuple(config["algorithms"][algorithm].get("data", ())),
    )


def _cell(config: Config, plan: Config, function: Config, algorithm: str, reading: Config) -> Cell:
    definition, problem = config["algorithms"][algorithm], _problem(function)
    own = definition.get("settings", {})
    settings = config["sizes"][scope(problem.dimension)] | own | reading
    if swept := definition.get("swept"):  # No reading replaces the value of a sweep.
        settings[swept["setting"]] = own[swept["setting"]]
    population, budget = settings.pop("population"), settings.pop("budget")
    if "budget" in plan and "budget" not in own:
        budget = _evaluations(plan["budget"], problem)
    if not ("of" in plan and "budget" in config):  # No preset caps the option `budget`.
        budget = min(budget, config["presets"][config["preset"]].get("max_budget", budget))
    if max(budget, population) * problem.dimension > MOST_GENES:
        raise ValueError(
            f"{algorithm} on {function['name']} could not finish: {max(budget, population):,} "
            f"points of {problem.dimension} variables are more than {MOST_GENES:.0e} numbers"
        )
    return Cell(function, definition["callable"], settings, population, budget)


def _evaluations(count: int | str, problem: Problem) -> int:
    """A count such as "500D" is for each variable."""
    return int(float(count.rstrip("*dD"))) * problem.dimension if isinstance(count, str) else count


def _runs(config: Config, study: dict[str, Any]) -> int:
    preset = config["presets"][config["preset"]]
    usual = min(preset["side_runs"], preset["runs"]) if study.get("side") else preset["runs"]
    return int(config.get("runs", min(usual, study.get("most_runs", usual))))
