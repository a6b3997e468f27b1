"""The state of a search: all that a checkpoint has to hold to continue it."""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from cnrga.support.arrays import Floats, Integers

NO_VIOLATIONS = np.empty((0, 2))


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
    """The counters of the restart rule and of the polish. A row of -1 means that there is none."""

    generations: int = 0
    restarts: int = 0
    champion: int = -1  # The best row of earlier populations and of the polish.
    progress_threshold: float = math.inf  # The population makes progress by getting below it.
    last_progress: int = 0  # The number of rows told at the last progress or restart.
    polished_from: int = -1  # The row at which the latest polish began; -1 for the opening one.
    polished_to: int = -1  # The best row of that polish, at the end of its last turn.
    polish_limit: int = 0  # The polish pauses after this many points; 0 once it has converged.
    turn_ended: int = 0  # The number of rows told when the polish last paused; -1 during its turn.


class State(NamedTuple):
    """A search at one moment. It shares the archive's rows, which never change, so it is cheap."""

    settings: Settings
    progress: Progress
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
