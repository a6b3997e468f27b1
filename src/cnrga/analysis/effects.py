"""Effects on the logarithm of the error, from runs that are paired by their start.

A contrast turns the runs of several variants into one *gain* per function and run: how many
decades of error a change removes. Everything else summarises such gains.
"""

import math
from collections.abc import Collection, Iterable, Mapping
from dataclasses import asdict, dataclass, field, replace

import numpy as np
import pandas as pd
import scipy

from cnrga.analysis.significance import ALPHA, holm
from cnrga.analysis.summaries import FLOOR, is_own, logarithmic_floor
from cnrga.record.reader import Record
from cnrga.support.arrays import Floats

CEILING = 1e100  # For a run that never found a finite value.
TIE = math.log10(3 / 2)  # Within this factor either way, two errors count as alike.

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
    """The step from one variant to another: a contrast that is positive if `after` does better."""
    return {before: 1.0, after: -1.0}


def mean(values: Floats) -> Estimate:
    """With Student's t interval. A bootstrap's would cover only 83% of the time for five values."""
    value = float(values.mean())
    if len(values) < 2:
        return Estimate(value, np.nan, np.nan)
    reach = float(scipy.stats.t.ppf(1 - ALPHA / 2, len(values) - 1) * _standard_error(values))
    return Estimate(value, value - reach, value + reach)


def effect(values: Floats) -> Effect:
    """The mean of (functions, runs) gains."""
    values = np.atleast_2d(values)
    untied = values[values != 0]
    p = float(scipy.stats.wilcoxon(untied).pvalue) if untied.size > 1 else 1.0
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
    found = (replace(each, over_runs=these) if each.over_runs else each for each, these in pairs)
    return dict(zip(members, found, strict=True))


def _standard_error(values: Floats) -> float:
    return float(values.std(ddof=1) / np.sqrt(len(values)))


def _t_test(values: Floats) -> float:
    if (error := _standard_error(values)) == 0:  # SciPy's test would give NaN and a warning.
        return float(values[0] == 0)
    return float(2 * scipy.stats.t.sf(abs(values.mean()) / error, len(values) - 1))


@dataclass(frozen=True)
class Comparison:
    """One contrast on each function, with Holm's correction over them, and over all together."""

    by_function: dict[str, Effect]
    overall: Effect
    parts: dict[str, "Comparison"] = field(default_factory=dict)  # as in `Panel.parts`

    @property
    def main(self) -> "Comparison":
        return self.parts.get("high", self)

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

    @property
    def parts(self) -> dict[str, "Panel"]:
        """`high`, the functions of more than two variables, and `plane`, if there are both.

        On f11 a run either reaches the floor or stalls, so that this one function's gain can be
        many decades, and would hide the sign of all the others in a mean.
        """
        planar = {name for name in self.functions if self.dimensions.get(name, math.inf) <= 2}
        if len(planar) in (0, len(self.functions)):
            return {}
        return {"high": self.without(planar), "plane": self.without({*self.functions} - planar)}

    def without(self, functions: Collection[str]) -> "Panel":
        rows = [row for row, name in enumerate(self.functions) if name not in functions]
        logs = {variant: values[rows] for variant, values in self.logs.items()}
        return Panel([self.functions[row] for row in rows], logs, self.dimensions)

    @property
    def main(self) -> "Panel":
        return self.parts.get("high", self)

    @property
    def runs(self) -> int:
        return int(next(iter(self.logs.values())).shape[1])

    def gains(self, contrast: Contrast) -> Floats:
        return gains(self.logs, contrast)

    def overall(self, contrasts: Mapping[str, Contrast]) -> dict[str, Effect]:
        """Each contrast over all functions, with Holm's correction over the contrasts."""
        return family({name: self.gains(each) for name, each in contrasts.items()})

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

    def typical_errors(self, name: str) -> dict[str, float]:
        """The geometric mean on each function."""
        return dict(zip(self.functions, 10 ** self.logs[name].mean(axis=1), strict=True))


def panel(record: Record, cells: Mapping[str, tuple[str, str]]) -> Panel | None:
    """The named (study, algorithm) cells on the functions and run numbers that all of them have."""
    runs = record.runs

    def of_cell(study: str, algorithm: str) -> "pd.Series[float]":
        own = runs[(runs["study"] == study) & (runs["algorithm"] == algorithm)]
        return own.set_index(["function", "run"])["error"]

    columns = {name: of_cell(*cell) for name, cell in cells.items()}
    errors = pd.concat(columns, axis=1, join="inner")
    if errors.empty:
        return None
    wide = pd.DataFrame(errors.unstack("run")).dropna(axis=1)
    functions = [name for name in record.cells["function"].unique() if name in wide.index]
    described = record.cells[record.cells["study"].isin([study for study, _ in cells.values()])]
    by_function = {cell["function"]: cell for cell in described.to_dict("records")}
    floors = [[logarithmic_floor(wide.loc[f], is_own(record, by_function[f]))] for f in functions]
    tables = {name: wide[name].loc[functions].sort_index(axis=1) for name in cells}
    logs = {
        name: log_error(np.asarray(table, float), np.array(floors))
        for name, table in tables.items()
    }
    return Panel(functions, logs, {name: cell["dimension"] for name, cell in by_function.items()})


def panel_of_rows(rows: pd.DataFrame, column: str, run: str = "run") -> Panel:
    """From an experiment's rows, which have a `variant`, a `function` and the error in `column`."""
    wide = rows.pivot(index=["variant", "function"], columns=run, values=column)
    functions = list(rows["function"].unique())
    errors = {name: wide.loc[name].loc[functions] for name in rows["variant"].unique()}
    logs = {name: log_error(np.asarray(each, float)) for name, each in errors.items()}
    return Panel(functions, logs)


def present(record: Record, study: str, variants: Iterable[str]) -> list[str]:
    """Those that the study has. An earlier record lacks the later ones."""
    names = set(record.cells.loc[record.cells["study"] == study, "algorithm"])
    return [name for name in variants if name in names]


def of_study(study: str, variants: Iterable[str]) -> dict[str, tuple[str, str]]:
    return {name: (study, name) for name in variants}
