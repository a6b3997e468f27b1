"""One module for each topic. It puts questions to `cnrga.analysis`, and shows what that finds.

A topic has `write`, which gives the report its numbers, tables and figures, and it may have
functions that answer built-in questions.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field

from cnrga.questions import QUESTIONS
from cnrga.report import items
from cnrga.terms import ABLATION, STUDIES


@dataclass(frozen=True)
class Topic:
    about: str
    needs: Collection[str] | None  # Studies and experiments. None is all that the build has.
    figures: Mapping[str, str] = field(default_factory=dict)  # What each one shows.
    tables: Sequence[str] = ()
    items: Sequence[str] = ()  # Those of the paper's figures and tables that it regenerates.

    def files(self, name: str) -> list[str]:
        """Those that it writes in a build's folder."""
        return [
            *(f"tables/{name}/{each}.tex" for each in ("macros", *self.tables)),
            *(file for each in self.figures for file in items.figure_files(f"{name}/{each}")),
            *(file for each in self.items for file in items.files(each)),
        ]


def _needs_of(*questions: str) -> set[str]:
    asked = [QUESTIONS[name] for name in questions]
    return {name for each in asked for name in (*each.studies, *each.experiments)}


ALWAYS = {
    "method": Topic(
        "The regions of a real run.",
        ["landscape"],
        {"landscape": "The children of four generations of cNrGA/RP/OGF move in their regions."},
    ),
    "results": Topic(
        "The paper's four tables, with our figures beside the published ones.",
        STUDIES,
        tables=items.OF_MEANS,
        items=items.TABLES,
    ),
    "ranks": Topic("The paper's figure of ranks.", STUDIES, items=["fig5"]),
    "build": Topic("How the build was made, and the paper's claims.", None, tables=["claims"]),
}
ARTICLE = {
    "verdicts": Topic(
        "The counts of reproduced means, and the errata.",
        None,  # It also tests the article's main statements.
        figures={
            "overview": "The means that we reproduce, a search that stalls, and the mean ranks.",
            "errors": "Our mean error over each published one. Green entries are reproduced.",
        },
        tables=["gas", "groups", "deviations"],
    ),
    "readings": Topic(
        "The inferred settings, and what they predict.",
        _needs_of("readings", "prediction"),
        tables=["de", "scores", "candidates", "prediction"],
    ),
    "ablation": Topic(
        "What each change to cNrGA does.",
        _needs_of("ablation_mechanism", "ablation_invariance") | {"order"},
        figures={
            "examples": "Convergence with and without each change, on the paper's two examples.",
            "curves": "The same on all functions with 40 variables.",
        },
        tables=["changes", "functions"],
    ),
    "trap": Topic(
        "Why cNrGA stalls.",
        _needs_of("ablation_trap"),
        figures={"trap": "A fixed tree traps its population, and re-partitioning releases it."},
        tables=["bounds", "intervention"],
    ),
    "ranking": Topic(
        "Who ranks first, and whether our choices decide that.",
        _needs_of("ranking", "robustness") | {ABLATION},
        figures={"choices": "The mean ranks if we change a choice that the paper leaves open."},
        tables=["contest", "tests"],
    ),
    "archive": Topic(
        "Whether the archive is needed.",
        _needs_of("ablation_archive") | {"repeats"},
        tables=["breeder", "steps"],
    ),
    "cost": Topic(
        "The size and time of one re-partitioning.",
        ["cost", "timings"],
        {"cost": "The size of one tree and the time to build it, against the archive's size."},
    ),
}


def short(present: set[str]) -> dict[str, Topic]:
    """In place of ARTICLE: the answers that a build with these studies and experiments can give."""
    asked = {
        name: each.asks
        for name, each in QUESTIONS.items()
        if present >= set(each.rests_on or _needs_of(name))
        # The summary stands for all questions that have only the ablation's runs.
        and (name == "ablation_summary" or _needs_of(name) != {ABLATION})
    }
    about = "The answer to each question of a small build."
    return {"answers": Topic(about, None, asked, list(asked))}


def answering(question: str) -> str:
    """The function that answers it, as module:name."""
    answer = QUESTIONS[question].answer
    return f"{__name__}.{answer if isinstance(answer, str) else 'ablation:of_gains'}"
