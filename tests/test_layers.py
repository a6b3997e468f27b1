"""Imports point one way, as docs/architecture.md says."""

import ast
from importlib.util import resolve_name

import pytest

from cnrga.support.files import PACKAGE

LAYERS = [
    {"support", "terms", "launch"},
    {"questions", "functions", "published", "partition"},
    {"ga", "baselines"},
    {"optimize", "study", "plot"},
    {"experiments", "record"},
    {"analysis"},
    {"report"},
    {"check"},
    {"cli"},
]
HEIGHT = {name: height for height, layer in enumerate(LAYERS) for name in layer}
# `from cnrga import minimize` takes a name of the optimiser.
EXPORTS = {"minimize": "optimize", "Optimizer": "optimize"}


def modules_in(source, package):
    """Those that statements import, and those of `import_module("NAME")`."""
    for node in ast.walk(ast.parse(source)):
        match node:
            case ast.Import(names=names):
                yield from (alias.name for alias in names)
            case ast.ImportFrom(module=module, names=names, level=level):
                parent = resolve_name("." * level + (module or ""), package)
                yield from (f"{parent}.{alias.name}" for alias in names)
            case ast.Call(func=ast.Name(id=called) | ast.Attribute(attr=called), args=[name, *_]):
                if called in ("import_module", "__import__") and isinstance(name, ast.Constant):
                    yield resolve_name(name.value, package)


def packages_in(source, package):
    ours = (name.split(".")[1] for name in modules_in(source, package) if name.startswith("cnrga."))
    return {EXPORTS.get(name, name) for name in ours} - {"__version__"}


def imported_by(name):
    found = set()
    for file in [*PACKAGE.glob(f"{name}.py"), *PACKAGE.glob(f"{name}/**/*.py")]:
        package = ".".join(file.relative_to(PACKAGE.parent).parts[:-1])
        found |= packages_in(file.read_text(encoding="utf-8"), package)
    return found - {name}


def test_every_module_has_a_layer():
    assert {path.stem for path in PACKAGE.glob("[a-z]*")} - {"py"} == set(HEIGHT)


@pytest.mark.parametrize("name", sorted(HEIGHT))
def test_no_import_points_upward(name):
    assert {other for other in imported_by(name) if HEIGHT[other] >= HEIGHT[name]} == set()


def test_the_analysis_sees_the_record_and_never_the_study():
    assert {"record", "study"} & imported_by("analysis") == {"record"}
