"""The answer to a built-in question: in a folder of its own, or in the short report."""

import pkgutil
from dataclasses import replace
from pathlib import Path

import pandas as pd

from cnrga.questions import QUESTIONS
from cnrga.record.reader import Record
from cnrga.report import latex, topics
from cnrga.report.answer import Answer, NoRuns, as_latex, what_was_run
from cnrga.report.output import Output
from cnrga.report.plotting import Picture


def main(record: str, folder: str) -> None:
    """The folder has the question's name."""
    stored, question = Record(record).intact(), Path(folder).name
    try:
        answer = answer_to(stored, question)
    except NoRuns as error:
        raise ValueError(f"{question}: {error}") from None
    replace(answer, extent=what_was_run(stored)).write(Path(folder))


def answer_to(record: Record, name: str) -> Answer:
    question, function = QUESTIONS[name], pkgutil.resolve_name(topics.answering(name))
    arguments = [] if isinstance(question.answer, str) else [question.answer]
    answer: Answer = function(record, *arguments)
    return replace(answer, question=question.asks)


def write(record: Record, out: Output, *questions: str) -> None:
    r"""The arguments of `\answer`, which makes a section. A question without runs gets none."""
    sections = []
    for name in questions:
        try:
            answer = answer_to(record, name)
            sections.append(rf"\answer{{{name}}}")
        except NoRuns:
            answer = _no_answer(name)
        out.figure(name, answer.picture)
        # A column of zeros mostly counts what a test cannot find in so few runs.
        out.table(name, as_latex(answer.table.loc[:, answer.table.ne(0).any()]))
        words = {"question": answer.question, "conclusion": f"{answer.conclusion}."}
        words |= {"text": " ".join(answer.sentences), "caption": answer.picture.caption}
        words |= {"note": answer.note}
        out.values(name, {key: latex.escape(text) for key, text in words.items()})
    out.value("sections", "".join(sections))


def _no_answer(name: str) -> Answer:
    """Its files were declared before it was known that the chosen functions would not do."""
    words = f"This build has no runs for {name}"
    table = pd.DataFrame({"answer": [words]})
    return Answer(words, [], table, "", Picture(lambda fig: fig.suptitle(words), 0.3), table)
