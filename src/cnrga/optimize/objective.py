"""The objective on its way to a worker."""

from functools import cached_property, lru_cache
from typing import Any

import cloudpickle

from cnrga.optimize.failures import Failure
from cnrga.support.arrays import Floats
from cnrga.support.objective import Objective


class PortableObjective:
    """It pickles by value, so lambdas and closures reach any worker."""

    def __init__(self, objective: Objective) -> None:
        self.batch = objective

    def __call__(self, point: Floats) -> float:
        """For a user's `map`. Errors are wrapped, as a pool hangs if it cannot unpickle one."""
        try:
            return float(self.batch(point[None])[0])
        except BaseException as error:
            raise Failure(error) from None

    @cached_property
    def pickled(self) -> bytes:
        try:
            return bytes(cloudpickle.dumps(self.batch))
        except Exception as error:
            raise ValueError(
                f"workers cannot get func and args, which cannot be pickled: {error}. "
                "Open handles inside func, or use threads: workers=ThreadPoolExecutor().map"
            ) from error

    def __reduce__(self) -> tuple[Any, ...]:
        return unpickled, (self.pickled,)


@lru_cache(maxsize=1)  # A pool's map sends the objective with every task.
def unpickled(pickled: bytes) -> PortableObjective:
    return PortableObjective(cloudpickle.loads(pickled))
