"""The ablation's runs as aligned arrays of log errors."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from cnrga.analysis.ablation import effects
from cnrga.analysis.ablation.effects import Contrast, Effect, Estimate
from cnrga.analysis.summaries import is_own, logarithmic_floor
from cnrga.record.reader import Record
from cnrga.support.arrays import Floats

STUDY = "ablation"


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
    def turns_in_plane(self) -> bool:
        """Whether a clear effect is clearly the opposite on the functions of two variables."""
        usual, plane = self.main.overall, self.parts.get("plane", self.main).overall.on_these
        return (usual.helps and plane.hurts) or (usual.hurts and plane.helps)

    @property
    def exceptions(self) -> list[str]:
        """The functions on which a clear effect is clearly the opposite."""
        usual = self.main.overall
        return self.harmed if usual.helps else self.helped if usual.hurts else []

    @property
    def ahead(self) -> int:
        """On how many functions the gain is above 1, significantly or not."""
        return sum(effect.value > 0 for effect in self.by_function.values())

    @property
    def helps_on_most(self) -> bool:
        return 2 * len(self.helped) > len(self.by_function)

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
        """The functions `high` and those of the `plane`, if there are both.

        On f11 a run either reaches the floor or stalls, so that this one function's gain can be
        many decades, and would hide the sign of all the others in a mean.
        """
        planar = {name for name in self.functions if self.dimensions.get(name, 3) <= 2}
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
        return effects.gains(self.logs, contrast)

    def overall(self, contrasts: Mapping[str, Contrast]) -> dict[str, Effect]:
        """Each contrast over all functions, with Holm's correction over the contrasts."""
        return effects.family({name: self.gains(each) for name, each in contrasts.items()})

    def compare(self, contrasts: Mapping[str, Contrast]) -> dict[str, Comparison]:
        overall = self.overall(contrasts)
        parts = {key: (part.functions, part.overall(contrasts)) for key, part in self.parts.items()}

        def comparison(name: str) -> Comparison:
            gains = self.gains(contrasts[name])
            singles = effects.family(dict(zip(self.functions, gains, strict=True)))
            split = {
                key: Comparison({function: singles[function] for function in functions}, own[name])
                for key, (functions, own) in parts.items()
            }
            return Comparison(singles, overall[name], split)

        return {name: comparison(name) for name in contrasts}

    def share(self, part: Contrast, total: Contrast) -> Estimate:
        return effects.share(self.gains(part), self.gains(total))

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
        name: effects.log_error(np.asarray(table, float), np.array(floors))
        for name, table in tables.items()
    }
    return Panel(functions, logs, {name: cell["dimension"] for name, cell in by_function.items()})


def panel_of_rows(rows: pd.DataFrame, column: str, run: str = "run") -> Panel:
    """From an experiment's rows, which have a `variant`, a `function` and the error in `column`."""
    wide = rows.pivot(index=["variant", "function"], columns=run, values=column)
    functions = list(rows["function"].unique())
    errors = {name: wide.loc[name].loc[functions] for name in rows["variant"].unique()}
    logs = {name: effects.log_error(np.asarray(each, float)) for name, each in errors.items()}
    return Panel(functions, logs)


def present(record: Record, study: str, variants: Iterable[str]) -> list[str]:
    """Those that the study has. An earlier record lacks the later ones."""
    names = set(record.cells.loc[record.cells["study"] == study, "algorithm"])
    return [name for name in variants if name in names]


def of_study(study: str, variants: Iterable[str]) -> dict[str, tuple[str, str]]:
    return {name: (study, name) for name in variants}
