"""Effects on the logarithm of the error, from runs that are paired by their start.

A contrast turns the runs of several variants into one *gain* per function and run: how many
decades of error a change removes. Everything else summarises such gains.
"""

import math
from collections.abc import Mapping
from dataclasses import asdict, dataclass, replace

import numpy as np
from scipy import stats

from cnrga.analysis.significance import ALPHA, holm
from cnrga.analysis.summaries import FLOOR
from cnrga.support.arrays import Floats

CEILING = 1e100  # For a run that never found a finite value.
TIE = math.log10(3 / 2)  # Within this factor either way, two errors count as alike.
RESAMPLES = 2000
SEED = 2010

Contrast = Mapping[str, float]


@dataclass(frozen=True)
class Estimate:
    """A figure and its 95% interval, whose ends are NaN if it rests on a single value."""

    value: float
    low: float
    high: float

    @property
    def is_positive(self) -> bool:
        return self.low > 0

    @property
    def is_negative(self) -> bool:
        return self.high < 0


@dataclass(frozen=True)
class Effect(Estimate):
    """A mean gain in decades. Every table and figure marks it if it `is_clear`.

    On one function it has the t interval over the runs, and the p-value of Wilcoxon's two-sided
    signed-rank test. On several it has the t interval and the t-test over the functions.
    """

    p: float
    over_runs: "Effect | None" = None

    @property
    def on_these(self) -> "Effect":
        """The same as a statement about just these functions, in which only the runs vary."""
        return self.over_runs or self

    @property
    def is_significant(self) -> bool:
        return self.p < ALPHA

    @property
    def helps(self) -> bool:
        return self.is_positive and self.is_significant

    @property
    def hurts(self) -> bool:
        return self.is_negative and self.is_significant

    @property
    def is_clear(self) -> bool:
        return self.helps or self.hurts

    @property
    def is_no_loss(self) -> bool:
        """It is shown to be a tie at worst, which is more than a lack of evidence for a loss."""
        return self.low > -TIE


def log_error(errors: Floats, floor: float | Floats = FLOOR) -> Floats:
    return np.log10(np.clip(errors, floor, CEILING))


def gains(logs: Mapping[str, Floats], contrast: Contrast) -> Floats:
    """The contrast of each variant's (functions, runs) log errors, run by run."""
    return np.asarray(sum(weight * logs[name] for name, weight in contrast.items()))


def step(before: str, after: str) -> Contrast:
    """The contrast that is positive where `after` has the smaller error."""
    return {before: 1.0, after: -1.0}


def mean(values: Floats) -> Estimate:
    """With Student's t interval. A bootstrap's would cover only 83% of the time for five values."""
    value = float(values.mean())
    if len(values) < 2:
        return Estimate(value, np.nan, np.nan)
    reach = float(stats.t.ppf(1 - ALPHA / 2, len(values) - 1) * _standard_error(values))
    return Estimate(value, value - reach, value + reach)


def effect(values: Floats) -> Effect:
    """The mean of (functions, runs) gains."""
    values = np.atleast_2d(values)
    untied = values[values != 0]
    p = float(stats.wilcoxon(untied).pvalue) if untied.size > 1 else 1.0
    over_runs = Effect(**asdict(mean(values.mean(axis=0))), p=p)
    if len(values) == 1:
        return over_runs
    by_function = values.mean(axis=1)
    return Effect(**asdict(mean(by_function)), p=_t_test(by_function), over_runs=over_runs)


def family(members: Mapping[str, Floats]) -> dict[str, Effect]:
    """The effect of each member's gains, with Holm's correction over the members."""

    def corrected(effects: list[Effect]) -> list[Effect]:
        adjusted = holm([each.p for each in effects]).tolist()
        return [replace(each, p=p) for each, p in zip(effects, adjusted, strict=True)]

    effects = [effect(values) for values in members.values()]
    pairs = zip(corrected(effects), corrected([each.on_these for each in effects]), strict=True)
    found = (replace(each, over_runs=each.over_runs and these) for each, these in pairs)
    return dict(zip(members, found, strict=True))


def share(part: Floats, total: Floats) -> Estimate:
    """The mean of `part` over that of `total`; NaN unless that clearly differs from zero.

    Its interval resamples whole runs, so that what shares a start stays together.
    """
    above, below = (np.atleast_2d(each).mean(axis=0) for each in (part, total))
    divisor = mean(below)
    if not (divisor.is_positive or divisor.is_negative):
        return Estimate(np.nan, np.nan, np.nan)
    picks = np.random.default_rng(SEED).integers(len(below), size=(RESAMPLES, len(below)))
    ratios = above[picks].mean(axis=1) / below[picks].mean(axis=1)
    low, high = np.quantile(ratios, [ALPHA / 2, 1 - ALPHA / 2]).tolist()
    return Estimate(float(above.mean() / divisor.value), low, high)


def _standard_error(values: Floats) -> float:
    return float(values.std(ddof=1) / np.sqrt(len(values)))


def _t_test(values: Floats) -> float:
    if (error := _standard_error(values)) == 0:  # SciPy's test would give NaN and a warning.
        return float(values[0] == 0)
    return float(2 * stats.t.sf(abs(values.mean()) / error, len(values) - 1))
