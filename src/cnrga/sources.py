"""Which source files a module depends on. Neither Snakemake nor numba follows imports."""

import ast
from collections.abc import Iterator
from functools import cache
from pathlib import Path

PACKAGE = Path(__file__).parent


def sources(module: str) -> dict[str, Path]:
    """The files of a module and of all it imports from cnrga or the working directory."""
    found: dict[str, Path] = {}
    waiting = [module]
    while waiting:
        name = waiting.pop()
        if name not in found and (file := _locate(name)):
            found[name] = file
            waiting += _imports(name, file)
    return dict(sorted(found.items()))


def _locate(module: str) -> Path | None:
    parts = module.split(".")
    stem = (PACKAGE.parent if parts[0] == "cnrga" else Path.cwd()).joinpath(*parts)
    candidates = (stem / "__init__.py", stem.with_suffix(".py"))
    return next((file for file in candidates if file.is_file()), None)


@cache
def _imports(module: str, file: Path) -> list[str]:
    package = module.split(".")[: None if file.name == "__init__.py" else -1]
    return list(_imported_names(ast.parse(file.read_bytes()), package))


def _imported_names(tree: ast.AST, package: list[str]) -> Iterator[str]:
    for node in ast.iter_child_nodes(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            parents = package[: len(package) + 1 - node.level] if node.level else []
            origin = ".".join(filter(None, [*parents, node.module]))
            yield origin
            yield from (f"{origin}.{alias.name}" for alias in node.names)
        elif not isinstance(node, ast.expr):
            yield from _imported_names(node, package)
