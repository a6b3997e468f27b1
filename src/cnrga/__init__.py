"""The continuous non-revisiting genetic algorithm of Chow and Yuen (2010)."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from cnrga.optimize.minimize import minimize
    from cnrga.optimize.optimizer import Optimizer

__all__ = ["Optimizer", "minimize"]


def __getattr__(name: str) -> Any:
    """Load the optimiser on first use: numba and SciPy take a second that few modules need."""
    if name == "__version__":  # Every run imports this file, so a number here would outdate all.
        return import_module("importlib.metadata").version(__name__)
    if name == "plot":
        return import_module(f"cnrga.{name}")
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"cnrga.optimize.{name.lower()}"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__, "__version__"})
