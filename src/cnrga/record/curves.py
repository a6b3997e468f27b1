"""The rows of curves.csv, and a way to tell whether a record's were made as today's are."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from cnrga.study import curves
from cnrga.study.code_digest import digest

FIRST_METHOD = "79dd18dfe1"  # The `method` of the records that do not name theirs.


def rows(marks: Sequence[int], runs: ArrayLike, optimum: float) -> list[dict[str, Any]]:
    """The quartiles over the runs of the error at each mark."""
    found, by_mark = [], np.quantile(np.asarray(runs), [0.25, 0.5, 0.75], axis=0).T
    for mark, quartiles in zip(marks, by_mark.tolist(), strict=True):
        lower, median, upper = (f"{value - optimum:.4g}" for value in quartiles)
        found.append({"evaluations": mark, "lower": lower, "median": median, "upper": upper})
    return found


def method() -> str:
    """A digest of the curve of some made-up runs. Unlike one of the code, it survives a rewrite."""
    marks, evaluations = curves.marks(budget=1000, population=30), np.arange(1, 951)
    runs = [1e6 / evaluations + evaluations * number % 97 for number in range(3, 13)]
    return digest(rows(marks.tolist(), [curves.curve(run, marks) for run in runs], optimum=-1 / 3))
