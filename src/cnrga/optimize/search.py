"""The search that `minimize` and `Optimizer` share: the GA, its restarts and its best point."""

import math
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import OptimizeResult

from cnrga.ga.archive import Archive
from cnrga.ga.breeding import select
from cnrga.ga.genetic import GeneticAlgorithm
from cnrga.optimize.constraints import Constraints
from cnrga.optimize.integers import IntegerGA, uniform_points
from cnrga.partition.sampler import NO_ROWS
from cnrga.partition.tree import DensityTree
from cnrga.support.arrays import Floats, Integers
from cnrga.support.random_stream import new_stream

NO_VIOLATIONS = np.empty((0, 2))

ROUNDING = 1e-12  # A gain below this share of the value is no progress.
CATCHING_UP = 0.01  # Nor is one below this share of the gap to an earlier population's best.
MOST_FOR_CMA = 200  # Variables. Beyond them, CMA-ES is slow, and learns too late to be of use.

# Each reason's status, success and message.
REASONS = {
    "budget": (0, True, "The budget is spent."),
    "exhausted": (1, True, "No new point is left: every point that is allowed is evaluated."),
    "callback": (2, False, "The callback stopped the run."),
    "running": (3, True, "The run can go on."),
    "constraints": (4, True, "Too few of the points that were tried met the constraints."),
}


@dataclass(frozen=True)
class Settings:
    budget: int
    population: int
    variant: str
    memory: int | None
    integers: list[int]  # The indices of the integer variables.
    constrained: bool
    polish: bool


@dataclass
class Progress:
    """The counters of the restart rule. Here and below, a row of -1 means that there is none."""

    generations: int = 0
    restarts: int = 0
    champion: int = -1  # The best row of earlier populations, the polish and CMA-ES.
    progress_threshold: float = math.inf  # The population makes progress by getting below it.
    last_progress: int = 0  # The number of rows told at the last progress or restart.


class Turn(StrEnum):
    GA = "ga"
    OPENING = "opening"  # A short polish of the first generation's best point.
    POLISH = "polish"
    CMA = "cma"


@dataclass
class Polish:
    """The latest polish."""

    start: int = -1  # The row at which it began. The opening one has none.
    limit: int = 0  # It pauses after this many points.
    best: int = -1  # Its best row, once its turn has ended.
    ended: int = 0  # The number of rows that were told by then.
    is_paused: bool = False  # Whether it can go on.


@dataclass
class Race:
    """CMA-ES's part in the search, and its current run."""

    due: int = 0  # Its next turn comes when this many rows are told.
    valley: int = -1  # A row near the best one, by which a leap away from there is noticed.
    claim: int = 0  # The others' latest leap gives them the lead until this many rows are told.
    runs: int = 0  # Those that have ended.
    doublings: int = 0  # Of the size of a generation.
    start: int = -1  # The best row when the run began. It sets the units, and is -1 between runs.
    seed: int = 0
    generations: int = 0


class State(NamedTuple):
    """A search at one moment. It shares the archive's rows, which never change, so it is cheap."""

    settings: Settings
    progress: Progress
    turn: Turn
    polish: Polish
    race: Race
    rng: dict[str, Any]
    origin: int  # The first row since the last restart.
    tree_first: int  # An incremental variant's tree holds the rows from this one on.
    tree_also: Integers  # The earlier rows that this tree holds too.
    box: Floats
    points: Floats
    values: Floats  # Undefined at the pending rows.
    pending: Integers
    population: Integers
    start: Floats  # The first generation; empty once it has been asked for.
    candidates: Floats  # Under constraints, all points tried. Every row but `pending` is in here.
    violations: Floats  # The total and the largest violation of each candidate.


