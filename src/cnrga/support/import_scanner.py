"""Which source files a module depends on. Neither Snakemake nor numba follows imports.

`modulefinder` would not do: it fails on namespace packages.
"""

import ast
import sys
from collections.abc import Callable, Iterator
from functools import cache
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path

from cnrga.support.memory import remembered

Place = tuple[Path | None, list[Path]]  # A module's file, if any, and its submodules' folders.
_SUFFIXES = (*EXTENSION_SUFFIXES, ".py")


def sources(*modules: str, follow: Callable[[str], bool]) -> dict[str, Path]:
    """The files that Python runs for these modules, found without importing any.

    `follow` is asked about each top-level name.
    """
    found: dict[str, Path] = {}
    waiting, seen = list(modules), set()
    follow = cache(follow)

    @cache
    def place_of(name: str) -> Place:
        package, _, last = name.rpartition(".")
        return _within(place_of(package)[1], last) if package else locate(name)

    while waiting:
        name = waiting.pop()
        top, package = name.partition(".")[0], name.rpartition(".")[0]
        if not name or name in seen or not follow(top):
            continue
        seen.add(name)
        waiting.append(package)
        if file := place_of(name)[0]:
            found[name] = file
            inside = name if file.stem == "__init__" else package
            waiting += _imports(file.read_bytes(), inside) if file.suffix == ".py" else []
    return dict(sorted(found.items()))


def locate(name: str) -> Place:
    """Of a top-level module. `importlib.util.find_spec` would depend on what has been imported."""
    specs = (finder.find_spec(name, None) for finder in sys.meta_path)
    if (spec := next(filter(None, specs), None)) is None:
        return None, []
    file = Path(spec.origin) if spec.origin and Path(spec.origin).is_file() else None
    return file, [Path(folder) for folder in spec.submodule_search_locations or []]


def _within(folders: list[Path], name: str) -> Place:
    stems = [folder / name for folder in folders]
    for stem in stems:
        if (stem / "__init__.py").is_file():
            return stem / "__init__.py", [stem]
        for suffix in _SUFFIXES:
            if (file := stem.with_name(name + suffix)).is_file():
                return file, []
    return None, [stem for stem in stems if stem.is_dir()]


@remembered
def _imports(source: bytes, package: str) -> list[str]:
    try:
        tree = ast.parse(source)
    except SyntaxError:  # Python reports it if the module is ever imported.
        return []
    by_call = _named_in_calls(tree) if b"import_module" in source else ()
    return [*_imported_names(tree, package.split(".")), *by_call]


def _named_in_calls(tree: ast.AST) -> Iterator[str]:
    for node in ast.walk(tree):
        match node:
            case ast.Call(func, [ast.Constant(str(name))]):
                if ast.unparse(func).endswith("import_module"):
                    yield name


def _imported_names(node: ast.AST, package: list[str]) -> Iterator[str]:
    if isinstance(node, ast.Import):
        yield from (alias.name for alias in node.names)
    elif isinstance(node, ast.ImportFrom):
        parents = package[: len(package) + 1 - node.level] if node.level else []
        origin = ".".join(filter(None, [*parents, node.module]))
        yield origin
        yield from (f"{origin}.{alias.name}" for alias in node.names if origin)
    elif not isinstance(node, ast.expr):
        for_types = isinstance(node, ast.If) and ast.unparse(node.test).endswith("TYPE_CHECKING")
        children = getattr(node, "orelse", []) if for_types else ast.iter_child_nodes(node)
        for child in children:
            yield from _imported_names(child, package)
