"""The continuous non-revisiting genetic algorithm of Chow and Yuen (2010)."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from cnrga.ga.minimize import minimize
    from cnrga.ga.optimizer import Optimizer

__version__ = "1.0.0"
__all__ = ["Optimizer", "minimize"]


def __getattr__(name: str) -> Any:
    """Load the optimiser on first use: numba and SciPy take a second that few modules need."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"cnrga.ga.{name.lower()}"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
