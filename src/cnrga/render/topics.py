"""The topics of the report, each with the module that renders it."""

from pathlib import Path

from cnrga.sources import PACKAGE, sources

_MAIN = ("method", "studies", "verdicts", "readings", "bbob", "cost")
_ABLATION = ("reshuffling", "ogf", "trigger", "order", "mechanism", "invariance", "summary")
TOPICS = {
    **{name: f"cnrga.render.{name}" for name in _MAIN},
    **{f"ablation_{name}": f"cnrga.render.ablation.{name}" for name in _ABLATION},
}


def topic_sources(topic: str) -> list[Path]:
    """The code that a topic runs, and the printed numbers that it may show."""
    code = sources("cnrga.render.__main__") | sources(TOPICS[topic])
    return [*code.values(), *sorted(PACKAGE.glob("published/*.csv"))]
