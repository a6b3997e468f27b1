"""Read the config, lay a user's overrides over it, and refuse what is wrong with it."""

import re
from collections.abc import Mapping
from contextlib import suppress
from copy import deepcopy
from difflib import get_close_matches
from functools import reduce
from pathlib import Path
from typing import Any

import jsonschema
import yaml

from cnrga.functions import BBOB, FUNCTIONS, SUITES
from cnrga.questions import ALL, QUESTIONS
from cnrga.study.code_digest import digest
from cnrga.study.design import FUNCTIONS_OF, READINGS, Config
from cnrga.study.measurements import EXPERIMENTS
from cnrga.study.shorthands import spell_out
from cnrga.support.callables import is_users, named_in
from cnrga.support.files import PROJECT, matching
from cnrga.support.names import named, require
from cnrga.support.yaml_file import read

Keys = tuple[str, ...]
_TEXTS = ("name", "label", "data")  # Under these keys, 1e3 is no number,
_SETTINGS = ("settings", "sweep")  # unless they are themselves under one of these.
_COUNTS = (
    "budget",
    "population",
    "memory",
    "dimension",
    "runs",
    "side_runs",
    "max_budget",
    "seed",
    "reshuffle_every",
)


def load(overrides: Mapping[str, Any] | None = None, project: Path = PROJECT) -> Config:
    """The merged files of config/. It has a `name` exactly if it departs from the project's."""
    shipped, overrides = _shipped(project), _with_lists(_merged({}, overrides or {}))
    config = _merged(deepcopy(shipped), overrides)
    _check_schema(config, read(project / "workflow/schemas/config.schema.yaml"), shipped)
    if _design_of(config) != _design_of(shipped) or _has_own_callables(config):
        config.setdefault("name", digest(_design_of(overrides))[:6])
    config.setdefault("questions", {})
    _resolve_names(config)
    _put_own_settings_first(config, shipped)
    spell_out(config, shipped)
    return config


def experiment_of(config: Mapping[str, Any]) -> Config:
    """The keys that decide the results. `reuse` only says how they are obtained."""
    return {key: value for key, value in config.items() if key != "reuse"}


def _design_of(config: Mapping[str, Any]) -> Config:
    return experiment_of(config) | {"preset": None}


def typed(
    config: Mapping[str, Any], command_line: Mapping[str, Any], texts: Keys = _TEXTS
) -> Config:
    """Snakemake's config, in which the values that `--config` left as text are as in a file.

    A workflow that includes ours may have another command line than the config that it gives us.
    """
    found = dict(config)
    for key, value in command_line.items():
        if isinstance(value, Mapping) and isinstance(config.get(key), Mapping):
            found[key] = typed(config[key], value, () if key in _SETTINGS else texts)
        elif key not in texts and key in config and config[key] == value:
            found[key] = _parsed(value)
    return found


def with_options(overrides: Mapping[str, Any], options: Mapping[str, str]) -> Config:
    """Each option's text means what it would in a file."""
    try:
        given = {
            key: each if key in _TEXTS else yaml.safe_load(each) for key, each in options.items()
        }
    except yaml.YAMLError as error:
        raise ValueError(f"--config: {' '.join(str(error).split())}") from None
    return _merged(_merged({}, overrides), given)


def folder(config: Config) -> str:
    """Where a build writes. Any override gets a folder of its own."""
    return "results/" + "-".join(filter(None, [config["preset"], config.get("name")]))


def is_final(config: Config) -> bool:
    """Whether this is the unmodified full preset, the only one that may publish."""
    return config["preset"] == "full" and "name" not in config


def is_full_size(config: Config) -> bool:
    """Whether this is the unmodified full preset, but perhaps for its seed."""
    if is_final(config) or config["preset"] != "full":
        return is_final(config)
    ours, theirs = (experiment_of(each) | {"seed": 0, "name": ""} for each in (load(), config))
    return ours == theirs


def own_questions(config: Config) -> list[str]:
    """The user's questions and `compare`, which all get the same kind of answer."""
    return [name for name in config["questions"] if name not in QUESTIONS]


def algorithm_named(config: Config, text: str, what: str = "algorithm") -> str:
    """By its name or by its label, such as cNrGA/RP/OGF."""
    labels = {each.get("label", name): name for name, each in config["algorithms"].items()}
    return named(text, config["algorithms"], what, labels)


