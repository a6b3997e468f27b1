"""From the config to the cells of every study, and to the parts of every experiment."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from cnrga.functions import BBOB, FUNCTIONS, PAPER_DIMENSION, SCALABLE, SUITES
from cnrga.functions.problem import Problem
from cnrga.study.cells import Cell, make_problem
from cnrga.study.code_digest import digest
from cnrga.support.callables import undisturbed
from cnrga.support.names import require

Config = dict[str, Any]

PAPER_STUDIES = ("as-written", "as-run", "fair")

_NO_PART_OF_A_PROBLEM = "label", "studies", "data"  # These keys change none of its values.
MOST_GENES = 10**9  # In all the points of one run. The GA's archive would hold 8 GB of them.

# The module of cnrga.experiments that has each experiment's function.
EXPERIMENTS = {
    **dict.fromkeys(["order", "mechanism", "cost", "timings", "landscape"], "regions"),
    **dict.fromkeys(["archive_bbob", "scale", "repeats", "replay"], "archive"),
    "bbob": "bbob",
}
# Arguments that choose which rows are measured and change none, each with its column in the rows.
EXTENTS = {"runs": "run", "functions": "function", "instances": "instance"}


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
        return digest(vars(self.cell) | {"function": function})


def design(config: Config) -> list[Entry]:
    """Every cell that the config has."""
    with undisturbed():  # A user's functions are imported here.
        entries = [
            entry(config, study, function, algorithm)
            for study in config["studies"]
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


def is_needed(config: Config, question: str, entry: Entry) -> bool:
    """Whether a question, such as `ablation_ogf`, needs the entry."""
    needs = config["questions"][question]
    algorithms = needs.get("studies", {}).get(entry.study, ())
    if algorithms != "all" and entry.algorithm not in algorithms:
        return False
    functions = config.get("functions", needs.get("functions"))
    return functions is None or entry.function in functions


def entry(
    config: Config, study: str, function: str, algorithm: str, dimension: int | None = None
) -> Entry:
    plan, definition = config["studies"][study], config["algorithms"][algorithm]
    description = _description(config, plan, function, dimension)
    problem = make_problem(**description)
    reading = chosen_reading(config, study, algorithm, problem.dimension)
    if function in reading.get("listed", ()):
        description["suite"] = "listed"
        problem = make_problem(**description)
    own = config["problems"][function] if "own" in description else {}
    return Entry(
        study,
        function,
        algorithm,
        label=definition.get("label", algorithm),
        problem=replace(problem, title=own.get("label", problem.title)),
        cell=_cell(config, plan, description, problem, algorithm, reading.get("settings", {})),
        runs=_runs(config, plan),
        side=plan.get("side", False),
        data=(*own.get("data", ()), *definition.get("data", ())),
        cost=_cost(config, algorithm, description),
    )


def _description(config: Config, plan: Config, function: str, dimension: int | None) -> Config:
    """The arguments of `make_problem` for a function in the study whose entry is `plan`."""
    suite = plan["suite"]
    description = {"name": function, "suite": suite, "dimension": dimension}
    if function in BBOB:
        description |= {"suite": "bbob", "dimension": plan.get("dimension", PAPER_DIMENSION)}
    elif function not in SUITES[suite]:
        own = config["problems"][function]
        description["own"] = {key: own[key] for key in own if key not in _NO_PART_OF_A_PROBLEM}
    elif function in SCALABLE and dimension is None:
        description["dimension"] = plan.get("dimension")
    if "transform" in plan:
        description["transform"] = plan["transform"]
    return description


def chosen_reading(config: Config, study: str, algorithm: str, dimension: int) -> Config:
    """The config's candidate by which a cell departs from the stated settings, if it does."""
    if config["studies"][study]["settings"] == "stated":
        return {}
    swept = config["algorithms"][algorithm].get("swept")
    comparisons = config.get("readings", {}).get(swept["algorithm"] if swept else algorithm, {})
    comparison = comparisons.get(scope(dimension))
    if comparison is None or comparison["inferred"] == "stated":
        return {}
    return dict(comparison["candidates"][comparison["inferred"]])


def scope(dimension: int) -> str:
    return "high" if dimension > 2 else "plane"


def _readings(config: Config) -> Iterator[Entry]:
    """The study `readings`: each candidate, on the functions that choose among them."""
    preset = config["presets"][config["preset"]]
    count = None if "functions" in config else preset.get("reading_functions")
    stated = {"label": "as stated", "settings": {}}
    for algorithm, comparisons in config.get("readings", {}).items():
        for comparison in comparisons.values():
            candidates = {"stated": stated, **comparison["candidates"]}
            for function in comparison["functions"][:count]:
                if function in config.get("functions", FUNCTIONS):
                    yield from (
                        _reading(config, function, algorithm, *each) for each in candidates.items()
                    )


