"""The checks that the public functions make of their arguments."""

import numpy as np
from numpy.typing import ArrayLike

from cnrga.support.arrays import Floats


def checked(
    archive: ArrayLike, points: ArrayLike, lower: ArrayLike, upper: ArrayLike
) -> tuple[Floats, Floats, Floats, Floats]:
    """Copies of the arguments in the form that the kernels take, or a ValueError."""
    lower, upper = _finite("lower", lower), _finite("upper", upper)
    if lower.ndim != 1 or lower.shape != upper.shape or not len(lower):
        raise ValueError(
            f"lower and upper must have the same shape (D,), not {lower.shape} and {upper.shape}"
        )
    if (lower > upper).any():
        raise ValueError(f"lower exceeds upper in variable {np.argmax(lower > upper)}")
    archive = _rows_in_box("archive", archive, lower, upper)
    return archive, _rows_in_box("points", points, lower, upper), lower, upper


def _finite(name: str, values: ArrayLike) -> Floats:
    try:
        array = np.array(values, dtype=np.float64, order="C")
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} must be a rectangular array of numbers") from error
    if not np.isfinite(array).all():
        raise ValueError(f"{name} must be finite, but holds NaN or infinity")
    return array


def _rows_in_box(name: str, values: ArrayLike, lower: Floats, upper: Floats) -> Floats:
    rows = _finite(name, values)
    if rows.shape == (0,):
        rows = rows.reshape(0, len(lower))
    if rows.ndim != 2 or rows.shape[1] != len(lower):
        raise ValueError(f"{name} must have the shape (n, {len(lower)}), not {rows.shape}")
    outside = np.argwhere((rows < lower) | (rows > upper))
    if len(outside):
        row, variable = outside[0]
        raise ValueError(f"{name}[{row}] is outside the box in variable {variable}")
    return rows
