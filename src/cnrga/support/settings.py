"""Checks of an algorithm's settings, so that a mistyped one stops the run before it starts."""

import math
from collections.abc import Mapping
from numbers import Integral, Real


def choice(name: str, value: str, *allowed: str) -> str:
    if value not in allowed:
        raise ValueError(f"{name} must be one of {', '.join(allowed)}, not {value!r}")
    return value


def flag(name: str, value: object) -> bool:
    if not isinstance(value, bool):
        raise ValueError(f"{name} must be true or false, not {value!r}")
    return value


def number(name: str, value: object, most: float = math.inf, positive: bool = False) -> float:
    """A finite number from 0, or from above 0 if `positive`, to `most`."""
    amount = float(value) if isinstance(value, Real) else math.nan
    if not (math.isfinite(amount) and 0 <= amount <= most) or (positive and amount == 0):
        interval = f"{'(' if positive else '['}0, {most:g}{')' if math.isinf(most) else ']'}"
        raise ValueError(f"{name} must be a number in {interval}, not {value!r}")
    return amount


def whole_number(name: str, value: int | None, unit: str) -> int | None:
    """None, or one from 1 up."""
    given: object = value
    if value is not None and (
        isinstance(given, bool) or not isinstance(given, Integral) or value < 1
    ):
        raise ValueError(f"{name} must be a whole number of {unit}, at least 1; got {value!r}")
    return value


def has_no_bounds(settings: Mapping[str, object]) -> bool:
    """Whether an algorithm's points are evaluated where they fall, even outside the box."""
    return settings.get("repair") == "none"
