"""Where a topic puts its figures, tables and numbers. The same input gives the same bytes."""

from collections.abc import Mapping
from pathlib import Path

from cnrga.report import latex
from cnrga.report.answer import Answer, as_latex
from cnrga.report.plotting import Picture
from cnrga.support.files import write_text


class Output:
    """Writes BUILD/figures/TOPIC/ and BUILD/tables/TOPIC/, and collects the `macros`."""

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

    def answer(self, answer: Answer) -> None:
        r"""The arguments of `\answer`, which makes a section of the short report."""
        self.figure("answer", answer.picture)
        self.table("answer", as_latex(answer.table))
        words = {"question": answer.question, "conclusion": f"{answer.conclusion}."}
        words |= {"text": " ".join(answer.sentences), "caption": answer.picture.caption}
        for key, text in (words | {"note": answer.note}).items():
            self.value(key, latex.escape(text))
