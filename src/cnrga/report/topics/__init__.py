"""One module for each topic. It puts questions to `cnrga.analysis`, and shows what that finds.

A topic has `write`, which gives the report its numbers, tables and figures, and it may have
functions that answer built-in questions.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from cnrga.questions import QUESTIONS
from cnrga.terms import ABLATION, STUDIES


@dataclass(frozen=True)
class Topic:
    about: str
    needs: Collection[str] | None  # Studies and experiments. None is all that the build has.
    figures: Sequence[str] = ()  # A name without a suffix is that of a PDF.
    tables: Sequence[str] = ()

    def files(self, name: str) -> list[str]:
        """Those that it writes in a build's folder."""
        figures = (each if "." in each else f"{each}.pdf" for each in self.figures)
        tables = (f"tables/{name}/{each}.tex" for each in ("macros", *self.tables))
        return [*tables, *(f"figures/{name}/{each}" for each in figures)]


def _needs_of(*questions: str) -> set[str]:
    asked = [QUESTIONS[name] for name in questions]
    return {name for each in asked for name in (*each.studies, *each.experiments)}


ALWAYS = {
    "method": Topic(
        "The figures that explain the algorithm.",
        ["landscape"],
        figures=["points", "steps", "orders", "flow", "landscape"],
    ),
    "results": Topic("All means and ranks of the three studies.", STUDIES, ["ranks"], STUDIES),
    "build": Topic("How the build was made, and the paper's claims.", None, tables=["claims"]),
}
ARTICLE = {
    "verdicts": Topic(
        "The counts of reproduced means, and the errata.",
        None,  # It also tests the article's main statements.
        figures=["errors", "overview", "overview.png"],
        tables=["groups", "deviations"],
    ),
    "ranking": Topic(
        "Who ranks first, and whether our choices decide that.",
        _needs_of("ranking", "robustness") | {ABLATION},
        figures=["ranks", "choices"],
        tables=["contest"],
    ),
    "readings": Topic(
        "The inferred settings, and what they predict.",
        _needs_of("readings", "prediction"),
        tables=["scores", "candidates", "misses", "prediction"],
    ),
    "ablation": Topic(
        "What each change to cNrGA does.",
        _needs_of("ablation_order", "ablation_mechanism", "ablation_invariance", "ablation_scale")
        | {"order", "mechanism"},
        figures=["changes", "scale", "generations"],
        tables=["functions", "controls"],
    ),
    "archive": Topic(
        "Whether the archive is needed.",
        _needs_of("ablation_archive", "ablation_replay") | {"repeats"},
        figures=["rival", "replay"],
        tables=["steps"],
    ),
    "cost": Topic("The size and time of one re-partitioning.", ["cost", "timings"], ["cost"]),
}


def short(present: set[str]) -> dict[str, Topic]:
    """In place of ARTICLE: the answers that a build with these studies and experiments can give."""
    names = [
        name for name, each in QUESTIONS.items() if present >= set(each.rests_on or _needs_of(name))
    ]
    return {"answers": Topic("The answer to each question of a small build.", None, names, names)}


def answering(question: str) -> str:
    """The function that answers it, as module:name."""
    answer = QUESTIONS[question].answer
    return f"{__name__}.{answer if isinstance(answer, str) else 'ablation:of_gains'}"
