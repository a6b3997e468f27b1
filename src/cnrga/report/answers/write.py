"""Write the answer to a question, from the question's record.

python -m cnrga.report.answers.write QUESTION RECORD_FOLDER BUILD_FOLDER
"""

import sys
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from cnrga.record.reader import Record
from cnrga.report.answers import ablation, archive, comparison, controls
from cnrga.report.answers.reply import Reply, what_was_run
from cnrga.report.pdf.render import render

REPLIES: dict[str, Callable[[Record], Reply]] = {
    "ablation_reshuffling": ablation.reshuffling,
    "ablation_ogf": ablation.ogf,
    "ablation_trigger": ablation.trigger,
    "ablation_order": ablation.order,
    "ablation_mechanism": ablation.mechanism,
    "ablation_invariance": ablation.invariance,
    "ablation_summary": ablation.summary,
    "ablation_archive": archive.is_needed,
    "ablation_replay": archive.of_replays,
    "ablation_scale": ablation.by_scale,
    "readings": controls.of_readings,
    "prediction": controls.of_prediction,
    "robustness": controls.of_robustness,
    "bbob": controls.of_bbob,
}


def write(question: str, record: Record, build: Path) -> None:
    folder = build / "answers" / question
    if question in REPLIES:
        replace(REPLIES[question](record), extent=what_was_run(record)).write(folder)
        render(question, record, build)  # The article's fuller tables on the same question.
    else:
        comparison.write(record, question, folder)


if __name__ == "__main__":
    try:
        write(sys.argv[1], Record(sys.argv[2]).intact(), Path(sys.argv[3]))
    except ValueError as error:
        sys.exit(f"cnrga: {sys.argv[1]}: {error}")
