"""The `cma` package's evolution strategy, without the costs that a batch of runs has no use for."""

import importlib
import sys
import warnings
from types import ModuleType
from typing import Any

import numpy as np

from cnrga.arrays import Floats


def _import_cma() -> ModuleType:
    """Import it without the optional modules for plots and surrogates, which take over a second."""
    optional = [name for name in ("matplotlib.pyplot", "scipy.stats") if name not in sys.modules]
    modules: dict[str, Any] = sys.modules
    modules.update(dict.fromkeys(optional))  # None there makes an import fail at once.
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Could not import matplotlib")
            return importlib.import_module("cma")
    finally:
        for name in optional:
            del modules[name]


cma = _import_cma()


class _NoArchive:
    """Takes the place of an archive that maps repaired or injected samples to their originals.

    We have none of those, and looking every sample up is a third of the cost of an update.
    """

    def get(self, *_: Any) -> None:
        return None

    pop = get

    def truncate_to(self, _: int) -> None:
        pass


def options(dimension: int, rng: np.random.Generator) -> dict[str, Any]:
    """Where we leave the package's defaults."""
    return {
        "CMA_active": False,  # Not yet part of CMA-ES in 2007.
        "randn": lambda *shape: rng.standard_normal(shape),
        "seed": np.nan,  # Leaves NumPy's global generator alone.
        # C changes by about 5% in that many generations at D = 40, and decomposing it is dear.
        "updatecovwait": dimension / 4,
        "verbose": -10,  # Neither writes nor reads a file.
    }


def strategy(mean: Floats, step: float, rng: np.random.Generator) -> Any:
    """A strategy for `ask_geno` and `tell(..., check_points=False)`."""
    es = cma.CMAEvolutionStrategy(mean, step, options(len(mean), rng))
    es.timer = cma.utilities.utils.ElapsedWCTime()  # `tell` expects the one that `ask` starts.
    es.sent_solutions = _NoArchive()
    es.gp.geno = lambda sample, **_: sample
    es._clean_injected_solutions_archive = lambda samples: []
    return es
