"""python -m cnrga.report.pdf TOPIC RECORD_FOLDER BUILD_FOLDER"""

import argparse
from importlib import import_module
from pathlib import Path

from cnrga.record.reader import Record
from cnrga.report.pdf.output import Output
from cnrga.report.pdf.topics import TOPICS


def render(topic: str, record: Record, build: Path) -> Output:
    out = Output(topic, build)
    import_module(TOPICS[topic]).render(record, out)
    out.close()
    return out


def main() -> None:
    parser = argparse.ArgumentParser(
        prog="python -m cnrga.report.pdf",
        description="Write one topic's tables, macros and figures.",
    )
    parser.add_argument("topic", choices=TOPICS)
    parser.add_argument("record", type=Path, help="the folder of a record")
    parser.add_argument("build", type=Path, help="receives tables/TOPIC and figures/TOPIC")
    arguments = parser.parse_args()
    render(arguments.topic, Record(arguments.record), arguments.build)


if __name__ == "__main__":
    main()
