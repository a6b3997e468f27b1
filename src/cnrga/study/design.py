"""From the config to the cells of every study."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass, replace
from functools import cached_property
from typing import Any

from cnrga.functions import BBOB, FUNCTIONS, PAPER_DIMENSION, SCALABLE, SUITES
from cnrga.functions.problem import Problem
from cnrga.study.cells import Cell, make_problem
from cnrga.study.code_digest import digest
from cnrga.study.membership import Config, algorithms_of, functions_of
from cnrga.support.callables import undisturbed

MOST_GENES = 10**9  # In all the points of one run. The GA's archive would hold 8 GB of them.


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
    cost: float = 1  # The time of an evaluation, relative to a usual one. It only sizes the jobs.

    @property
    def place(self) -> tuple[str, str, str]:
        return self.study, self.function, self.algorithm

    @property
    def work(self) -> float:
        """The time of all its runs, in usual evaluations."""
        return self.runs * self.cell.budget * self.cost

    @cached_property
    def key(self) -> str:
        """Equal for entries that have the same problem and settings, whatever their names."""
        function = [self.problem.key, *map(self.cell.function.get, ("own", "transform"))]
        return digest(asdict(self.cell) | {"function": function})


def design(config: Config) -> list[Entry]:
    """Every cell that the config asks for."""
    asked = {
        name for each in config.get("questions", {}).values() for name in each.get("studies", ())
    }
    with undisturbed():  # A user's functions are imported here.
        entries = [
            entry(config, study, function, algorithm)
            for study, plan in config["studies"].items()
            if study in asked or not plan.get("optional")
            for function in functions_of(config, study)
            for algorithm in algorithms_of(config, study)
        ]
    return [*entries, *_readings(config)]


def distinct(entries: list[Entry]) -> list[Entry]:
    """An entry for each cell, with all that any of its places asks for."""
    found: dict[str, Entry] = {}
    for entry in entries:
        if (first := found.setdefault(entry.key, entry)) is not entry:
            runs, side = max(first.runs, entry.runs), first.side and entry.side
            data = tuple(dict.fromkeys(first.data + entry.data))
            if (runs, side, data) != (first.runs, first.side, first.data):
                found[entry.key] = replace(first, runs=runs, side=side, data=data)
    return list(found.values())


def needed(config: Config, question: str, entries: list[Entry]) -> list[Entry]:
    """Those of the entries that a question, such as `ablation_ogf`, needs."""
    needs = config["questions"][question]
    functions = config.get("functions", needs.get("functions"))
    return [
        entry
        for entry in entries
        if (wanted := needs.get("studies", {}).get(entry.study))
        and (wanted == "all" or entry.algorithm in wanted)
        and (functions is None or entry.function in functions)
    ]


def entry(
    config: Config, study: str, function: str, algorithm: str, dimension: int | None = None
) -> Entry:
    plan = config["studies"][study]
    description: dict[str, Any] = {"name": function, "suite": plan["suite"], "dimension": dimension}
    if dimension is None and function in SCALABLE:
        description["dimension"] = plan.get("dimension")
    if function in BBOB:
        description |= {"suite": "bbob", "dimension": plan.get("dimension", PAPER_DIMENSION)}
    problems = config.get("problems", {})
    own: Any = {} if function in SUITES[plan["suite"]] else problems.get(function, {})
    if own:
        description["own"] = {k: v for k, v in own.items() if k not in ("label", "studies", "data")}
    if "transform" in plan:
        description["transform"] = plan["transform"]
    problem = make_problem(**description | ({"own": own} if own else {}))
    reading = chosen_reading(config, study, algorithm, problem.dimension)
    if function in reading.get("listed", ()):
        description["suite"] = "listed"
        problem = make_problem(**description)
    cell = _cell(config, description, problem, algorithm, reading.get("settings", {}), plan)
    definition, side = config["algorithms"][algorithm], plan.get("side", False)
    names = study, function, algorithm, definition.get("label", algorithm)
    data = *own.get("data", ()), *definition.get("data", ())
    cost = _cost(config, algorithm, description)
    return Entry(*names, problem, cell, _runs(config, plan), side, data, cost)


def chosen_reading(config: Config, study: str, algorithm: str, dimension: int) -> dict[str, Any]:
    """The config's candidate by which a cell departs from the stated settings, if it does."""
    swept = config["algorithms"][algorithm].get("swept", {})
    comparisons = config.get("readings", {}).get(swept.get("algorithm", algorithm), {})
    comparison = comparisons.get(scope(dimension))
    if config["studies"][study]["settings"] != "inferred" or not comparison:
        return {}
    chosen = comparison["inferred"]
    return {} if chosen == "stated" else dict(comparison["candidates"][chosen])


def scope(dimension: int) -> str:
    return "high" if dimension > 2 else "plane"


def _readings(config: Config) -> Iterator[Entry]:
    stated = {"stated": {"label": "as stated", "settings": {}}}
    runs = _runs(config, {"side": True})
    preset = config["presets"][config["preset"]]
    count = None if "functions" in config else preset.get("reading_functions")
    for algorithm, comparisons in config.get("readings", {}).items():
        for comparison in comparisons.values():
            for function in comparison["functions"][:count]:
                if function not in config.get("functions", FUNCTIONS):
                    continue
                for name, reading in (stated | comparison["candidates"]).items():
                    suite = "listed" if function in reading.get("listed", ()) else "authors"
                    description = {"name": function, "suite": suite}
                    problem = make_problem(**description)
                    cell = _cell(config, description, problem, algorithm, reading["settings"])
                    names = "readings", function, f"{algorithm}/{name}", reading["label"]
                    data = tuple(config["algorithms"][algorithm].get("data", ()))
                    cost = _cost(config, algorithm, description)
                    yield Entry(*names, problem, cell, runs, side=True, data=data, cost=cost)


def _cell(
    config: Config,
    description: dict[str, Any],
    problem: Problem,
    algorithm: str,
    reading: dict[str, Any],
    study: Config | None = None,
) -> Cell:
    definition = config["algorithms"][algorithm]
    own, swept = definition.get("settings", {}), definition.get("swept", {}).get("setting")
    settings = config["sizes"][scope(problem.dimension)] | own | reading
    if swept:
        settings[swept] = own[swept]
    population, budget = settings.pop("population"), settings.pop("budget")
    budget = min(budget, config["presets"][config["preset"]].get("max_budget", budget))
    if study and "budget" in study and "budget" not in own:
        budget = study["budget"]
        if isinstance(budget, str):  # Such as 500D.
            budget = int(float(budget.rstrip("*dD"))) * problem.dimension
    if max(budget, population) * problem.dimension > MOST_GENES:
        raise ValueError(
            f"{algorithm} on {description['name']} could not finish: {max(budget, population):,} "
            f"points of {problem.dimension} variables are more than {MOST_GENES:.0e} numbers"
        )
    return Cell(description, definition["callable"], settings, population, budget)


def _cost(config: Config, algorithm: str, function: dict[str, Any]) -> float:
    """The algorithm and the function each add what they cost beyond the usual 1."""
    of_suite = config.get("function_costs", {}).get(function["suite"], {})
    of_algorithm = config["algorithms"][algorithm].get("cost", 1)
    return float(of_algorithm + of_suite.get(function["name"], 1) - 1)


def _runs(config: Config, study: dict[str, Any]) -> int:
    preset = config["presets"][config["preset"]]
    usual = min(preset["side_runs"], preset["runs"]) if study.get("side") else preset["runs"]
    return int(config.get("runs", min(usual, study.get("most_runs", usual))))
