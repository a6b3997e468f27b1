"""The ablation's runs as aligned arrays of log errors."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from cnrga.analysis.ablation import effects
from cnrga.analysis.ablation.effects import Contrast, Effect, Estimate
from cnrga.arrays import Floats

if TYPE_CHECKING:
    from cnrga.study.record import Record

STUDY = "ablation"


@dataclass(frozen=True)
class Comparison:
    """One contrast on each function, with Holm's correction over them, and over all together."""

    by_function: dict[str, Effect]
    overall: Effect

    @property
    def helped(self) -> list[str]:
        return [name for name, effect in self.by_function.items() if effect.helps]

    @property
    def harmed(self) -> list[str]:
        return [name for name, effect in self.by_function.items() if effect.hurts]


@dataclass(frozen=True)
class Panel:
    """Each variant's log errors, (functions, runs). A column is one run number throughout."""

    functions: list[str]
    logs: dict[str, Floats]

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
        return {
            name: Comparison(
                effects.family(dict(zip(self.functions, self.gains(each), strict=True))),
                overall[name],
            )
            for name, each in contrasts.items()
        }

    def share(self, part: Contrast, whole: Contrast) -> Estimate:
        return effects.share(self.gains(part), self.gains(whole))

    def typical_errors(self, name: str) -> dict[str, float]:
        """The geometric mean on each function."""
        return dict(zip(self.functions, 10 ** self.logs[name].mean(axis=1), strict=True))


def panel(record: "Record", cells: Mapping[str, tuple[str, str]]) -> Panel | None:
    """The named (study, algorithm) cells on the functions and run numbers that all of them have."""
    runs, keys = record.runs, ["function", "run"]
    errors = pd.concat(
        {
            name: runs[(runs["study"] == study) & (runs["algorithm"] == algorithm)].set_index(keys)[
                "error"
            ]
            for name, (study, algorithm) in cells.items()
        },
        axis=1,
        join="inner",
    )
    if errors.empty:
        return None
    wide = pd.DataFrame(errors.unstack("run")).dropna(axis=1)
    functions = [name for name in record.cells["function"].unique() if name in wide.index]
    logs = {
        name: effects.log_error(np.asarray(wide[name].loc[functions].sort_index(axis=1), float))
        for name in cells
    }
    return Panel(functions, logs)


def of_study(study: str, variants: Iterable[str]) -> dict[str, tuple[str, str]]:
    return {name: (study, name) for name in variants}
