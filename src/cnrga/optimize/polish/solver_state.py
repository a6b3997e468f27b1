"""The state of the process while SciPy's solver runs, and while it calls the user's functions."""

import re
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any, cast

import numpy as np
from threadpoolctl import ThreadpoolController

# SLSQP oversteps a bound by rounding. `catch_warnings` would make Python forget what it has shown.
_OVERSTEP: Any = ("ignore", re.compile("Values in x were outside bounds"), RuntimeWarning, None, 0)
_ONE_SOLVER = threading.RLock()  # The number of BLAS threads is one for all of Python's threads.


class SolverState:
    """One BLAS thread, as the solver's path depends on their number, and no warnings of its own."""

    def __enter__(self) -> None:
        _ONE_SOLVER.acquire()
        counts = ((library, library.get_num_threads()) for library in _blas())
        self.threads = [(library, count) for library, count in counts if count != 1]
        for library, _ in self.threads:
            library.set_num_threads(1)
        self.errors = np.seterr(all="ignore")
        self.filters = cast(list[Any], warnings.filters)
        self.filters.insert(0, _OVERSTEP)

    def __exit__(self, *_: object) -> None:
        self.filters.remove(_OVERSTEP)
        np.seterr(**self.errors)
        for library, count in self.threads:
            library.set_num_threads(count)
        _ONE_SOLVER.release()

    @contextmanager
    def lifted(self) -> Iterator[None]:
        """All is as the caller had it, for a call of the caller's functions."""
        self.__exit__()
        try:
            yield
        finally:
            self.__enter__()


@cache
def _blas() -> list[Any]:
    return list(ThreadpoolController().select(user_api="blas").lib_controllers)
