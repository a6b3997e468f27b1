"""Where a topic puts its figures, tables and macros. The same input gives the same bytes."""

import re
from pathlib import Path
from typing import TYPE_CHECKING

from cnrga.report.pdf.web_tables import page
from cnrga.support.files import atomic, write_text

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_KEY = re.compile(r"[A-Za-z0-9][A-Za-z0-9_./-]*")


class Output:
    """Writes BUILD/figures/TOPIC/ and BUILD/tables/TOPIC/; `close` adds macros.tex."""

    def __init__(self, topic: str, build: Path) -> None:
        self.topic = topic
        self.figures = build / "figures" / topic
        self.tables = build / "tables" / topic
        self.values: dict[str, str] = {}
        self.findings: dict[str, bool] = {}

    def figure(self, name: str, fig: "Figure", png: bool = False) -> None:
        with atomic(self.figures / f"{name}.pdf") as path:
            fig.savefig(path, metadata={"CreationDate": None, "Creator": None, "Producer": None})
        if png:
            with atomic(self.figures / f"{name}.png") as path:
                fig.savefig(path, dpi=170, metadata={"Software": None})

    def table(self, name: str, tex: str) -> None:
        write_text(self.tables / f"{name}.tex", tex.rstrip("\n") + "\n")
        if r"\toprule" in tex:
            write_text(self.tables / f"{name}.html", page(f"{self.topic}: {name}", tex))

    def answer(self, lines: list[str]) -> None:
        """The plain text that the topic's target prints."""
        write_text(self.tables / "answer.txt", "\n".join(lines) + "\n\n")

    def value(self, key: str, text: object) -> None:
        r"""Define `\val{TOPIC.key}`. The text is LaTeX: escape a user's label first."""
        self.values[self._unused(key, self.values)] = str(text)

    def finding(self, key: str, holds: object) -> None:
        r"""Decide which sentence `\finding{TOPIC.key}{if it holds}{otherwise}` prints."""
        self.findings[self._unused(key, self.findings)] = bool(holds)

    def close(self) -> None:
        lines = [rf"\setval{{{self.topic}.{key}}}{{{text}}}" for key, text in self.values.items()]
        lines += [
            rf"\setfinding{{{self.topic}.{key}}}{{{int(holds)}}}"
            for key, holds in self.findings.items()
        ]
        self.figures.mkdir(parents=True, exist_ok=True)
        self.table("macros", "\n".join(lines))

    def _unused(self, key: str, defined: dict[str, str] | dict[str, bool]) -> str:
        if not _KEY.fullmatch(key):
            raise ValueError(f"{key!r} is no macro key: use letters, digits and _ . / -")
        if key in defined:
            raise ValueError(f"{self.topic}.{key} is defined twice")
        return key
