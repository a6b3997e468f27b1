"""Effects on the logarithm of the error, from runs that are paired by their start.

A contrast turns the runs of several variants into one *gain* per function and run: how many
decades of error a change removes. Everything else summarises such gains.
"""

import math
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd
import scipy

from cnrga.analysis.rounding import with_ties
from cnrga.analysis.significance import ALPHA, holm
from cnrga.analysis.summaries import FLOOR, is_own, logarithmic_floor
from cnrga.questions import Member
from cnrga.record.reader import Record
from cnrga.support.arrays import Floats
from cnrga.terms import HIGH, PLANE, scope

CEILING = 1e100  # For a run that never found a finite value.
TIE = math.log10(3 / 2)  # Within this factor either way, two errors count as alike.
FEWEST_FUNCTIONS = 6  # Fewer that a user has chosen are no sample, and speak only for themselves.

Contrast = Mapping[str, float]


@dataclass(frozen=True)
class Effect:
    """A mean gain in decades, with its 95% interval. Tables and figures mark it if it `is_clear`.

    On one function it has the t interval over the runs, and the p-value of Wilcoxon's two-sided
    signed-rank test. On several it has the t interval and the t-test over the functions.
    """

    value: float
    low: float  # Both ends are NaN if it rests on a single value.
    high: float
    p: float
    over_runs: "Effect | None" = None

    def __neg__(self) -> "Effect":
        """The same as a loss."""
        return Effect(-self.value, -self.high, -self.low, self.p)

    @property
    def on_these(self) -> "Effect":
        """The same as a statement about just these functions, in which only the runs vary."""
        return self.over_runs or self

    @property
    def is_significant(self) -> bool:
        return self.p < ALPHA

    @property
    def helps(self) -> bool:
        return self.low > 0 and self.is_significant

    @property
    def hurts(self) -> bool:
        return self.high < 0 and self.is_significant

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
    """The step from one variant to another: a contrast that is positive if `after` does better."""
    return {before: 1.0, after: -1.0}


def mean(values: Floats) -> Effect:
    """With Student's t-test and interval. A bootstrap's would cover only 83% for five values."""
    value = float(values.mean())
    if len(values) < 2:
        return Effect(value, np.nan, np.nan, p=1)
    if np.ptp(values) <= 1e-12 * abs(value):  # SciPy's test would give NaN or a warning.
        return Effect(value, value, value, p=float(value == 0))
    test = scipy.stats.ttest_1samp(values, 0)
    low, high = test.confidence_interval(1 - ALPHA)
    return Effect(value, float(low), float(high), float(test.pvalue))


def effect(values: Floats) -> Effect:
    """The mean of (functions, runs) gains."""
    values = np.atleast_2d(values)
    untied = values[values != 0]
    p = float(scipy.stats.wilcoxon(untied).pvalue) if untied.size > 1 else 1.0
    over_runs = replace(mean(values.mean(axis=0)), p=p)
    return (
        over_runs if len(values) == 1 else replace(mean(values.mean(axis=1)), over_runs=over_runs)
    )


def family(members: Mapping[str, Floats]) -> dict[str, Effect]:
    """The effect of each member's gains, with Holm's correction over the members."""

    def corrected(effects: list[Effect]) -> list[Effect]:
        adjusted = holm([each.p for each in effects]).tolist()
        return [replace(each, p=p) for each, p in zip(effects, adjusted, strict=True)]

    effects = [effect(values) for values in members.values()]
    pairs = zip(corrected(effects), corrected([each.on_these for each in effects]), strict=True)
    found = (replace(each, over_runs=these) if each.over_runs else each for each, these in pairs)
    return dict(zip(members, found, strict=True))


@dataclass(frozen=True)
class Comparison:
    """One contrast on each function, with Holm's correction over them, and over all together."""

    by_function: dict[str, Effect]
    overall: Effect
    parts: dict[str, "Comparison"] = field(default_factory=dict)  # as in `Panel.parts`

    @property
    def main(self) -> "Comparison":
        return self.parts.get(HIGH, self)

    @property
    def helped(self) -> list[str]:
        return [name for name, effect in self.by_function.items() if effect.helps]

    @property
    def harmed(self) -> list[str]:
        return [name for name, effect in self.by_function.items() if effect.hurts]

    @property
    def ahead(self) -> int:
        """On how many functions the gain is above 1, significantly or not."""
        return sum(effect.value > 0 for effect in self.by_function.values())

    @property
    def worst(self) -> tuple[str, float]:
        """The function with the lowest gain, and that gain."""
        function = min(self.by_function, key=lambda name: self.by_function[name].value)
        return function, self.by_function[function].value

    @property
    def median(self) -> float:
        return float(np.median([effect.value for effect in self.by_function.values()]))