def _shipped(project: Path) -> Config:
    files = sorted(matching(project, "config/*.yaml"), key=lambda file: file.stem != "config")
    return reduce(_merged, map(read, files), Config())


def _merged(base: Mapping[str, Any], overrides: Mapping[Any, Any], texts: Keys = _TEXTS) -> Config:
    merged = dict(base)
    for given, value in overrides.items():
        old = merged.get(key := str(given))  # YAML takes a name such as 2010 for a number.
        if isinstance(value, Mapping):
            inner_texts = () if key in _SETTINGS else texts
            merged[key] = _merged(old if isinstance(old, Mapping) else {}, value, inner_texts)
        elif key in texts:
            merged[key] = value if isinstance(value, list | str | None) else str(value)
        else:
            merged[key] = _with_numbers(value, whole=key in _COUNTS)
    return merged


def _with_numbers(value: object, whole: bool) -> object:
    """YAML takes 1e-3 for text, and only 1.0e-3 for a number. A count may be written 4e3."""
    if isinstance(value, list):
        return [_with_numbers(item, whole) for item in value]
    if isinstance(value, str) and re.fullmatch(r"[-+]?(\d+\.?\d*|\.\d+)[eE][-+]?\d+", value):
        value = float(value)
    if whole and isinstance(value, float) and value.is_integer():
        return int(value)
    is_plain = isinstance(value, str | int | float | Mapping | None)
    return value if is_plain else str(value)  # Such as a date, which JSON cannot hold.


def _with_lists(overrides: Config) -> Config:
    """On a command line, a list is typed as `f1,f7`, and one item without a comma."""
    for key in ("functions", "compare", "dimension"):
        if isinstance(value := overrides.get(key), str | int):
            value = re.findall(r"[^,\s]+", str(value))
        if isinstance(value, list):
            overrides[key] = _parsed(value) if key == "dimension" else list(map(str, value))
    return overrides


def _parsed(value: object) -> object:
    if isinstance(value, list):
        return list(map(_parsed, value))
    if isinstance(value, Mapping):
        return typed(value, value, ())
    with suppress(yaml.YAMLError, ValueError):
        if isinstance(value, str) and value:
            parsed = yaml.safe_load(value)
            return parsed if parsed is None or isinstance(parsed, int | float) else value
    return value


def _has_own_callables(config: Config) -> bool:
    entries = [*config["algorithms"].values(), *config.get("problems", {}).values()]
    return any(map(is_users, (name for entry in entries for name in _callables_in(entry))))


def _callables_in(entry: Config) -> list[str]:
    own = (entry[key] for key in ("callable", "solver") if key in entry)
    return [*own, *named_in(entry.get("settings", {}))]


def _check_schema(config: Config, schema: Config, shipped: Config) -> None:
    # Draft 4 is the last in which 2.0 is no integer, and `range(2.0)` fails.
    types = jsonschema.Draft4Validator.TYPE_CHECKER
    extend: Any = jsonschema.validators.extend
    validator = extend(jsonschema.Draft202012Validator, type_checker=types)
    errors = list(validator(schema).iter_errors(config))
    if not errors:
        return
    # A misspelt key also shows as a missing one, and the misspelling says more.
    error = min(errors, key=lambda error: error.validator != "additionalProperties")
    place = ".".join(map(str, error.absolute_path)) or "the config"
    rule: Any = error.schema
    if error.validator == "additionalProperties":
        keys: Any = error.instance
        require(keys, rule["properties"], f"key in {place}")
    if error.validator in ("required", "anyOf") and len(error.absolute_path) == 2:
        section, name = map(str, error.absolute_path)  # It may be meant to change one of ours.
        near = get_close_matches(name, shipped.get(section, ()), n=1)
        hint = f". Or did you mean {near[0]!r}?" if near else ""
        raise ValueError(f"{place}: {rule.get('lacks', error.message)}{hint}")
    if "description" in rule and rule is not schema:
        raise ValueError(f"{place}: {error.instance!r} is not {rule['description']}")
    raise ValueError(f"{place}: {error.message}")


