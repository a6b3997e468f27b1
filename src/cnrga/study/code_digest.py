"""The code behind a result: sources without their comments, libraries' versions, and data."""

import ast
import hashlib
import json
import sys
from collections.abc import Collection, Iterable
from dataclasses import asdict, dataclass
from functools import cache, cached_property
from pathlib import Path

from cnrga.study.libraries import ALWAYS, libraries, version_of
from cnrga.support.files import matching
from cnrga.support.import_scanner import sources


@dataclass(frozen=True)
class Code:
    """What decides a result besides its settings. Neither paths nor file times do."""

    sources: dict[str, str]  # A digest for each module.
    versions: dict[str, str]
    data: list[str]  # A digest for each file or folder.

    @cached_property
    def name(self) -> str:
        return digest(asdict(self))


def code(*modules: str, data: Iterable[str | Path] = ()) -> Code:
    """All that these modules run, and the `data` that they read."""
    used, own = set(ALWAYS), _packages(modules)

    def follow(name: str) -> bool:
        found = libraries(name, own)
        used.update(found or ())
        return found is None

    files = sources(*modules, follow=follow)
    python = {"python": "{}.{}".format(*sys.version_info)}
    return Code(
        {module: source_digest(file) for module, file in files.items()},
        python | {library: version_of(library) for library in sorted(used)},
        [_data_digest(Path(path).expanduser()) for path in data],
    )


def unforeseen(modules: Collection[str], foreseen: Code) -> dict[str, str]:
    """The files, with their digests, of loaded modules that no import statement names."""
    found, own = {}, _packages(foreseen.sources)
    for module in (sys.modules[name] for name in modules):
        name, file = getattr(module, "__name__", ""), Path(getattr(module, "__file__", "") or "")
        if file.suffix != ".py" or name in foreseen.sources or not file.is_file():
            continue
        if libraries(name.partition(".")[0], own) is None:
            inside = file.is_relative_to(Path.cwd())  # The working folder may be renamed.
            found[str(file.relative_to(Path.cwd()) if inside else file)] = source_digest(file)
    return found


def digest(data: object) -> str:
    return hashlib.sha256(json.dumps(data, sort_keys=True).encode()).hexdigest()[:10]


def source_digest(file: Path) -> str:
    return _bare_digest(file.read_bytes()) if file.suffix == ".py" else _data_digest(file)


def _packages(modules: Iterable[str]) -> set[str]:
    return {module.partition(".")[0] for module in modules}


@cache
def _bare_digest(source: bytes) -> str:
    try:
        tree = ast.parse(source)
    except SyntaxError:
        return digest(source.hex())
    _drop_docstrings(tree)
    return digest(ast.unparse(tree))


def _drop_docstrings(node: ast.AST) -> None:
    if isinstance(body := getattr(node, "body", None), list):
        body[:] = [line for line in body if not _is_bare_constant(line)]
    for child in ast.iter_child_nodes(node):
        if not isinstance(child, ast.expr):
            _drop_docstrings(child)


def _is_bare_constant(line: ast.stmt) -> bool:
    return isinstance(line, ast.Expr) and isinstance(line.value, ast.Constant)


def _data_digest(path: Path) -> str:
    if path.is_dir():
        return digest({file.name: _data_digest(file) for file in matching(path, "*")})
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()[:10]
    except OSError as error:
        raise ValueError(f"cannot read the data file {path}: {error.strerror}") from None
