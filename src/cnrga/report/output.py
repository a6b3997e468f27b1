"""Where a topic puts its figures, tables and numbers. The same input gives the same bytes."""

from collections.abc import Mapping
from pathlib import Path

from cnrga.report.plotting import Picture
from cnrga.support.files import write_text


class Output:
    """Writes BUILD/figures/TOPIC/ and BUILD/tables/TOPIC/, with its numbers in macros.tex."""

    def __init__(self, topic: str, build: Path) -> None:
        self.topic = topic
        self.figures, self.tables = build / "figures" / topic, build / "tables" / topic
        self.macros: dict[str, str] = {}

    def figure(self, name: str, picture: Picture, png: bool = False) -> None:
        suffixes = ("pdf", "png") if png else ("pdf",)
        picture.save(*(self.figures / f"{name}.{suffix}" for suffix in suffixes))

    def table(self, name: str, tex: str) -> None:
        write_text(self.tables / f"{name}.tex", tex.rstrip("\n") + "\n")

    def value(self, key: str, text: object) -> None:
        r"""Define `\val{TOPIC.key}`. The text is LaTeX: escape a user's label first."""
        if (name := f"{self.topic}.{key}") in self.macros:
            raise ValueError(f"the value {name} comes twice")
        self.macros[name] = str(text)

    def values(self, prefix: str, texts: Mapping[str, object]) -> None:
        for key, text in texts.items():
            self.value(f"{prefix}.{key}", text)

    def close(self) -> None:
        lines = (rf"\setval{{{key}}}{{{text}}}" for key, text in self.macros.items())
        self.table("macros", "\n".join(lines))
