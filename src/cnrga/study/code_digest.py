"""What decides a result besides its settings: sources, libraries' versions and data.

`code` foresees what import statements and the config name. `Inputs` watches a user's code during
a job for the rest. When any of it changes, the job's runs are outdated.
"""

import ast
import hashlib
import json
import os
import secrets
import sys
import time
from collections.abc import Collection, Iterable, Iterator
from contextlib import suppress
from dataclasses import asdict, dataclass
from functools import cache, cached_property
from importlib.metadata import Distribution, distribution, packages_distributions, version
from pathlib import Path
from typing import Any, Self

from cnrga.support.files import PACKAGE, matching
from cnrga.support.import_scanner import locate, sources

# numba calls SciPy's BLAS without an import of ours, so these decide every run.
ALWAYS = ("llvmlite", "numba", "numpy", "scipy")
# Naming our own dependencies spares each job a search through all installed packages.
_OURS = {name: name for name in (*ALWAYS, "cma", "matplotlib", "pandas")}
_OURS["cocoex"] = "coco-experiment"
_NOT_NUMERICAL = {"cloudpickle", "jsonschema", "threadpoolctl", "tqdm", "yaml"}
SITES = {"site-packages", "dist-packages"}

_providers = cache(packages_distributions)
version_of = cache(version)

# What another program reads cannot be seen, so it counts as an input that each command changes.
PROGRAM = "<another program>"
_STARTS = {"subprocess.Popen", "os.system", "os.fork", "os.exec", "os.posix_spawn", "os.spawn"}
_READS = {"open", "sqlite3.connect", "ctypes.dlopen", "os.listdir", "os.scandir"}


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


def libraries(name: str, own: Collection[str]) -> list[str] | None:
    """The distributions that decide what a top-level module computes; None if its source does.

    The packages in `own`, which hold the config's callables, always count by their source.
    """
    if name in sys.stdlib_module_names or name in _NOT_NUMERICAL:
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
    return _source_digest(file.read_bytes()) if file.suffix == ".py" else _data_digest(file)


@cache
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


class Inputs:
    """Watches the process through Python's audit events, for as long as it is entered."""

    def __init__(self, packages: Iterable[str]) -> None:
        """`packages` are those of the config's callables."""
        self.packages, self.folder, self.began = set(packages), Path.cwd(), time.time()
        self.loaded, self.watching, self.starts_programs = set(sys.modules), False, False
        self.read: dict[Path, str | None] = {}  # None for what the job itself has made.
        self.writable: set[Path] = set()  # These are inputs unless the job changes them.
        sys.addaudithook(self._hear)

    def __enter__(self) -> Self:
        self.watching = True
        return self

    def __exit__(self, *_: object) -> None:
        self.watching = False

    def states(self, declared: bool) -> dict[str, str]:
        """Each one's `input_state` when it was read. `declared` means that `data` is given."""
        if self.starts_programs and not declared:
            return {PROGRAM: input_state(PROGRAM)}
        for source in self._users_modules():
            self.read.setdefault(source, input_state(source))
            for file in self._files_named_in(source):  # A compiled reader raises no event.
                self._note(file)
        return {
            # The working folder may be renamed.
            str(path.relative_to(self.folder) if path.is_relative_to(self.folder) else path): then
            for path, then in self.read.items()
            if then is not None and (path not in self.writable or input_state(path) == then)
        }

    def _hear(self, event: str, arguments: tuple[Any, ...]) -> None:
        if not self.watching or not (event in _READS or event in _STARTS):
            return
        caller = sys._getframe(1).f_globals.get("__name__", "")
        if caller.startswith(("importlib", "_frozen_importlib", "zipimport")):
            return
        if event in _STARTS:
            self.starts_programs = True
        elif isinstance(arguments[0], str | bytes | os.PathLike):
            path = Path(os.fsdecode(arguments[0])).absolute()
            flags = arguments[2] if event == "open" else os.O_RDWR
            if flags & (os.O_WRONLY | os.O_TRUNC | os.O_EXCL):
                self.read[path] = None
            elif flags & os.O_RDWR:
                self.writable.add(path)
            self._note(path)

    def _note(self, path: Path) -> None:
        if path in self.read:
            return
        self.read[path] = None  # Reading it for its state raises an event too.
        if self._is_users(path):
            with suppress(OSError, ValueError):
                if self.began <= path.stat().st_mtime <= time.time():
                    return
            self.read[path] = input_state(path)

    def _is_users(self, path: Path) -> bool:
        """Neither the system's, nor a library's, nor one of numba's caches."""
        is_installed = not SITES.isdisjoint(path.parts) and self.packages.isdisjoint(path.parts)
        is_cache = "__pycache__" in path.parts or path.suffix in (".nbi", ".nbc")
        is_systems = path.parts[1:2] in [("proc",), ("sys",), ("dev",)]
        return not (is_installed or is_cache or is_systems or path.is_relative_to(PACKAGE))

    def _users_modules(self) -> Iterator[Path]:
        for name in sys.modules.keys() - self.loaded:
            file = Path(getattr(sys.modules[name], "__file__", None) or "").absolute()
            is_source = file.is_file() and not file.is_relative_to(PACKAGE)
            if is_source and libraries(name.partition(".")[0], self.packages) is None:
                yield file

    def _files_named_in(self, source: Path) -> Iterator[Path]:
        nodes = ast.walk(ast.parse(source.read_bytes())) if source.suffix == ".py" else ()
        texts = {node.value for node in nodes if isinstance(node, ast.Constant)}
        for folder in {self.folder, source.parent}:
            paths = (folder / text for text in texts if isinstance(text, str))
            yield from filter(os.path.isfile, paths)


def input_state(name: str | Path) -> str:
    """A digest of a file's content or of a folder's names; empty if there is neither."""
    if name == PROGRAM:
        return this_command()
    with suppress(OSError, ValueError):
        if (path := Path(name)).is_dir():
            return digest([file.name for file in matching(path, "*")])
        if path.is_file():
            return file_digest(path)
    return ""


def this_command() -> str:
    """A token that a build shares with all the processes that it starts after this call."""
    return os.environ.setdefault("CNRGA_COMMAND", secrets.token_hex(8))
