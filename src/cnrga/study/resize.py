"""The options `dimension` and `budget`, and functions from outside a study's suite.

A question takes them through resized copies of its studies, such as ablation-d10. A study with a
list of dimensions exists only as such copies.
"""

from cnrga.functions import BBOB
from cnrga.questions import QUESTIONS
from cnrga.study.design import FUNCTIONS_OF, Config, algorithms_of, functions_of, scalable_functions
from cnrga.terms import EVALUATIONS_PER_VARIABLE


def resize(config: Config) -> None:
    """Changes `config`, whose questions are spelled out."""
    plans = config["studies"]
    several = [name for name, plan in plans.items() if isinstance(plan.get("dimension"), list)]
    copies: dict[str, Config] = {}
    for name, question in config["questions"].items():
        studies = [study for study in question["studies"] if study in plans]
        if _takes_an_option(config, name) or not set(several).isdisjoint(studies):
            for study in studies:
                own = _copies(config, study, _guests(config, study, studies))
                question["studies"] |= dict.fromkeys(own, question["studies"].pop(study))
                copies |= own
    for study in several:  # Also if no question has it.
        copies = _copies(config, study, guests=[]) | copies
    for study in several:
        del plans[study]
    plans |= copies


def _takes_an_option(config: Config, question: str) -> bool:
    if question in QUESTIONS and not QUESTIONS[question].resizable:
        return False
    # A user's function joins the studies of a user's question as they are.
    foreign = {*BBOB, *(config.get("problems", ()) if question in QUESTIONS else ())}
    has_guests = not foreign.isdisjoint(config.get("functions", ()))
    return has_guests or "dimension" in config or "budget" in config


def _guests(config: Config, study: str, studies: list[str]) -> list[str]:
    """The functions of no suite of the question's `studies`. They join those of the first suite."""
    suites = [config["studies"][name]["suite"] for name in studies]
    if not config["studies"][study]["suite"] == suites[0] != "bbob":
        return []
    return [*config.get("problems", ()), *(() if "bbob" in suites else BBOB)]


def _copies(config: Config, study: str, guests: list[str]) -> dict[str, Config]:
    plan = config["studies"][study]
    common = {key: value for key, value in plan.items() if key != "subsets"}
    common |= {"of": study, "algorithms": algorithms_of(config, study)}
    dimensions = plan["dimension"] if isinstance(plan.get("dimension"), list) else []
    if not dimensions:
        common["optional"] = True
    copies = {}
    for dimension in config.get("dimension", dimensions) or [None]:
        copy = common | {"functions": _functions(config, study, dimension, guests)}
        if dimension:
            is_per_variable = isinstance(plan.get("budget"), str)
            budget = plan["budget"] if is_per_variable else f"{EVALUATIONS_PER_VARIABLE}D"
            copy |= {"dimension": dimension, "budget": budget}
        if "budget" in config:
            copy["budget"] = config["budget"]
        copies[f"{study}-d{dimension}" if dimension else f"{study}-compared"] = copy
    return copies


def _functions(config: Config, study: str, dimension: int | None, guests: list[str]) -> list[str]:
    """Those that the user names, or else those of the study that have this dimension."""
    if "functions" in config:
        known = [*FUNCTIONS_OF[config["studies"][study]["suite"]], *guests]
        return [name for name in config["functions"] if name in known]
    problems = config.get("problems", {})
    fitting = scalable_functions(config)
    fitting += (name for name in problems if problems[name].get("dimension") == dimension)
    return [name for name in functions_of(config, study) if not dimension or name in fitting]
