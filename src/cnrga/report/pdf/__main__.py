"""Write one topic's tables, macros and figures.

python -m cnrga.report.pdf TOPIC RECORD_FOLDER BUILD_FOLDER
"""

import sys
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


if __name__ == "__main__":
    render(sys.argv[1], Record(sys.argv[2]), Path(sys.argv[3]))
