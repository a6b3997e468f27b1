"""What a run reports: SciPy's OptimizeResult, with a named reason and the history."""

from typing import NamedTuple

import numpy as np
from scipy.optimize import OptimizeResult

from cnrga.optimize.search.core import Search
from cnrga.support.arrays import Floats

# Each reason's status, success and message.
REASONS = {
    "budget": (0, True, "The budget is spent."),
    "exhausted": (1, True, "No new point is left: every point that is allowed is evaluated."),
    "callback": (2, False, "The callback stopped the run."),
    "running": (3, True, "The run can go on."),
    "constraints": (4, True, "Too few of the points that were tried met the constraints."),
}


class History(NamedTuple):
    """Every evaluation, in the order of asking. The arrays are read-only and never change."""

    x: Floats
    fun: Floats

    def __repr__(self) -> str:
        return f"History(x, fun) of {len(self.fun)} evaluations"


def result_of(search: Search, reason: str = "running") -> OptimizeResult:
    evaluations, population, best = search.evaluations, search.ga.population, search.best
    history, count = History(evaluations.points, evaluations.values), evaluations.evaluated
    if count < evaluations.count:  # Leave out the pending points; a slice needs no copy.
        told = slice(count) if evaluations.told[:count].all() else evaluations.told
        history = History(history.x[told], history.fun[told])
    elif search.stop_reason == "exhausted" or reason == "running":
        reason = search.stop_reason or reason
    history.x.flags.writeable = history.fun.flags.writeable = False
    status, success, message = REASONS[reason]
    points, values = search.archive.points, search.archive.values
    fun = np.nan if best is None else float(values[best])
    violation, maxcv = (0.0, np.nan) if best is None else search.violation(best)
    if best is None:
        success, message = False, "Nothing is evaluated yet."
    elif violation:
        success, message = False, f"No feasible point: the nearest has maxcv = {maxcv}. {message}"
    elif not np.isfinite(fun):
        success, message = False, f"No finite value: every one was NaN or infinite. {message}"
    return OptimizeResult(  # type: ignore[call-arg]  # The stubs lack its constructor.
        x=np.full(points.shape[1], np.nan) if best is None else points[best].copy(),
        fun=fun,
        success=success,
        status=status,
        reason=reason,
        message=message,
        maxcv=maxcv,
        nfev=count,
        nit=search.progress.generations,
        restarts=search.progress.restarts,
        population=points[population],
        population_energies=values[population],
        history=history,
    )
