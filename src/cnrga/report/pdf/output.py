"""Where a topic puts its figures, tables and macros. The same input gives the same bytes."""

import shutil
from pathlib import Path

from matplotlib.figure import Figure

from cnrga.report.pdf import plotting
from cnrga.report.pdf.web_tables import page
from cnrga.support.files import write_text


class Output:
    """Writes BUILD/figures/TOPIC/ and BUILD/tables/TOPIC/; `close` adds macros.tex."""

    def __init__(self, topic: str, build: Path) -> None:
        self.topic = topic
        self.figures = build / "figures" / topic
        self.tables = build / "tables" / topic
        for folder in (self.figures, self.tables):  # Nothing of an earlier build may stay.
            shutil.rmtree(folder, ignore_errors=True)
        self.macros: dict[str, str] = {}

    def figure(self, name: str, fig: Figure, png: bool = False) -> None:
        for suffix in ("pdf", "png") if png else ("pdf",):
            plotting.save(fig, self.figures / f"{name}.{suffix}", dpi=170)

    def table(self, name: str, tex: str) -> None:
        write_text(self.tables / f"{name}.tex", tex.rstrip("\n") + "\n")
        if r"\toprule" in tex:
            write_text(self.tables / f"{name}.html", page(f"{self.topic}: {name}", tex))

    def value(self, key: str, text: object) -> None:
        r"""Define `\val{TOPIC.key}`. The text is LaTeX: escape a user's label first."""
        self._define(rf"\setval{{{self.topic}.{key}}}", text)

    def finding(self, key: str, holds: object, value: object = None) -> None:
        r"""Decide `\finding{TOPIC.key}{if it holds}{otherwise}`. A `value` is the key's `\val`."""
        self._define(rf"\setfinding{{{self.topic}.{key}}}", int(bool(holds)))
        if value is not None:
            self.value(key, value)

    def close(self) -> None:
        self.figures.mkdir(parents=True, exist_ok=True)
        self.table("macros", "\n".join(f"{name}{{{text}}}" for name, text in self.macros.items()))

    def _define(self, name: str, text: object) -> None:
        if name in self.macros:
            raise ValueError(f"{name} comes twice")
        self.macros[name] = str(text)
