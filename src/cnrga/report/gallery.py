"""The README of the published figures, which shows each one."""

from pathlib import Path

from cnrga.report import items, topics
from cnrga.support.files import write_text

HEAD = """\
# Figures

The target `publish` writes this page and its figures. [The report](../paper/report.pdf) and
[its supplement](../paper/supplement.pdf) have the full captions, and the paper's tables are in
[paper/tables/](../paper/tables)."""
ANIMATION = "The cuts of cNrGA's tree stay, and those of cNrGA/RP/OGF move in each generation."


def main(file: str) -> None:
    parts = [HEAD, "## The paper's figures"]
    for name, shows in items.ITEMS.items():
        if name not in items.TABLES:
            parts += f"### {items.title(name)}", _shown(name, shows)
    parts += "## Our own figures", ANIMATION, f"![{ANIMATION}]({Path(items.ANIMATION).name})"
    for topic, each in (topics.ALWAYS | topics.ARTICLE).items():
        parts += (_shown(f"{topic}/{name}", shows) for name, shows in each.figures.items())
    write_text(Path(file), "\n\n".join(parts) + "\n")


def _shown(stem: str, shows: str) -> str:
    return f"{shows} ([PDF]({stem}.pdf))\n\n![{shows}]({stem}.png)"
