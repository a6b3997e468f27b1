"""Write the tables, macros and figures of the article's topics.

python -m cnrga.report.pdf.render RECORD_FOLDER BUILD_FOLDER PROCESSES
"""

import sys
from concurrent.futures import ProcessPoolExecutor
from importlib import import_module
from itertools import repeat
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
    folder, build, processes = sys.argv[1:]
    try:
        record = Record(folder).intact()
    except ValueError as error:
        sys.exit(f"cnrga: {error}")
    for module in TOPICS.values():
        import_module(module)  # Once, and not in each process.
    with ProcessPoolExecutor(int(processes)) as pool:
        list(pool.map(render, TOPICS, repeat(record), repeat(Path(build))))