class Search:
    """`archive` holds every point that the GA has tried, and a "row" is an index into it.

    `evaluations` holds those that reach the objective. Without constraints it is the same object.
    """

    def __init__(
        self, box: Floats, settings: Settings, rng: np.random.Generator, constraints: Constraints
    ) -> None:
        self.settings, self.constraints, self.progress = settings, constraints, Progress()
        self.turn, self.polish, self.race = Turn.GA, Polish(), Race()
        self.is_integer = np.isin(np.arange(box.shape[1]), settings.integers)
        constraints.bind(box, self.is_integer)
        start = uniform_points(box, self.is_integer, settings.population, new_stream(rng))
        kind = partial(IntegerGA, self.is_integer) if settings.integers else GeneticAlgorithm
        self.ga: GeneticAlgorithm = kind(
            box[0], box[1], start, settings.budget, rng, settings.variant, memory=settings.memory
        )
        self.archive = self.evaluations = self.ga.archive
        free = self.ga.free
        self.continuous, self.integers = free[~self.is_integer[free]], free[self.is_integer[free]]
        is_plain = settings.polish and not (len(self.integers) or settings.constrained)
        self.has_race = is_plain and 1 < len(free) <= MOST_FOR_CMA
        self.restart_rule = RestartRule(
            settings.population, len(self.continuous), len(self.integers), settings.polish
        )

    def ask(self) -> Floats:
        if self.archive.count < self.ga.room:
            if self.stalled():
                self._restart()
            self.progress.generations += 1
        return self.ga.ask()

    def tell(self, points: Floats, values: Floats) -> None:
        self.ga.tell(points, values)

    def tell_aside(self, points: Floats, values: Floats) -> None:
        """Take points that are not the GA's. They can be the result, but join no population."""
        self._note_aside(self.archive.record(self.archive.enter(points), values))

    def admit(self, row: int) -> None:
        """Let such a point join the population."""
        ga = self.ga
        ga.population = self.ranked(ga.population, np.setdiff1d(row, ga.population), ga.size)

    @property
    def cma_size(self) -> int:
        """Twice CMA-ES's usual generation, and no less than the GA's, which may suit workers."""
        return max(12, int(8 * math.log(len(self.continuous))), self.ga.size) << self.race.doublings

    @property
    def stop_reason(self) -> str | None:
        """The reason why `ask` has nothing more to give, if that is so."""
        return "exhausted" if self.archive.count == self.ga.room else None

    @property
    def pending(self) -> Floats:
        """The points that were asked for and not told."""
        return self.evaluations.points[pending_rows(self.evaluations)]

    @property
    def best(self) -> int | None:
        """The best row of the whole run."""
        leader, champion = self.ga.population[:1], self.progress.champion
        if champion >= 0:
            leader = self.ranked(leader, np.array([champion]), 1)
        return int(leader[0]) if len(leader) else None

    def ranked(self, ordered: Integers, others: Integers, size: int) -> Integers:
        """The best `size` rows of both arrays, best first. `ordered` is already sorted."""
        return select(ordered, others, self.archive.values, size)

    def violation(self, row: int) -> tuple[float, float]:
        """The row's total violation of the constraints, 0 if it is feasible, and its largest."""
        return 0.0, 0.0

    def stalled(self) -> bool:
        """Apply the restart rule: whether the population has gone too long without progress."""
        if not len(self.ga.population):
            return False
        leader, target = self._leader_and_target()
        evaluated, origin = self.archive.evaluated, self.ga.partition.origin
        return self.restart_rule.stalled(self.progress, leader, target, evaluated, origin)

    def _leader_and_target(self) -> tuple[float, float]:
        """The population's best value, and the champion's, which it has to catch up with."""
        values, champion = self.archive.values, self.progress.champion
        leader = values.item(self.ga.population.item(0))
        return leader, values.item(champion) if champion >= 0 else leader

    def _note_aside(self, rows: Integers) -> None:
        self._update_champion(rows)
        self.progress.last_progress += len(rows)  # They do not count towards a restart.

    def _update_champion(self, rows: Integers) -> None:
        if len(rows):
            champion = self.progress.champion
            current = np.array([champion]) if champion >= 0 else NO_ROWS
            self.progress.champion = int(self.ranked(current, rows, 1)[0])

    def _restart(self) -> None:
        progress, ga = self.progress, self.ga
        self._update_champion(ga.population[:1])
        progress.restarts += 1
        progress.progress_threshold, progress.last_progress = math.inf, self.archive.evaluated
        ga.restart(uniform_points(ga.box, self.is_integer, ga.size, new_stream(ga.rng)))

    def state(self) -> State:
        ga, evaluations = self.ga, self.evaluations
        return State(
            settings=self.settings,
            progress=replace(self.progress),
            turn=self.turn,
            polish=replace(self.polish),
            race=replace(self.race),
            rng=dict(ga.rng.bit_generator.state),
            origin=ga.partition.origin,
            tree_first=ga.partition.tree.first,
            tree_also=ga.partition.tree.also,
            box=ga.box,
            points=evaluations.points,
            values=evaluations.values,
            pending=pending_rows(evaluations),
            population=ga.population,
            start=ga.box[:0] if ga.start is None else ga.start,
            candidates=ga.box[:0],
            violations=NO_VIOLATIONS,
        )

    def restore(self, state: State) -> None:
        """Turn a new search into the one whose state this is."""
        ga = self.ga
        self.progress, self.turn = replace(state.progress), state.turn
        self.polish, self.race = replace(state.polish), replace(state.race)
        ga.rng.bit_generator.state = state.rng
        told = np.delete(enter_distinct(self.evaluations, state.points), state.pending)
        self.evaluations.record(told, state.values[told])
        ga.population = state.population
        ga.start = state.start if len(state.start) else None
        tree = DensityTree(ga.lower, ga.upper, state.tree_first, state.tree_also)
        ga.partition.origin, ga.partition.tree = state.origin, tree


def pending_rows(archive: Archive) -> Integers:
    return NO_ROWS if archive.evaluated == archive.count else np.flatnonzero(~archive.told)


def enter_distinct(archive: Archive, points: Floats) -> Integers:
    rows = archive.enter(points)
    if len(archive) != len(points):
        raise ValueError("a point occurs twice")
    return rows


class RestartRule:
    """A population gives way to a new one after `patience` evaluations without progress.

    The numbers were chosen on BBOB instances from 101 up, which no reported result uses.
    """

    def __init__(self, population: int, continuous: int, integers: int, polish: bool) -> None:
        # A polished point improves only by a rare leap to another basin, so it gets longer.
        # An integer gets less: it has few values to try, and the polish tries them too.
        per_continuous = 45 * continuous / (continuous + integers) if polish else 15
        self.patience = (per_continuous * continuous + 3 * integers) * max(population, 4)
        self.grows_with_age = polish and not integers

    def stalled(
        self, progress: Progress, leader: float, target: float, evaluated: int, origin: int
    ) -> bool:
        """Note any progress of the value `leader` towards `target`, and say whether to restart.

        The run has told `evaluated` rows, and this population began at the row `origin`.
        """
        if -math.inf < leader < progress.progress_threshold:
            gap = leader - target
            catching_up = CATCHING_UP * gap if 0 < gap < math.inf else 0.0
            progress.progress_threshold = leader - max(ROUNDING * abs(leader), catching_up)
            progress.last_progress = evaluated
        idle = evaluated - progress.last_progress
        if self.grows_with_age:  # The longer it has gained, the more a restart throws away.
            return idle > max(self.patience, progress.last_progress - origin)
        return idle > self.patience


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