def _resolve_names(config: Config) -> None:
    """Replace each name by the one that it means, or refuse it."""
    problems, studies = config.get("problems", {}), config["studies"]
    if taken := [name for name in problems if name in (*FUNCTIONS, *BBOB, "bbob")]:
        raise ValueError(f"problems.{taken[0]}: that name belongs to a built-in function")
    functions = list(dict.fromkeys([*FUNCTIONS, *problems, *SUITES["further"]]))

    def resolve(owner: Config, key: str, choices: Any, what: str) -> None:
        if key in owner:
            owner[key] = list(dict.fromkeys(named(text, choices, what) for text in owner[key]))

    def algorithms(texts: list[str], what: str) -> list[str]:
        return list(dict.fromkeys(algorithm_named(config, text, what) for text in texts))

    config["preset"] = named(config["preset"], config["presets"], "preset")
    resolve(config, "functions", [*functions, "bbob", *BBOB], "function")
    if "bbob" in config.get("functions", []):
        every = (BBOB if name == "bbob" else [name] for name in config["functions"])
        config["functions"] = list(dict.fromkeys(name for names in every for name in names))
    if "study" in config:
        config["study"] = named(config["study"], studies, "study")
    if "compare" in config:
        config["compare"] = algorithms(config["compare"], "algorithm to compare")
    for name, entry in (*config["algorithms"].items(), *problems.items()):
        resolve(entry, "studies", studies, f"study for {name}")
    for name, study in studies.items():
        study["algorithms"] = algorithms(study["algorithms"], f"algorithm in study {name}")
        subsets, choices = study.get("subsets", {}), [*FUNCTIONS_OF[study["suite"]], *problems]
        require(subsets, config["presets"], f"preset in study {name}")
        for owner, key in ((study, "functions"), *((subsets, preset) for preset in subsets)):
            resolve(owner, key, choices, f"function in study {name}")
    for algorithm, comparisons in config.get("readings", {}).items():
        require([algorithm], config["algorithms"], "algorithm in readings")
        for comparison in comparisons.values():
            candidates, what = comparison["candidates"], f"function in the readings of {algorithm}"
            require([comparison["inferred"]], ["stated", *candidates], f"reading of {algorithm}")
            resolve(comparison, "functions", FUNCTIONS, what)
            for candidate in candidates.values():
                resolve(candidate, "listed", FUNCTIONS, what)
    experiments = config["experiments"]
    require(experiments, EXPERIMENTS, "experiment")
    built_in = [*FUNCTIONS, *SUITES["further"]]
    for name, experiment in experiments.items():
        for presets in (experiment["sizes"], experiment.get("cost", {})):
            require(presets, config["presets"], f"preset in experiment {name}")
        for size in experiment["sizes"].values():
            resolve(size, "functions", built_in, f"function in experiment {name}")
    for name, preset in config["presets"].items():
        resolve(preset, "optional", [*studies, READINGS, *experiments], f"study in preset {name}")
    for name, question in config["questions"].items():
        if name in QUESTIONS:
            raise ValueError(f"questions.{name}: that name belongs to a built-in question")
        resolve(question, "functions", functions, f"function in {name}")
        for text, names in list(question["studies"].items()):
            del question["studies"][text]
            members = names if names == ALL else algorithms(names, f"algorithm in {name}")
            question["studies"][named(text, [*studies, READINGS], f"study in {name}")] = members


def _put_own_settings_first(config: Config, shipped: Config) -> None:
    """An inferred reading that would override a user's setting is not used. No preset caps one."""

    def changed(ours: Config, theirs: Config) -> Config:
        return {key: value for key, value in theirs.items() if (key, value) not in ours.items()}

    sizes = {name: changed(shipped["sizes"][name], each) for name, each in config["sizes"].items()}
    settings = {
        name: changed(shipped["algorithms"].get(name, {}).get("settings", {}), each["settings"])
        for name, each in config["algorithms"].items()
        if "settings" in each
    }
    for algorithm, comparisons in config.get("readings", {}).items():
        for scope, comparison in comparisons.items():
            own = sizes[scope] | settings.get(algorithm, {})
            chosen = comparison["candidates"].get(comparison["inferred"], {"settings": {}})
            if any(own.get(key, value) != value for key, value in chosen["settings"].items()):
                comparison["inferred"] = "stated"
    budgets = [own.get("budget", 0) for own in (*sizes.values(), *settings.values())]
    for definition in config["algorithms"].values():
        budgets += definition.get("sweep", {}).get("budget", [])
    most = config["presets"][config["preset"]].get("max_budget")
    if most and max(budgets) > most:
        raise ValueError(
            f"the preset {config['preset']} allows {most} evaluations, but you set the budget "
            f"{max(budgets)}: use another preset"
        )
