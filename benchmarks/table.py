"""Results as Markdown."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple


class Row(NamedTuple):
    measure: str
    measured: str
    target: str
    met: bool

    def __str__(self) -> str:
        return line([self.measure, self.measured, self.target, "yes" if self.met else "**no**"])


def line(cells: Iterable[str]) -> str:
    return f"| {' | '.join(cells)} |"


def markdown(head: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    return "\n".join([line(head), "|---" * len(head) + "|", *map(line, rows)])
