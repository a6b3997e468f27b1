"""How many printed means a study reproduces, in the groups that deserve a count of their own."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import pandas as pd

from cnrga.analysis.null_model import NullCounts, by_chance
from cnrga.analysis.readings import HELD_OUT, role
from cnrga.analysis.summaries import CELL
from cnrga.analysis.verdicts import MATCHES
from cnrga.published.results import GAS


class Count(NamedTuple):
    judged: int
    reproduced: int
    matches: int
    by_chance: NullCounts

    @property
    def is_majority(self) -> bool:
        return 2 * self.reproduced > self.judged

    @property
    def beats_chance(self) -> bool:
        """Whether it is more than the luckiest wrong labelling of the algorithms gets."""
        return self.reproduced > self.by_chance.best


def count(cells: pd.DataFrame, pairs: pd.DataFrame) -> Count:
    """Of judged cells, with the `crossed` pairs of their study."""
    matches = int((cells["verdict"] == MATCHES).sum())
    return Count(len(cells), int(cells["reproduced"].sum()), matches, by_chance(pairs, cells))


def groups(cells: pd.DataFrame, config: Mapping[str, Any]) -> dict[str, pd.DataFrame]:
    """One study's judged cells by group. `config` says which chose a reading."""
    early = cells[cells["year"] == 2010]
    roles = [role(config, *names) for names in early[CELL].itertuples(index=False)]
    held_out = pd.Series(roles, early.index, dtype=object) == HELD_OUT
    return {
        "all": early,
        **{name: early[early["algorithm"] == name] for name in GAS},
        "baselines": early[~early["algorithm"].isin(GAS)],
        "fitted": early[~held_out],
        "held_out": early[held_out],
        "later": cells[cells["year"] == 2011],
    }
