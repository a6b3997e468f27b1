"""The verdict on a printed mean. The rule was fixed before the runs, and is never adjusted.

With our mean m, standard deviation s and n runs, the printed mean p and deviation q, one unit u
of p's last digit, and the optimum o, there are two tests:

    size             (p - o - u) / 2 <= m - o <= 2 (p - o + u)
    sampling error   n >= 30 and |m - p| <= 3 sqrt(s² / n + q² / 100) + u

Both: matches. The first alone: close. The second alone: inconclusive. Neither: differs.
A printed mean below the optimum always differs. s stands in for q where none is printed, and for
the swarms, whose printed deviations look like square roots.
"""

from typing import TypeAlias

import numpy as np
import pandas as pd

from cnrga.analysis.summaries import CELL, FLOOR, Optima, optimum_column, summarise
from cnrga.published.results import RUNS, SWARMS, printed

VERDICTS = MATCHES, CLOSE, INCONCLUSIVE, DIFFERS = "matches", "close", "inconclusive", "differs"
REPRODUCED = (MATCHES, CLOSE)
FEWEST_RUNS = 30
FACTOR = 2.0

Column: TypeAlias = "pd.Series[float]"


def verdicts(runs: pd.DataFrame, optima: Optima, paper: pd.DataFrame | None = None) -> pd.DataFrame:
    """Judge one study's runs (function, algorithm, best): a row for each printed mean with runs.

    It has the columns of `summarise`, `as_reference` and `judge`.
    """
    cells = as_reference(paper).merge(summarise(runs), on=CELL)
    if unknown := sorted(set(cells["function"]) - set(optima)):
        raise ValueError(f"no optimum is given for {', '.join(unknown)}")
    return judge(cells.assign(optimum=optimum_column(cells, optima)))


def as_reference(paper: pd.DataFrame | None = None) -> pd.DataFrame:
    """The printed means, by default those of `printed`, with names that ours can stand beside."""
    paper = (printed() if paper is None else paper).drop(columns=["confidence", "bold", "source"])
    return paper.rename(columns={"mean": "printed_mean", "sd": "printed_sd"})


def judge(cells: pd.DataFrame) -> pd.DataFrame:
    """The rule, on algorithm, runs, mean, sd, printed_mean, printed_sd, unit and optimum."""
    m, s, n = cells["mean"], cells["sd"], cells["runs"]
    p, u, o = cells["printed_mean"], cells["unit"], cells["optimum"]
    # The deviations printed for the swarms look like square roots of the true ones.
    q = cells["printed_sd"].mask(cells["algorithm"].isin(SWARMS)).fillna(s)

    least_error, most_error = error_range(p - o, u, FACTOR)
    gap, widest_gap = (m - p).abs(), 3 * np.hypot(s / n**0.5, q / RUNS**0.5) + u
    size = (least_error <= m - o) & (m - o <= most_error)
    enough_runs = n >= FEWEST_RUNS
    sampling = enough_runs & (gap <= widest_gap)
    impossible = p < o - u
    verdict = np.select(
        [impossible, size & sampling, size, sampling],
        [DIFFERS, MATCHES, CLOSE, INCONCLUSIVE],
        DIFFERS,
    )
    return cells.assign(
        error=m - o,
        printed_error=p - o,
        ratio=(m - o) / (p - o).where(p > o),
        least_error=least_error,
        most_error=most_error,
        gap=gap,
        widest_gap=widest_gap,
        passes_size=size,
        enough_runs=enough_runs,
        passes_sampling=sampling,
        # If all the printed runs ended alike, ours do not come from their distribution.
        by_luck=sampling & (cells["printed_sd"] != 0),
        impossible=impossible,
        printed_as_optimum=p - o < u,
        at_optimum=(m - o).abs() < FLOOR,  # Such an error is rounding, and so is its ratio.
        below_optimum=m - o < -u,
        verdict=verdict,
        reproduced=np.isin(verdict, REPRODUCED),
    )


def error_range(printed_error: Column, unit: Column, factor: float) -> tuple[Column, Column]:
    """The least and the most error that is within `factor` of the printed one."""
    return (printed_error - unit) / factor, factor * (printed_error + unit)


def factors(cells: pd.DataFrame) -> "pd.Series[float]":
    """Our error over the printed one, both raised to one unit of the last printed digit.

    That suits a score or a logarithmic axis. It is no measurement: to quote one, take `ratio`.
    """
    ours, theirs = (cells[error].clip(lower=cells["unit"]) for error in ("error", "printed_error"))
    return ours / theirs


def tally(cells: pd.DataFrame) -> dict[str, int]:
    """How many of the judged cells have each verdict."""
    return {verdict: int((cells["verdict"] == verdict).sum()) for verdict in VERDICTS}
