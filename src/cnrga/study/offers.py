"""A result that exists already, and the test that it must pass to be taken over."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from cnrga.study.code_digest import digest

SAME_CODE = "same code"
MEASURED_TIME = "seconds"  # An experiment's column of this name is never compared.


class Offer(NamedTuple):
    runs: int  # How many first runs of a cell there are. An experiment counts as none.
    sample: Any  # What to recompute: a count of first runs, or an experiment's arguments.
    accepted: dict[str, str]  # The digests that the sample may have, each with its evidence.

    @property
    def certain(self) -> bool:
        """With the same code there is nothing to test."""
        return self.sample is None


def runs_digest(runs: Iterable[tuple[Any, Any]]) -> str:
    """The same for runs just computed and for those read from a table."""
    return digest([(float(best), int(evaluations)) for best, evaluations in runs])


def rows_digest(rows: Iterable[Mapping[str, Any]]) -> str:
    """The same for rows just measured and for those read from a table."""
    filled = (
        {name: value for name, value in row.items() if value not in ("", None)} for row in rows
    )
    return digest([{k: str(v) for k, v in row.items() if k != MEASURED_TIME} for row in filled])
