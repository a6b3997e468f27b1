"""Effects on the logarithm of the error, from runs that are paired by their start.

A contrast turns the runs of several variants into one *gain* per function and run: how many
decades of error a change removes. Everything else summarises such gains.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import stats

from cnrga.analysis.significance import ALPHA, holm
from cnrga.support.arrays import Floats

FLOOR = 1e-8  # Smaller errors count as this: the optima are not known more closely.
CEILING = 1e100  # For a run that never found a finite value.
RESAMPLES = 2000
SEED = 2010

Contrast = Mapping[str, float]


@dataclass(frozen=True)
class Estimate:
    """A figure and its 95% bootstrap interval, whose ends are NaN if there is only one run."""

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
    """A mean gain in decades, and the p-value of Wilcoxon's two-sided signed-rank test.

    Its own interval resamples runs, and so speaks of these functions alone. `general` resamples the
    functions, and has no ends if there is only one.
    """

    p: float
    general: Estimate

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
    def helps_in_general(self) -> bool:
        return self.helps and self.general.is_positive

    @property
    def hurts_in_general(self) -> bool:
        return self.hurts and self.general.is_negative

    @property
    def over_functions(self) -> "Effect":
        """The same with the interval that resamples the functions, if there are several."""
        ends = self if np.isnan(self.general.low) else self.general
        return replace(self, low=ends.low, high=ends.high)


def log_error(errors: Floats) -> Floats:
    return np.log10(np.clip(errors, FLOOR, CEILING))


def gains(logs: Mapping[str, Floats], contrast: Contrast) -> Floats:
    """The contrast of each variant's (functions, runs) log errors, run by run."""
    return np.asarray(sum(weight * logs[name] for name, weight in contrast.items()))


def step(before: str, after: str) -> Contrast:
    """The contrast that is positive where `after` has the smaller error."""
    return {before: 1.0, after: -1.0}


def _bootstrap(samples: Sequence[Floats], statistic: Callable[..., Floats]) -> Estimate:
    """Resample whole runs or functions, so that what shares a start stays together."""
    value = float(statistic(*samples, axis=-1))
    if len(samples[0]) < 2:
        return Estimate(value, np.nan, np.nan)
    low, high = stats.bootstrap(
        tuple(samples),
        statistic,
        paired=True,
        vectorized=True,
        n_resamples=RESAMPLES,
        method="percentile",
        rng=np.random.default_rng(SEED),
    ).confidence_interval
    return Estimate(value, float(low), float(high))


def mean(values: Floats) -> Estimate:
    """The mean of (functions, runs) values. The functions are fixed: only runs are resampled."""
    return _bootstrap([np.atleast_2d(values).mean(axis=0)], np.mean)


def effect(values: Floats) -> Effect:
    """The mean of (functions, runs) gains, tested over all of these independent pairs."""
    estimate = mean(values)
    general = _bootstrap([np.atleast_2d(values).mean(axis=1)], np.mean)
    untied = values[values != 0]
    p = float(stats.wilcoxon(untied).pvalue) if untied.size > 1 else 1.0
    return Effect(estimate.value, estimate.low, estimate.high, p, general)


def family(members: Mapping[str, Floats]) -> dict[str, Effect]:
    """The effect of each member's gains, with Holm's correction over the members."""
    effects = [effect(values) for values in members.values()]
    adjusted = holm(np.array([each.p for each in effects]))
    return {
        name: replace(each, p=float(p))
        for name, each, p in zip(members, effects, adjusted, strict=True)
    }


def share(part: Floats, total: Floats) -> Estimate:
    """The mean of `part` over that of `total`; NaN unless that clearly differs from zero."""
    divisor = mean(total)
    if not (divisor.is_positive or divisor.is_negative):
        return Estimate(np.nan, np.nan, np.nan)

    def ratio(above: Floats, below: Floats, axis: int) -> Floats:
        return np.asarray(above.mean(axis=axis) / below.mean(axis=axis))

    return _bootstrap([np.atleast_2d(each).mean(axis=0) for each in (part, total)], ratio)
