"""The ranking of `fair` under every combination of the choices that the paper leaves to us."""

import json
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from cnrga.analysis.ranks import Ranking, ranks, ranks_along
from cnrga.analysis.summaries import cells_of, of_paper, runs_of, summarise
from cnrga.published.results import FUNCTIONS, NAMES, PROPOSED
from cnrga.record.reader import Record
from cnrga.support.arrays import Floats

STUDIES = "robust-choices", "robust-shifted"
RESAMPLES = 500
SURE = 0.95  # A change of leader must recur in this share of the resamples of the runs.
TIE = "tie"


class Choice(NamedTuple):
    """A departure from `fair`: of an algorithm's setting, or of the ranking itself."""

    algorithm: str | None
    setting: str
    value: Any


MEDIANS, SHIFTED = Choice(None, "centre", "median"), Choice(None, "optimum", "shifted")
Choices = frozenset[Choice]
OPTIMA: tuple[Choices, Choices] = frozenset(), frozenset([SHIFTED])  # As they are, and shifted.


@dataclass
class Contest:
    # By whether the optimum is shifted, and by alternative: the results, (functions, runs).
    results: dict[bool, dict[str, Floats]]
    alternatives: dict[str, dict[str, Choices]]  # By algorithm and name. Its own has no choices.
    seed: int = 0

    @property
    def size(self) -> tuple[int, int]:
        functions, runs = self.results[False][PROPOSED].shape
        return functions, runs

    @cached_property
    def mean_ranks(self) -> dict[Choices, Floats]:
        """Those of the algorithms, for every combination."""
        found = {}
        lineups = list(product(*(own.items() for own in self.alternatives.values())))
        for shifted, medians in product((False, True), repeat=2):
            centres = {name: _centre(each, medians) for name, each in self.results[shifted].items()}
            tables = np.array([[centres[name] for name, _ in lineup] for lineup in lineups])
            means = ranks_along(tables.transpose(0, 2, 1)).mean(axis=1)
            common = {choice for choice, on in ((SHIFTED, shifted), (MEDIANS, medians)) if on}
            for lineup, row in zip(lineups, means, strict=True):
                found[frozenset(common.union(*(choices for _, choices in lineup)))] = row
        return found

    @cached_property
    def leaders(self) -> dict[Choices, str]:
        return {choices: self._leader(means) for choices, means in self.mean_ranks.items()}

    @cached_property
    def choices(self) -> list[Choice]:
        singles = (each for own in self.alternatives.values() for each in own.values())
        return [
            MEDIANS,
            SHIFTED,
            *(choice for each in singles if len(each) == 1 for choice in each),
        ]

    def place(self, choices: Choices, algorithm: str = PROPOSED) -> int:
        means = self.mean_ranks[choices]
        return 1 + int((means < means[list(self.alternatives).index(algorithm)]).sum())

    def led(self, choices: Choices = frozenset()) -> "pd.Series[float]":
        """Each one's share of the lead in the combinations that have these choices."""
        leaders = pd.Series([name for each, name in self.leaders.items() if choices <= each])
        return leaders.value_counts(normalize=True).reindex([*self.alternatives, TIE], fill_value=0)

    def recurrence(self, choices: Choices, leader: str) -> float:
        """In what share of the resamples of the runs `leader` leads with just these choices."""
        runs = self.size[1]
        picks = np.random.default_rng(self.seed).integers(runs, size=(RESAMPLES, runs))
        centres = []
        for algorithm, own in self.alternatives.items():
            wanted = {choice for choice in choices if choice.algorithm == algorithm}
            name = next(name for name, each in own.items() if each == wanted)
            results = self.results[SHIFTED in choices][name]
            centres.append(_centre(results[:, picks], MEDIANS in choices))
        means = ranks_along(np.stack(centres, axis=-1)).mean(axis=0)
        return float(np.mean([self._leader(row) == leader for row in means]))

    @cached_property
    def changes(self) -> dict[Choice, bool]:
        """The choices that alone change the leader, and whether other seeds would agree."""
        usual = self.leaders[frozenset()]
        return {
            choice: self.recurrence(frozenset([choice]), usual) < 1 - SURE
            for choice in self.choices
            if self.leaders[frozenset([choice])] != usual
        }

    def _leader(self, means: Floats) -> str:
        is_tie = (means == means.min()).sum() > 1
        return TIE if is_tie else list(self.alternatives)[int(means.argmin())]


def contest(record: Record) -> Contest | None:
    """None unless both studies have the paper's seven algorithms."""
    alternatives: dict[str, dict[str, Choices]] = {algorithm: {} for algorithm in NAMES}
    described = cells_of(record, STUDIES[0]).drop_duplicates("algorithm")
    settings = dict(
        zip(described["algorithm"], map(json.loads, described["settings"]), strict=True)
    )
    if not settings.keys() >= NAMES.keys():
        return None
    for name, own in settings.items():
        if (algorithm := name.partition(".")[0]) in NAMES:
            changed = (item for item in own.items() if item not in settings[algorithm].items())
            alternatives[algorithm][name] = frozenset(Choice(algorithm, *item) for item in changed)
    runs = pd.concat(runs_of(record, study) for study in STUDIES)
    runs = runs[runs["function"].isin(FUNCTIONS)]
    table = runs.pivot(index=["function", "run"], columns=["study", "algorithm"], values="best")
    if len(table.columns) != len(STUDIES) * len(settings):
        return None
    table = table.dropna()
    shape = -1, table.index.get_level_values("run").nunique()
    results = {
        shifted: {name: table[study, name].to_numpy().reshape(shape) for name in settings}
        for shifted, study in zip((False, True), STUDIES, strict=True)
    }
    return Contest(results, alternatives, record.config["seed"])


def leaders_by_runs(record: Record, runs: int) -> tuple[list[str], list[str]]:
    """Who leads `fair` with all its runs, and with each block of so many. Empty if it lacks some.

    A rare stalled run can spoil a mean, and no resample of fewer runs shows that.
    """
    fair = of_paper(runs_of(record, "fair"))
    if set(fair["algorithm"]) != set(NAMES):
        return [], []
    whole = fair[fair["run"] < fair["run"].nunique() // runs * runs]
    blocks = (block for _, block in whole.groupby(whole["run"] // runs))
    overall, *each = (Ranking(ranks(summarise(part))).leaders for part in (fair, *blocks))
    return overall, [names[0] if len(names) == 1 else TIE for names in each]


def _centre(results: Floats, medians: bool) -> Floats:
    return np.asarray(np.median(results, axis=-1) if medians else results.mean(axis=-1))
