"""CMA-ES, from the `cma` package, one generation at a time.

A run is known by its seed and its number of generations. To continue one from a checkpoint, we
start it again, as we do a polish. The package sees only ranks, so no unit or NaN can disturb it.
"""

import numpy as np

from cnrga.optimize.descent import UNITS_PER_RANGE, Frame, Function, LocalProblem
from cnrga.optimize.schedule import end_turn_of_cma
from cnrga.optimize.search import ROUNDING, Search
from cnrga.support.arrays import Floats

FIRST_STEP, LEAST_STEP, WORST_CONDITION = 1.2, 1e-13, 1e14  # Steps are in the units of `Frame`.
HOPELESS = 0.01  # A run ends when its values differ by less than this share of its lag.
OPTIONS = {
    "conditioncov_alleviate": False,  # It would change the units of the steps.
    "seed": np.nan,  # Leaves NumPy's global generator alone.
    "verbose": -10,  # Neither prints, nor writes or reads a file.
}


class Evolution:
    """The run that `search.race` describes. The first is centred in the box, the others are not."""

    def __init__(self, search: Search, values_of: Function) -> None:
        from cnrga.baselines.pycma import cma  # Only a run with a race pays for the import.

        self.search, self.values_of, race = search, values_of, search.race
        if race.start < 0:
            race.start, race.seed = search.best or 0, int(search.ga.rng.integers(2**53))
        self.best_row, self.best_value = race.start, _or_inf(search.archive.values[race.start])
        self.trend: list[tuple[float, float]] = []  # Each generation's least and median value.
        problem = LocalProblem(values_of, search.constraints, search.ga.box, search.continuous)
        self.frame = Frame(problem, search.archive.points[race.start].copy())
        rng = np.random.default_rng(race.seed)
        with self.frame.state:
            self.bounds = bounds = self.frame.bounds()
            low, high = np.clip([bounds.lb, bounds.ub], -UNITS_PER_RANGE, UNITS_PER_RANGE)
            options = OPTIONS | {
                "popsize": search.cma_size,
                "maxstd": np.maximum(bounds.ub - bounds.lb, UNITS_PER_RANGE) / 3,
                "randn": lambda *shape: rng.standard_normal(shape),
            }
            mean = rng.uniform(low, high) if race.runs else (low + high) / 2
            self.strategy = cma.CMAEvolutionStrategy(mean, FIRST_STEP, options)
        for _ in range(race.generations):
            self._generation()

    def take_turn(self) -> bool:
        """Make a generation, and say whether the run goes on."""
        search, race, values = self.search, self.search.race, self._generation()
        race.generations += 1
        end_turn_of_cma(search, *self.trend[-1], race.start != self.best_row == search.best)
        if not self._has_ended(values):
            return True
        if self.best_row == search.best and self.best_row >= search.ga.partition.origin:
            search.admit(self.best_row)  # The GA may leap from there.
        race.doublings += race.generations > 1  # A first generation on a plateau was no attempt.
        race.runs, race.start, race.generations = race.runs + 1, -1, 0
        return False

    def _generation(self) -> Floats:
        """Its values in ascending order, with infinity for those that are not finite."""
        frame, archive = self.frame, self.search.archive
        with frame.state:
            samples = self.strategy.ask()
            points = frame.point(mirrored(np.array(samples), self.bounds.lb, self.bounds.ub))
            values = _or_inf(frame.call(self.values_of, points))
            if values.min() < self.best_value:
                self.best_row, self.best_value = archive.find(points)[values.argmin()], values.min()
            # On a plateau or in a forbidden region, the points nearest to the best one win.
            offsets = (points - archive.points[self.best_row])[:, frame.variables] / frame.unit
            order = np.lexsort(((offsets**2).sum(axis=1), values))
            self.strategy.tell(samples, order.argsort().tolist())
        values = values[order]
        self.trend.append((values.item(0), values.item(len(values) // 2)))
        return values

    def _has_ended(self, values: Floats) -> bool:
        """Whether it has converged, cannot catch up, or has gained nothing for long."""
        least, spread = values.item(0), values.item(-1) - values.item(0)
        lag = least - self.search.archive.values.item(self.search.best or 0)
        if self.best_value == np.inf or spread <= max(ROUNDING * abs(least), HOPELESS * lag):
            return True
        window = 10 + 30 * len(self.frame.zero) // len(values)  # As in the package's own tests.
        if len(self.trend) >= 2 * window and len(self.trend) % 5 == 0:
            halves = np.reshape(self.trend[-2 * window :], (2, window, 2))
            earlier, later = np.sort(halves, axis=1)[:, window // 2]
            if (later >= earlier).all():
                return True
        with self.frame.state:
            step, condition = self.strategy.stds.max(), self.strategy.condition_number
        return bool(step < LEAST_STEP or condition > WORST_CONDITION)


def mirrored(z: Floats, lower: Floats, upper: Floats) -> Floats:
    """`z` folded into the bounds, as between two mirrors."""
    nearest, period = z.clip(lower, upper), 2 * (upper - lower)
    beyond = abs(z - nearest) % period
    return np.asarray(nearest - np.sign(z - nearest) * np.minimum(beyond, period - beyond))


def _or_inf(values: Floats) -> Floats:
    return np.where(np.isfinite(values), values, np.inf)
