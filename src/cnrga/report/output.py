"""Where a topic puts its figures, tables and numbers. The same input gives the same bytes."""

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from cnrga.support.files import write_text

if TYPE_CHECKING:  # A topic without figures need not wait for matplotlib.
    from cnrga.report.plotting import Picture


def save_figure(picture: "Picture", stem: Path) -> None:
    picture.save(stem.with_suffix(".pdf"), stem.with_suffix(".png"), for_publisher=True)


class Output:
    """Writes BUILD/figures/TOPIC/ and BUILD/tables/TOPIC/, with its numbers in macros.tex.

    The counterparts of the paper's own figures and tables lie one level above those folders.
    """

    def __init__(self, topic: str, build: Path) -> None:
        self.topic = topic
        self.figures, self.tables = build / "figures" / topic, build / "tables" / topic
        self.macros: dict[str, str] = {}

    def figure(self, name: str, picture: "Picture") -> None:
        save_figure(picture, self.figures / name)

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
