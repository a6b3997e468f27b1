"""Is a cell one of the paper's experiment? Only then is it judged, in a build or in a file."""

import json
from collections.abc import Mapping
from functools import cache
from typing import Any

from cnrga.study.config import load
from cnrga.study.design import FUNCTIONS_OF, Config, Entry, entry
from cnrga.support.callables import defaults_of
from cnrga.terms import ABLATION, PREDICTIONS, STUDIES, scope

SLACK = 0.1  # A budget may be missed by this share, as by a last generation.


def departure(place: tuple[str, str, str], facts: Mapping[Any, Any], preset: str = "full") -> str:
    """How the cell at that place differs from the paper's, as far as the facts tell. Empty if not.

    The facts may be `dimension`, `budget`, `population`, `suite`, `transform`, `callable` and
    `settings`. A cell that the paper's experiment does not have departs from nothing.
    """
    if (ours := papers_cell(place, preset)) is None:
        return ""
    cell, stated = ours.cell, _project(preset)["sizes"][scope(ours.problem.dimension)]
    allowed: dict[str, list[Any]] = {
        "dimension": [ours.problem.dimension],
        # Our reading of the paper may differ from its text.
        "budget": [cell.budget, *([stated["budget"]] if place[0] in STUDIES else [])],
        "population": [cell.population, stated["population"]],
        "suite": [cell.function["suite"]],
        "transform": [None],
        "callable": [cell.algorithm],
    }
    found = {name: facts[name] for name in allowed if name in facts}
    if (settings := facts.get("settings", cell.settings)) != cell.settings:
        usual = defaults_of(cell.algorithm)
        found |= usual | settings
        allowed |= {name: [value] for name, value in (usual | cell.settings).items()}
    for name, value in found.items():
        if not any(_is_alike(name, value, each) for each in allowed.get(name, [None])):
            has, papers = _shown(value), _shown(allowed.get(name, [None])[0])
            return f"{place[2]} on {place[1]} has the {name} {has}, and not {papers}"
    return ""


def departure_of(own: Entry, preset: str) -> str:
    cell = own.cell
    facts = {"dimension": own.problem.dimension, "suite": cell.function["suite"]}
    facts |= {"transform": cell.function.get("transform"), "callable": cell.algorithm}
    facts |= {"budget": cell.budget, "population": cell.population, "settings": cell.settings}
    return departure(own.place, facts, preset)


@cache
def papers_cell(place: tuple[str, str, str], preset: str = "full") -> Entry | None:
    study, function, algorithm = place
    if study not in (*STUDIES, ABLATION, *PREDICTIONS):
        return None
    plan = _project(preset)["studies"][study]
    is_there = function in FUNCTIONS_OF[plan["suite"]] and algorithm in plan["algorithms"]
    return entry(_project(preset), *place) if is_there else None


@cache
def _project(preset: str) -> Config:
    """The preset `smoke` keeps its verdicts, which test the workflow and say so."""
    return load({"preset": "smoke"} if preset == "smoke" else {})


def _is_alike(name: str, value: Any, papers: Any) -> bool:
    return bool(abs(value - papers) <= SLACK * papers if name == "budget" else value == papers)


def _shown(value: object) -> str:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return f"{value:,.10g}"
    return "none" if value is None else json.dumps(value).strip('"')[:40]
