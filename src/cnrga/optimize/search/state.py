"""What a checkpoint holds."""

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
    integers: list[int]  # The numbers of those variables.
    constrained: bool
    polish: bool


@dataclass
class Course:
    """How the run has gone."""

    generations: int = 0
    restarts: int = 0
    champion: int = -1  # The best row of earlier populations and of the polish, if any.
    bar: float = math.inf  # A value below it is progress.
    progressed: int = 0  # The rows told at the last progress or restart.
    polished_from: int = -1  # The row at which the latest polish began,
    polished_to: int = -1  # and its best when it last gave way to the GA.
    reach: int = 0  # It pauses once it has seen more points; 0 if it has finished.
    turn_ended: int = 0  # The rows told when it last gave way; −1 during its turn.


class State(NamedTuple):
    """A search at one moment. It shares the archive's rows, which never change, so it is cheap."""

    settings: Settings
    course: Course
    rng: dict[str, Any]
    origin: int
    tree_first: int
    box: Floats
    points: Floats
    values: Floats  # Undefined at the pending rows.
    pending: Integers
    population: Integers
    start: Floats  # No rows once it has been asked for.
    tree_also: Integers
    candidates: Floats  # Under constraints, all points that were tried: rows then mean these.
    violations: Floats
