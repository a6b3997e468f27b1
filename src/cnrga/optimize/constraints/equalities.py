"""Equalities: how closely a point must meet one, and which of them the search cannot follow."""

from collections.abc import Callable

import numpy as np

from cnrga.support.arrays import Booleans, Floats

TOLERANCE = 1e-8  # Rounding alone would break almost any equality.
LOOSEST, TIGHTEST = 1e-6, 1e-14  # As shares of a small target, and of the constraint's range.


def scattered(box: Floats) -> Floats:
    """Three points of the box, the same in every run, and unlike in each variable."""
    shares = np.outer([0.31, 0.62, 0.83], np.sqrt(np.arange(2, box.shape[1] + 2))) % 1
    with np.errstate(all="ignore"):
        return np.asarray(np.clip(box[0] * (1 - shares) + box[1] * shares, *box))


def tolerances(targets: Floats, samples: Floats) -> Floats:
    """For each value of a constraint, given what it is at some `scattered` points.

    A constraint whose values are all small, such as a sum of capacitances, is in small units.
    """
    ranges = np.nan_to_num(abs(samples - targets), nan=0).max(axis=0)
    unit = np.where(ranges > 0, np.minimum(ranges, 1), 1)
    usual = TOLERANCE * np.maximum(unit, abs(targets))
    for_small_target = np.maximum(LOOSEST * abs(targets), TIGHTEST * unit)
    return np.where(targets == 0, usual, np.minimum(usual, for_small_target))


def involved(values: Callable[[Floats], Floats], point: Floats, box: Floats) -> Booleans:
    """For each variable and value of a constraint, whether the one changes the other."""
    here, changes = values(point[None])[0], []
    for j, (low, high) in enumerate(box.T):
        moved = point.copy()
        moved[j] = high if point[j] == low else low
        changes.append(values(moved[None])[0] != here)
    return np.array(changes)