def _reading(config: Config, function: str, algorithm: str, name: str, reading: Config) -> Entry:
    suite = "listed" if function in reading.get("listed", ()) else "authors"
    plan, description = {"side": True}, {"name": function, "suite": suite}
    problem = make_problem(function, suite)
    return Entry(
        "readings",
        function,
        f"{algorithm}/{name}",
        label=reading["label"],
        problem=problem,
        cell=_cell(config, plan, description, problem, algorithm, reading["settings"]),
        runs=_runs(config, plan),
        side=True,
        data=tuple(config["algorithms"][algorithm].get("data", ())),
        cost=_cost(config, algorithm, description),
    )


def _cell(
    config: Config,
    plan: Config,
    description: Config,
    problem: Problem,
    algorithm: str,
    reading: Config,
) -> Cell:
    definition = config["algorithms"][algorithm]
    own = definition.get("settings", {})
    settings = config["sizes"][scope(problem.dimension)] | own | reading
    if swept := definition.get("swept"):  # No reading replaces the value of a sweep.
        settings[swept["setting"]] = own[swept["setting"]]
    population, budget = settings.pop("population"), settings.pop("budget")
    budget = min(budget, config["presets"][config["preset"]].get("max_budget", budget))
    if "budget" in plan and "budget" not in own:
        budget = _evaluations(plan["budget"], problem.dimension)
    if max(budget, population) * problem.dimension > MOST_GENES:
        raise ValueError(
            f"{algorithm} on {description['name']} could not finish: {max(budget, population):,} "
            f"points of {problem.dimension} variables are more than {MOST_GENES:.0e} numbers"
        )
    return Cell(description, definition["callable"], settings, population, budget)


def _evaluations(budget: int | str, dimension: int) -> int:
    """A budget such as "500D" counts for each variable."""
    return int(float(budget.rstrip("*dD"))) * dimension if isinstance(budget, str) else budget


def _cost(config: Config, algorithm: str, function: dict[str, Any]) -> float:
    """The algorithm and the function each add what they cost beyond the usual 1."""
    of_suite = config.get("function_costs", {}).get(function["suite"], {})
    of_algorithm = config["algorithms"][algorithm].get("cost", 1)
    return float(of_algorithm + of_suite.get(function["name"], 1) - 1)


def _runs(config: Config, study: dict[str, Any]) -> int:
    preset = config["presets"][config["preset"]]
    usual = min(preset["side_runs"], preset["runs"]) if study.get("side") else preset["runs"]
    return int(config.get("runs", min(usual, study.get("most_runs", usual))))


@dataclass(frozen=True)
class Part:
    """One call of an experiment's function."""

    experiment: str
    each: dict[str, Any]  # The arguments that tell it from the experiment's other parts.
    size: dict[str, Any]  # The other arguments, which the preset sets.
    alone: bool  # It measures times, so no other job may run beside it.
    per_job: dict[str, int]  # How many values of these arguments one job takes.
    cost: float  # The time of one of its jobs, in usual runs. It only weights the progress bar.

    @property
    def measure(self) -> str:
        return f"cnrga.experiments.{EXPERIMENTS[self.experiment]}:{self.experiment}"

    @property
    def arguments(self) -> dict[str, Any]:
        return self.each | self.size

    @property
    def pieces(self) -> list[dict[str, Any]]:
        """The arguments of the calls whose rows, one after another, are the part's."""
        slices = (
            [self.size[name][at : at + count] for at in range(0, len(self.size[name]), count)]
            for name, count in self.per_job.items()
        )
        chosen = (zip(self.per_job, values, strict=True) for values in itertools.product(*slices))
        return [self.arguments | dict(pairs) for pairs in chosen]

    @property
    def key(self) -> str:
        """Equal for parts that differ only in their runs, functions or instances."""
        fixed = {name: value for name, value in self.size.items() if name not in EXTENTS}
        return digest([self.experiment, self.each, fixed])


def parts(config: Config) -> list[Part]:
    found = []
    require(config.get("experiments", {}), EXPERIMENTS, "experiment")
    for name, experiment in config.get("experiments", {}).items():
        sizes = experiment["sizes"]
        size = dict(sizes.get(config["preset"]) or sizes["quick"])
        # A preset may have fewer values, and so fewer jobs to start.
        each = {key: size.pop(key, values) for key, values in experiment.get("each", {}).items()}
        if "runs" in size:
            size["runs"] = config.get("runs", size["runs"])
        narrowed = [function for function in config.get("functions", []) if function in FUNCTIONS]
        if "function" in each and narrowed:
            # An experiment that sets the dimension has nothing to measure in the plane.
            each["function"] = [f for f in narrowed if f in SCALABLE or "dimensions" not in size]
        if experiment.get("narrows") and "functions" in config:
            known = sizes["full"]["functions"]
            size["functions"] = [function for function in narrowed if function in known]
            if not size["functions"]:
                continue
        per_job = experiment.get("per_job", {}).get(config["preset"], {})
        lists = [argument for argument in size if isinstance(size[argument], list)]
        require(per_job, lists, f"list among the sizes of {name}")
        alone, cost = (
            experiment.get("alone", False),
            experiment.get("cost", {}).get(config["preset"], 0),
        )
        for values in itertools.product(*each.values()):
            found.append(
                Part(name, dict(zip(each, values, strict=True)), size, alone, per_job, cost)
            )
    return found
