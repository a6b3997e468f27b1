"""Callables that a config names, as `module:name`."""

import inspect
import pkgutil
import re
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import chdir, contextmanager
from pathlib import Path
from typing import Any

ANY = "**"
_NAME = re.compile(r"[\w.]+:[^\W\d][\w.]*")


def load_callable(name: str) -> Callable[..., Any]:
    """The callable `module:name`, from an installed module or one in the working directory."""
    if not _NAME.fullmatch(name):
        module, _, last = name.rpartition(".")
        example = f", such as {module}:{last}" if module and last != "py" else ""
        raise ValueError(f"{name!r} is no callable's name: write module:name{example}")
    if is_users(name):
        search_working_folder()
    try:
        found = pkgutil.resolve_name(name)
    except (Exception, SystemExit) as error:  # An import runs the module, which may do anything.
        raise ValueError(f"cannot load {name!r}: {type(error).__name__}: {error}") from error
    if not callable(found):
        raise ValueError(f"{name!r} is not callable")
    return found  # type: ignore[no-any-return]


def named_in(settings: Mapping[str, object]) -> list[str]:
    """The settings that `load_callable` would take, such as the GA's `step`."""
    return [text for text in settings.values() if isinstance(text, str) and _NAME.fullmatch(text)]


def keywords_of(function: Callable[..., Any], skip: int) -> list[str]:
    """Those that it takes after its first `skip` arguments; ANY stands for its `**`."""
    parameters = inspect.signature(function).parameters.values()
    return [
        ANY if each.kind is each.VAR_KEYWORD else each.name
        for place, each in enumerate(parameters)
        if place >= skip or each.kind in (each.KEYWORD_ONLY, each.VAR_KEYWORD)
    ]


def defaults_of(name: str) -> dict[str, Any]:
    """Those of one of our classes, which hands keywords up to its bases. No other is loaded."""
    kinds = () if is_users(name) else reversed(getattr(load_callable(name), "__mro__", ()))
    parameters = (p for kind in kinds for p in inspect.signature(kind).parameters.values())
    return {p.name: p.default for p in parameters if p.default not in (p.empty, None)}


def is_users(name: str) -> bool:
    return not name.startswith("cnrga.")


def search_working_folder() -> None:
    """Put it on Python's path, as `python -m` does, so that a plan finds what its jobs will."""
    if (here := str(Path.cwd())) not in sys.path:
        sys.path.insert(0, here)


@contextmanager
def undisturbed() -> Iterator[None]:
    """Undoes what a user's code does to the working folder and to Python's path."""
    path = sys.path.copy()
    try:
        with chdir(Path.cwd()):
            yield
    finally:
        sys.path[:] = path
