"""Does a fixed tree trap its population, and does re-partitioning free it?

config/trap.yaml fixed these comparisons before their runs.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from cnrga.analysis.effects import Comparison, Panel, of_study, panel, step
from cnrga.analysis.summaries import cells_of
from cnrga.questions.variants import RP_OGF
from cnrga.record.reader import Record
from cnrga.support.arrays import Floats

FIXED = "incremental-gene-always"  # cNrGA/RP/OGF without its re-partitioning.
REPARTITIONED = {100: "reshuffled-every-100", 10: "reshuffled-every-10", 1: RP_OGF}  # By period.
HELD_OUT, OF_AUTHORS = "trap-further", "trap"
PER_VARIABLE = 500, 1000, 1500  # The budgets at which the prediction is judged.
LEAST_PROGRESS = 0.01
TIGHT = 0.9  # A bound above this share of a run's final error counts as tight.
RUN = ["variant", "function", "run"]


@dataclass(frozen=True)
class Intervention:
    """After some number of evaluations."""

    runs: Panel
    gains: dict[int, Comparison]  # Over the fixed tree, by the period of the re-partitioning.
    progress: dict[str, float]  # The share of its error that the fixed tree's last quarter removed.

    @property
    def stalled(self) -> list[str]:
        return [name for name, share in self.progress.items() if share < LEAST_PROGRESS]

    @property
    def moving(self) -> list[str]:
        return [name for name in self.progress if name not in self.stalled]

    def helped(self, functions: list[str]) -> list[str]:
        return [name for name in functions if name in self.gains[1].helped]

    def on(self, functions: list[str]) -> Floats:
        """The gains of cNrGA/RP/OGF on these functions, run by run."""
        return self.runs.without(set(self.runs.functions) - set(functions)).gains(
            step(FIXED, RP_OGF)
        )

    @property
    def is_as_predicted(self) -> bool:
        helps_stalled = 2 * len(self.helped(self.stalled)) > len(self.stalled)
        return helps_stalled and 2 * len(self.helped(self.moving)) <= len(self.moving)


def interventions(record: Record, study: str = HELD_OUT) -> dict[int, Intervention]:
    """By the evaluations. `progress` is empty if the runs were cut short."""
    if (cells := cells_of(record, study)).empty:
        return {}
    dimension, budget = int(cells["dimension"].max()), int(cells["budget"].max())
    members, found = of_study(study, [FIXED, *REPARTITIONED.values()]), {}
    for evaluations in sorted({min(each * dimension, budget) for each in PER_VARIABLE}):
        if runs := panel(record, members, after=evaluations):
            gains = runs.compare({name: step(FIXED, name) for name in REPARTITIONED.values()})
            by_period = {period: gains[name] for period, name in REPARTITIONED.items()}
            before = panel(record, members, after=evaluations * 3 // 4)
            found[evaluations] = Intervention(runs, by_period, _progress(before, runs))
    return found


def _progress(before: Panel | None, after: Panel) -> dict[str, float]:
    if before is None:
        return {}
    shares = 1 - 10 ** (after.logs[FIXED] - before.logs[FIXED])
    return dict(zip(after.functions, np.median(shares, axis=1).tolist(), strict=True))


def final_states(bounds: pd.DataFrame) -> pd.DataFrame:
    """Each run's last row of the table `trap_bounds`, where the optimum's place is known."""
    last = bounds.drop_duplicates(RUN, keep="last")
    return last.dropna(subset="is_trapped").assign(tightness=last["bound"] / last["error"])


def with_bound(states: pd.DataFrame) -> pd.DataFrame:
    """The `final_states` of the trapped runs whose box has a known least error."""
    return states.query("is_trapped == 1").dropna(subset="bound")


def first_trapped(bounds: pd.DataFrame) -> "pd.Series[int]":
    """By variant, function and run: the evaluations after which it was first seen trapped."""
    trapped = bounds[bounds["is_trapped"] == 1]
    return trapped.groupby(RUN)["evaluations"].min()


def foretold(bounds: pd.DataFrame, evaluations: int) -> pd.DataFrame:
    """The runs `with_bound`, and as `early` their bound at that time over their final error.

    A converged population's bound is tight anyway, so only an early one is evidence.
    """
    then = bounds.loc[bounds["evaluations"] == evaluations, [*RUN, "bound"]]
    runs = with_bound(final_states(bounds)).drop(columns="bound").merge(then, on=RUN)
    return runs.assign(early=runs["bound"] / runs["error"])


def by_function(bounds: pd.DataFrame, evaluations: int) -> pd.DataFrame:
    """For each variant and function: its `runs`, and how many end `trapped`. The other columns are
    the medians over those of `first_trapped`, and of `early` and `tightness` of `foretold`."""
    cell = ["variant", "function"]
    counts = final_states(bounds).groupby(cell, sort=False)["is_trapped"]
    table = pd.DataFrame(counts.agg(runs="size", trapped="sum"))
    shares = foretold(bounds, evaluations).groupby(cell)[["early", "tightness"]].median()
    return table.assign(first=first_trapped(bounds).groupby(cell).median()).join(shares)
