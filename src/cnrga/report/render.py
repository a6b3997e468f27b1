"""Write one topic's tables, figures and numbers."""

from importlib import import_module
from pathlib import Path

from cnrga.record.reader import Record
from cnrga.report.output import Output


def main(topic: str, record: str, build: str, *arguments: str) -> None:
    out = Output(topic, Path(build))
    import_module(f"cnrga.report.topics.{topic}").write(Record(record).intact(), out, *arguments)
    out.close()
