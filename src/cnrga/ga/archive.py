"""The paper's evaluated solution list: every point ever handed out, each exactly once."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cnrga.support.arrays import Booleans, Floats, Integers
from cnrga.support.jit import kernel, light_kernel
from cnrga.support.random_stream import GOLDEN, scramble

# An open-addressed hash table of row numbers: a power of two long, and at most half full.
Slots = NDArray[np.int32]
EMPTY = -1
MOST_POINTS = 2**31 - 1
GROWTH = 8


class Table(NamedTuple):
    """The archive as kernels see it: its rows, the spare ones included, and their index."""

    points: Floats
    slots: Slots


@light_kernel
def holds_at(points: Floats, row: int, others: Floats, i: int) -> bool:
    """Whether points[row] equals others[i]."""
    differences = 0
    for j in range(points.shape[1]):
        differences += points[row, j] != others[i, j]
    return differences == 0


@light_kernel
def home_slot(slots: Slots, others: Floats, i: int) -> int:
    """The slot at which the search for others[i] begins."""
    total = salt = np.uint64(0)
    for j in range(others.shape[1]):
        salt += GOLDEN
        word = np.float64(others[i, j] + 0.0).view(np.uint64) + salt  # −0.0 + 0.0 is 0.0.
        total += (word ^ (word >> np.uint64(32))) * (salt | np.uint64(1))
    return int(np.int64(scramble(total)) & (len(slots) - 1))


@light_kernel
def slot_of(table: Table, others: Floats, i: int) -> int:
    """The slot that names the row equal to others[i], or the empty one where it belongs."""
    points, slots = table
    slot = home_slot(slots, others, i)
    while slots[slot] != EMPTY and not holds_at(points, slots[slot], others, i):
        slot = (slot + 1) & (len(slots) - 1)
    return slot


@light_kernel
def claim(table: Table, row: int) -> bool:
    """Enter the point written at `row`, unless an entered row equals it. True if it is new."""
    slot = slot_of(table, table.points, row)
    is_new = bool(table.slots[slot] == EMPTY)
    if is_new:
        table.slots[slot] = row
    return is_new


@kernel
def claim_rows(table: Table, count: int) -> None:
    for row in range(count):
        claim(table, row)


@kernel
def find_rows(table: Table, others: Floats) -> Integers:
    rows = np.empty(len(others), np.int64)
    for i in range(len(others)):
        rows[i] = table.slots[slot_of(table, others, i)]
    return rows


@kernel
def enter_rows(points: Floats, slots: Slots, count: int, others: Floats) -> tuple[Integers, int]:
    """The row of each of `others`, appended if it is new, and the new number of rows."""
    rows, latest = np.empty(len(others), np.int64), count - len(others)
    for i in range(len(others)):
        if latest >= 0 and holds_at(points, latest + i, others, i):  # Told as asked: no hashing.
            rows[i] = latest + i
            continue
        slot = slot_of(Table(points, slots), others, i)
        if slots[slot] == EMPTY:
            for j in range(points.shape[1]):
                points[count, j] = others[i, j]
            slots[slot] = count
            count += 1
        rows[i] = slots[slot]
    return rows, count


@kernel
def store_values(values: Floats, told: Booleans, rows: Integers, new: Floats) -> Integers:
    """Store each row's first value, and return the rows that had none before."""
    fresh, count = np.empty_like(rows), 0
    for i, row in enumerate(rows):
        if not told[row]:
            values[row], told[row], fresh[count] = new[i], True, row
            count += 1
    return fresh[:count]


def empty_slots(rows: int) -> Slots:
    return np.full(1 << (2 * rows).bit_length(), EMPTY, np.int32)


def floats_in_box(lower: Floats, upper: Floats) -> int:
    """How many different points the box holds, with −0.0 and 0.0 as one."""

    def ordinals(bound: Floats) -> list[int]:
        return [int(n) for n in np.abs(bound).view(np.int64) * np.where(bound < 0, -1, 1)]

    return math.prod(b - a + 1 for a, b in zip(ordinals(lower), ordinals(upper), strict=True))


class Archive:
    """Rows are only ever appended. A point enters when it is asked for, its value when told."""

    def __init__(self, dimension: int, expected: int = 0) -> None:
        self.expected = expected
        self.count = self.evaluated = 0
        self.table = Table(np.empty((0, dimension)), empty_slots(0))
        self._values, self._told = np.empty(0), np.empty(0, np.bool_)

    def __len__(self) -> int:
        return self.count

    @property
    def points(self) -> Floats:
        return self.table.points[: self.count]

    @property
    def values(self) -> Floats:
        """Undefined where not `told`."""
        return self._values[: self.count]

    @property
    def told(self) -> Booleans:
        return self._told[: self.count]

    def find(self, points: Floats) -> Integers:
        """The row of each point, or EMPTY."""
        return find_rows(self.table, points)

    def enter(self, points: Floats) -> Integers:
        """The row of each point, which is appended if it is new."""
        self.reserve(len(points))
        # numba takes a microsecond to recognise a named tuple, in every generation.
        rows, self.count = enter_rows(*self.table, self.count, points)
        return rows

    def record(self, rows: Integers, values: Floats) -> Integers:
        """Give the rows their values, and return those that had none. A first value stays."""
        fresh = store_values(self._values, self._told, rows, values)
        self.evaluated += len(fresh)
        return fresh

    def reserve(self, extra: int) -> None:
        """Make room for `extra` more rows."""
        needed = self.count + extra
        if needed <= len(self.table.points):
            return
        if needed > MOST_POINTS:
            raise MemoryError(f"the archive holds at most {MOST_POINTS:,} points")
        # Sizes are counted down from the expected one, so that the last move is a small one.
        capacity = self.expected if needed <= self.expected else needed + needed // 2
        while capacity // GROWTH >= needed:
            capacity //= GROWTH
        table = Table(np.empty((capacity, self.points.shape[1])), empty_slots(capacity))
        values, told = np.empty(capacity), np.zeros(capacity, np.bool_)
        table.points[: self.count] = self.points
        values[: self.count], told[: self.count] = self.values, self.told
        claim_rows(table, self.count)
        self.table, self._values, self._told = table, values, told
