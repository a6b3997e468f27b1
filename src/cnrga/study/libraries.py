"""Tell a library, which counts by its version, from a user's code, which counts by its source."""

import json
import sys
from collections.abc import Collection
from functools import cache
from importlib.metadata import Distribution, distribution, packages_distributions, version

from cnrga.support.import_scanner import locate

# numba calls SciPy's BLAS without an import of ours, so these decide every run.
ALWAYS = ("llvmlite", "numba", "numpy", "scipy")
# Naming our own dependencies spares each job a search through all installed packages.
_OURS = {name: name for name in (*ALWAYS, "cma", "matplotlib", "pandas")}
_OURS["cocoex"] = "coco-experiment"
_NOT_NUMERICAL = {"cloudpickle", "jsonschema", "threadpoolctl", "tqdm", "yaml"}
_SITES = {"site-packages", "dist-packages"}

_providers = cache(packages_distributions)
version_of = cache(version)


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
    if name in ("cnrga", *own) or any(_SITES.isdisjoint(place.parts) for place in places):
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
