"""The loop of `minimize`: it spends the budget on generations and on the polish."""

from collections.abc import Callable

from scipy.optimize import OptimizeResult

from cnrga.optimize.interrupts import interruptible
from cnrga.optimize.polish import schedule
from cnrga.optimize.result import result_of
from cnrga.optimize.search.core import Search
from cnrga.support.arrays import Floats

Observer = Callable[[Search], None]


class _Stop(Exception):
    """Ends the run, even from inside a local solver. Its argument is the result's `reason`."""


class MainLoop:
    def __init__(
        self,
        search: Search,
        evaluate: Callable[[Floats], Floats],
        observers: list[Observer],
        should_stop: Callable[[OptimizeResult], bool] | None,
    ) -> None:
        self.search, self.evaluate = search, evaluate
        self.observers, self.should_stop = observers, should_stop

    def run(self) -> OptimizeResult:
        search = self.search
        try:
            if search.evaluations.evaluated >= search.settings.budget:
                raise _Stop("budget")
            if len(points := search.pending):  # An earlier budget ended within a generation.
                self._spend(points, search.tell)
            while True:
                if search.settings.polish and schedule.has_turn(search):
                    schedule.take_turn(search, lambda new: self._spend(new, search.tell_polished))
                elif len(points := search.ask()):
                    self._spend(points, search.tell)
                elif search.stop_reason:
                    self._observe()
                    return result_of(search)
                else:  # No feasible point yet. The callback may want to stop the search for one.
                    self._report()
        except _Stop as stop:
            return result_of(search, stop.args[0])

    def _spend(self, points: Floats, tell: Callable[[Floats, Floats], None]) -> None:
        budget, evaluations = self.search.settings.budget, self.search.evaluations
        points = points[: budget - evaluations.evaluated]
        tell(points, interruptible(self.evaluate, points))
        self._report()
        if evaluations.evaluated >= budget:
            raise _Stop("budget")

    def _report(self) -> None:
        self._observe()
        if self.should_stop and interruptible(self.should_stop, result_of(self.search)):
            raise _Stop("callback")

    def _observe(self) -> None:
        for observe in self.observers:
            observe(self.search)
