"""What decides a result besides its settings: sources, libraries' versions and data."""

import ast
import hashlib
import json
import sys
import sysconfig
from collections.abc import Collection, Iterable
from dataclasses import asdict, dataclass, replace
from functools import cache, cached_property
from importlib.metadata import Distribution, distribution, packages_distributions, version
from pathlib import Path

from cnrga.support.callables import is_users, search_working_folder
from cnrga.support.files import matching
from cnrga.support.import_scanner import locate, sources
from cnrga.support.memory import remembered

# numba calls SciPy's BLAS without an import of ours, so these decide every run.
ALWAYS = ("llvmlite", "numba", "numpy", "scipy")
# Naming our own dependencies spares each job a search through all installed packages.
_OURS = {name: name for name in (*ALWAYS, "cma", "jinja2", "matplotlib", "pandas", "plotly")}
_OURS |= {"cocoex": "coco-experiment", "markupsafe": "markupsafe", "tabulate": "tabulate"}
_NOT_NUMERICAL = {
    *("charset_normalizer", "cloudpickle", "jsonschema", "loky", "psutil", "threadpoolctl"),
    *("tqdm", "yaml"),
}
# Runs import these only to name the kernels' caches, and for the optimiser's checkpoints.
_CLERICAL = {f"cnrga.support.{name}" for name in ("import_scanner", "memory", "files")}
SITES = {"site-packages", "dist-packages"}
STANDARD_LIBRARY = Path(sysconfig.get_path("stdlib"))

_providers = cache(packages_distributions)
version_of = cache(version)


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
    used, own = set(ALWAYS), {module.partition(".")[0] for module in modules}

    def follow(name: str) -> bool:
        found = libraries(name, own)
        used.update(found or ())
        return found is None

    files = sources(*modules, follow=follow)
    python = {"python": "{}.{}".format(*sys.version_info)}
    return Code(
        {module: file_digest(file) for module, file in files.items()},
        python | {library: version_of(library) for library in sorted(used)},
        [_data_digest(Path(path).expanduser()) for path in data],
    )


def code_of_runs(callables: Iterable[str], data: Iterable[str] = ()) -> Code:
    """What computes a run or a measurement with these callables."""
    if any(map(is_users, callables := list(callables))):
        search_working_folder()
    found = code("cnrga.study.cells", *(name.partition(":")[0] for name in callables), data=data)
    return replace(found, sources={k: v for k, v in found.sources.items() if k not in _CLERICAL})


def libraries(name: str, own: Collection[str]) -> list[str] | None:
    """The distributions that decide what a top-level module computes; None if its source does.

    The packages in `own`, which hold the config's callables, always count by their source.
    """
    if _is_pythons(name) or name in _NOT_NUMERICAL:
        return []
    if name in _OURS:
        return [_OURS[name]]
    file, folders = locate(name)
    places = [file] if file else folders
    if name in ("cnrga", *own) or any(SITES.isdisjoint(place.parts) for place in places):
        return None
    providers = _providers().get(name, [])
    released = providers and all(_is_release(distribution(each)) for each in providers)
    return list(providers) if released else None


def _is_pythons(name: str) -> bool:
    """A user's module may have the name of one of Python's, such as wave."""
    if name not in sys.stdlib_module_names:
        return False
    file = locate(name)[0]
    return not file or file.suffix != ".py" or file.is_relative_to(STANDARD_LIBRARY)


def _is_release(package: Distribution) -> bool:
    """What is installed from a folder or a repository changes without a new version."""
    if (package.read_text("INSTALLER") or "").strip() == "conda":
        return True  # conda's packages name the folder in which they were built.
    origin = json.loads(package.read_text("direct_url.json") or "{}")
    return not (origin.get("url", "").startswith("file:") or "vcs_info" in origin)


def digest(data: object) -> str:
    return hashlib.sha256(json.dumps(data, sort_keys=True).encode()).hexdigest()[:10]


def file_digest(file: Path) -> str:
    """Of a Python file, only what it says counts: no comment, docstring or layout."""
    return str(_source_digest(file.read_bytes())) if file.suffix == ".py" else _data_digest(file)


@remembered
def _source_digest(source: bytes) -> str:
    try:
        return digest(_syntax(ast.parse(source)))
    except SyntaxError:
        return digest(source.hex())


def _syntax(node: object) -> object:
    """A syntax tree as plain data. Unlike `ast.dump`, it is the same in every version of Python."""
    if isinstance(node, list):
        return [_syntax(item) for item in node if not _is_docstring(item)]
    if isinstance(node, ast.Constant):
        return ascii(node.value)
    if isinstance(node, ast.JoinedStr):  # Some versions put empty texts between the fields.
        return {"f": [part for part in map(_syntax, node.values) if part != "''"]}
    if isinstance(node, ast.AST):  # Later versions have further fields, which stay empty.
        fields = {name: _syntax(value) for name, value in ast.iter_fields(node)}
        return [type(node).__name__, {k: v for k, v in fields.items() if v not in (None, [])}]
    return node


def _is_docstring(line: object) -> bool:
    return isinstance(line, ast.Expr) and isinstance(line.value, ast.Constant)


def _data_digest(path: Path) -> str:
    if path.is_dir():
        return digest({file.name: _data_digest(file) for file in matching(path, "*")})
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()[:10]
    except OSError as error:
        raise ValueError(f"cannot read the data file {path}: {error.strerror}") from None
