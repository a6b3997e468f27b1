"""The loop of `minimize`: it spends the budget on generations and on the polish."""

from collections.abc import Callable

from scipy.optimize import OptimizeResult

from cnrga.optimize.interrupts import interruptible
from cnrga.optimize.polish import schedule as polish
from cnrga.optimize.result import result_of
from cnrga.optimize.search.core import Search
from cnrga.support.arrays import Floats

Observer = Callable[[Search], None]


class _Stop(Exception):
    """Ends the run for a reason, also from inside a local solver."""


class Run:
    def __init__(
        self,
        search: Search,
        evaluate: Callable[[Floats], Floats],
        observers: list[Observer],
        stops: Callable[[OptimizeResult], bool] | None,
    ) -> None:
        self.search, self.evaluate, self.observers, self.stops = search, evaluate, observers, stops

    def finish(self) -> OptimizeResult:
        search = self.search
        try:
            if search.evaluations.evaluated >= search.settings.budget:
                raise _Stop("budget")
            if len(points := search.pending):  # An earlier budget ended within a generation.
                self._spend(points, search.tell)
            while True:
                if search.settings.polish and polish.has_turn(search):
                    polish.take_turn(search, lambda points: self._spend(points, search.tell_aside))
                elif len(points := search.ask()):
                    self._spend(points, search.tell)
                elif search.end:
                    self._observe()
                    return result_of(search)
                else:  # These generations had no feasible point.
                    self._report()
        except _Stop as stop:
            return result_of(search, stop.args[0])

    def _spend(self, points: Floats, tell: Callable[[Floats, Floats], None]) -> None:
        budget, evaluations = self.search.settings.budget, self.search.evaluations
        points = points[: budget - evaluations.evaluated]
        tell(points, interruptible(self.evaluate, points))
        if self.observers or self.stops is not None:
            self._report()
        if evaluations.evaluated >= budget:
            raise _Stop("budget")

    def _report(self) -> None:
        self._observe()
        if self.stops is not None and interruptible(self.stops, result_of(self.search)):
            raise _Stop("callback")

    def _observe(self) -> None:
        for observe in self.observers:
            observe(self.search)
