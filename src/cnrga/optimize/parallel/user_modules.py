"""Gives a worker that imports the user's modules anew the variables set by the caller."""

import sys
import sysconfig
from collections.abc import Iterator
from contextlib import suppress
from importlib.machinery import ModuleSpec, SourceFileLoader
from importlib.util import spec_from_file_location
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple

import cloudpickle


class PickledValue(NamedTuple):
    type_name: str  # Tells apart two values that cannot be pickled.
    pickled: bytes | None  # None for a handle, such as a lock or a pool of threads.


class UserModules:
    """The loaded files that belong neither to Python nor to an installed package.

    In the worker it is a finder for `sys.meta_path`, so that nothing is imported needlessly.
    """

    def __init__(self) -> None:
        own = {name: module for name, module in sys.modules.copy().items() if _is_own(name, module)}
        for name, module in own.items():
            if getattr(module.__spec__, "_initializing", False):  # Its import would start workers.
                raise ValueError(f"workers cannot start while {name} is being imported")
        self.files = {name: str(module.__file__) for name, module in own.items()}
        self.values = {
            name: {path: _pickled(thing) for path, thing in _variables(module)}
            for name, module in own.items()
        }

    def find_spec(self, name: str, *_: object) -> ModuleSpec | None:
        if name not in self.files:
            return None
        values = self.values[name]

        class Loader(SourceFileLoader):
            def exec_module(self, module: ModuleType) -> None:
                super().exec_module(module)
                _restore(module, values)

        return spec_from_file_location(name, loader=Loader(name, self.files[name]))


def _is_own(name: str, module: object) -> bool:
    if type(module) is not ModuleType or name.partition(".")[0] in ("cnrga", "__main__"):
        return False
    file = Path(vars(module).get("__file__") or "")
    return (
        name == module.__name__
        and file.suffix == ".py"
        and not {"site-packages", "dist-packages"} & set(file.parts)
        and not file.is_relative_to(sysconfig.get_path("stdlib"))
    )


def _variables(module: ModuleType) -> Iterator[tuple[tuple[str, ...], Any]]:
    """The module's variables and its classes' data attributes, each with its path of names."""
    for name, thing in vars(module).copy().items():
        if not name.startswith("__") and not isinstance(thing, ModuleType):
            yield (name,), thing
        if isinstance(thing, type) and thing.__module__ == module.__name__:
            for member, value in vars(thing).items():
                if not member.startswith("_") and not hasattr(value, "__get__"):
                    yield (name, member), value


def _pickled(thing: object) -> PickledValue:
    with suppress(Exception):
        return PickledValue(type(thing).__name__, cloudpickle.dumps(thing))
    return PickledValue(type(thing).__name__, None)


def _restore(module: ModuleType, values: dict[tuple[str, ...], PickledValue]) -> None:
    """What has not changed stays as imported, and so keeps its identity."""
    imported = {path: _pickled(thing) for path, thing in _variables(module)}
    for path, value in values.items():
        if value == imported.get(path):
            continue
        if value.pickled is None:
            raise ValueError(f"{'.'.join([module.__name__, *path])} cannot be pickled")
        owner = getattr(module, path[0]) if len(path) > 1 else module
        setattr(owner, path[-1], cloudpickle.loads(value.pickled))