@dataclass(frozen=True)
class Panel:
    """Each variant's log errors, (functions, runs). A column is one run number throughout."""

    functions: list[str]
    logs: dict[str, Floats]
    dimensions: Mapping[str, int] = field(default_factory=dict)  # By function.
    is_chosen: bool = False  # Whether a user has named the functions.

    @property
    def parts(self) -> dict[str, "Panel"]:
        """`high`, the functions of more than two variables, and `plane`, if there are both.

        On f11 a run either reaches the floor or stalls, so that this one function's gain can be
        many decades, and would hide the sign of all the others in a mean.
        """
        planar = {name for name, size in self.dimensions.items() if scope(size) == PLANE}
        planar &= set(self.functions)
        if len(planar) in (0, len(self.functions)):
            return {}
        return {HIGH: self.without(planar), PLANE: self.without({*self.functions} - planar)}

    def without(self, functions: Collection[str]) -> "Panel":
        rows = [row for row, name in enumerate(self.functions) if name not in functions]
        logs = {variant: values[rows] for variant, values in self.logs.items()}
        return replace(self, functions=[self.functions[row] for row in rows], logs=logs)

    @property
    def main(self) -> "Panel":
        return self.parts.get(HIGH, self)

    @property
    def runs(self) -> int:
        return int(next(iter(self.logs.values())).shape[1])

    def gains(self, contrast: Contrast) -> Floats:
        return gains(self.logs, contrast)

    def overall(self, contrasts: Mapping[str, Contrast]) -> dict[str, Effect]:
        """Each contrast over all functions, with Holm's correction over the contrasts."""
        found = family({name: self.gains(each) for name, each in contrasts.items()})
        if self.is_chosen and len(self.functions) < FEWEST_FUNCTIONS:
            return {name: each.on_these for name, each in found.items()}
        return found

    def compare(self, contrasts: Mapping[str, Contrast]) -> dict[str, Comparison]:
        overall = self.overall(contrasts)
        parts = {key: (part.functions, part.overall(contrasts)) for key, part in self.parts.items()}

        def comparison(name: str) -> Comparison:
            gains = self.gains(contrasts[name])
            singles = family(dict(zip(self.functions, gains, strict=True)))
            split = {
                key: Comparison({function: singles[function] for function in functions}, own[name])
                for key, (functions, own) in parts.items()
            }
            return Comparison(singles, overall[name], split)

        return {name: comparison(name) for name in contrasts}

    def is_floored(self, name: str, function: str) -> bool:
        return bool(self.logs[name][self.functions.index(function)].min() <= math.log10(FLOOR))

    def with_floor(self, floor: float) -> "Panel":
        logs = {name: each.clip(min=math.log10(floor)) for name, each in self.logs.items()}
        return replace(self, logs=logs)

    def of_means(self) -> "Panel":
        """Each cell as its arithmetic mean, as in the paper's tables."""
        means = {name: (10**each).mean(axis=1, keepdims=True) for name, each in self.logs.items()}
        return replace(self, logs={name: np.log10(each) for name, each in means.items()})

    def typical_errors(self, name: str) -> dict[str, float]:
        """The geometric mean on each function."""
        return dict(zip(self.functions, 10 ** self.logs[name].mean(axis=1), strict=True))


def panel(record: Record, cells: Mapping[str, Member], after: int | None = None) -> Panel | None:
    """The named cells on the functions and run numbers that all of them have.

    The errors are the final ones, or those `after` so many evaluations, which must be a mark.
    """
    runs = record.runs if after is None else record.marks[record.marks["evaluations"] == after]
    runs = runs[pd.MultiIndex.from_frame(runs[["study", "algorithm"]]).isin(cells.values())]
    results = runs["reported" if after is None else "best"]
    rounding = results - results.groupby(runs["function"]).transform(with_ties)
    runs = runs.assign(error=runs["error"] - rounding.fillna(0))

    def of_cell(study: str, algorithm: str) -> "pd.Series[float]":
        own = runs[(runs["study"] == study) & (runs["algorithm"] == algorithm)]
        return own.set_index(["function", "run"])["error"]

    columns = {name: of_cell(*cell) for name, cell in cells.items()}
    errors = pd.concat(columns, axis=1, join="inner")
    if errors.empty:
        return None
    wide = pd.DataFrame(errors.unstack("run")).dropna(axis=1)
    described = record.cells[record.cells["study"].isin([study for study, _ in cells.values()])]
    functions = [name for name in described["function"].unique() if name in wide.index]
    by_function = {cell["function"]: cell for cell in described.to_dict("records")}
    floors = [[logarithmic_floor(wide.loc[f], is_own(record, by_function[f]))] for f in functions]
    tables = {name: wide[name].loc[functions].sort_index(axis=1) for name in cells}
    logs = {
        name: log_error(np.asarray(table, float), np.array(floors))
        for name, table in tables.items()
    }
    dimensions = {name: cell["dimension"] for name, cell in by_function.items()}
    return Panel(functions, logs, dimensions, is_chosen="functions" in record.config)


def panel_of_rows(rows: pd.DataFrame, column: str) -> Panel:
    """From an experiment's rows, which have a `variant`, a `function` and the error in `column`."""
    wide = rows.pivot(index=["variant", "function"], columns="run", values=column)
    functions = list(rows["function"].unique())
    errors = {name: wide.loc[name].loc[functions] for name in rows["variant"].unique()}
    logs = {name: log_error(np.asarray(each, float)) for name, each in errors.items()}
    return Panel(functions, logs)


def present(record: Record, study: str, variants: Iterable[str]) -> list[str]:
    """Those that the study has. An earlier record lacks the later ones."""
    names = set(record.cells.loc[record.cells["study"] == study, "algorithm"])
    return [name for name in variants if name in names]


def of_study(study: str, variants: Iterable[str]) -> dict[str, Member]:
    return {name: (study, name) for name in variants}
