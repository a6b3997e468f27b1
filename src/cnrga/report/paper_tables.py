"""The layout of the paper's Tables 1 to 4. Their LaTeX needs only booktabs."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import pandas as pd

from cnrga.analysis.verdicts import CLOSE, DIFFERS, FEWEST_RUNS, INCONCLUSIVE, MATCHES
from cnrga.published import claimed
from cnrga.published.results import FUNCTIONS, NAMES, PROPOSED, TABLES
from cnrga.record.layout import Row
from cnrga.report import items, latex
from cnrga.support import numbers
from cnrga.support.names import listing
from cnrga.terms import CONTROL

MARKS = {MATCHES: r"\checkmark", CLOSE: r"\approx", INCONCLUSIVE: "?", DIFFERS: r"\times"}
MEASURES = {"mean": "mean", "sd": "std.\\ dev.", "confidence": "confidence"}
# The lines on a page. Alone, a table also fits the shorter page of LaTeX's standard classes.
ALONE, IN_REPORT = 52, 67
OWN_FUNCTIONS_ON_A_PAGE = 3
REMARKS = {
    2: f"{items.UNLIKE_TASK} Our copy of the paper lacks this table. The two GAs' published "
    "means on $f_1$ are from its text, and the baselines' figures from the same "
    "authors' article of 2011.",
    3: f"{items.UNLIKE_TASK} The paper's table has $D = 40$ throughout, but its text 2 for "
    "$f_{11}$ to $f_{14}$.",
    4: "The paper heads these columns $f_8$ to $f_{12}$ by mistake.",
}
_RULE = r"\leaders\hrule height 2.3pt depth -2pt\hskip 0pt plus 1filll\kern0pt"

_DOCUMENT = r"""% Compile this file alone, or \input it into a document that loads booktabs.
\ifdefined\section \let\finishtable\relax \else
  \documentclass[a4paper]{article}
  \usepackage[margin=2cm]{geometry}
  \usepackage{amssymb,booktabs,lmodern}
  \ifdefined\pdftexversion \usepackage[T1]{fontenc}\pdftrailerid{}\pdfinfoomitdate=1 \fi
  \pagestyle{empty}
  \def\finishtable{\end{document}}
  \begin{document}
\fi
TABLE
\finishtable
"""


class Page(NamedTuple):
    shows: str  # It opens the caption.
    body: str
    key: str = ""


def document(tables: str) -> str:
    return _DOCUMENT.replace("TABLE", tables)


def of_ranks(ranked: Mapping[str, pd.DataFrame]) -> str:
    """Table 1, from each study's ranks."""
    means = {study: table.mean() for study, table in ranked.items()}
    rows = [
        [
            label,
            f"{claimed.MEAN_RANK:.3f}" if name == PROPOSED else latex.MISSING,
            *(_mean_rank(own, name) for own in means.values()),
        ]
        for name, label in NAMES.items()
    ]
    head = [["", "published", *(f"ours, {study}" for study in ranked)]]
    head.append(["functions", str(len(FUNCTIONS)), *(str(len(own)) for own in ranked.values())])
    key = (
        "Lower is better, and bold is best. On each function the means are ranked at three "
        "decimals, and tied algorithms share the better rank. Our copy of the paper lacks this "
        f"table. Its text has one entry, as {claimed.MEAN_RANK} in the conclusion and as "
        f"{claimed.MEAN_RANK_IN_RESULTS} among the results. {_studies(list(ranked))}"
    )
    if "as-run" in ranked:
        key += f" {items.UNLIKE_TASK} The order of the first two can depend on that."
    body = latex.tabular("l" + r"@{\qquad}r" * (1 + len(ranked)), head, rows)
    return _floats(1, [Page("The mean rank of each algorithm", body, key)], size="{9}{11}")


def _mean_rank(means: "pd.Series[float]", name: str) -> str:
    if name not in means:
        return latex.MISSING
    return latex.bold(f"{means[name]:.3f}", means[name] == means.min())


def of_means(number: int, cells: Sequence[Row], most_lines: int) -> str:
    """Table 2, 3 or 4. What does not fit continues on further pages."""
    first, *_, last = map(latex.function, TABLES[number])
    shows = f"The best values on {first} to {last}"
    names = list(dict.fromkeys(cell["function"] for cell in cells))
    own, step = [name for name in names if name not in FUNCTIONS], OWN_FUNCTIONS_ON_A_PAGE
    groups = [[name for name in TABLES[number] if name in names]]
    groups += (own[start : start + step] for start in range(0, len(own), step))
    pages: list[Page] = []
    for group in filter(None, groups):
        shown = [cell for cell in cells if cell["function"] in group]
        title, key = "The best values on added functions", _key(shown)
        if group[0] in FUNCTIONS:
            title, key = shows, f"{key} {REMARKS[number]}"
        pages += (Page(title, body, key) for body in _bodies(shown, group, most_lines))
    nothing = Page(shows, "This build has no runs on these functions.")
    return _floats(number, pages or [nothing], size="{8}{8.2}")


def _bodies(cells: Sequence[Row], functions: Sequence[str], most_lines: int) -> list[str]:
    """Algorithms down and functions across. No page ends within an algorithm."""
    algorithms = sorted(dict.fromkeys(cell["algorithm"] for cell in cells), key=CONTROL.__eq__)
    pages: list[list[latex.Row]] = [[]]
    for name in algorithms:
        rows = list(_block([cell for cell in cells if cell["algorithm"] == name], functions))
        if sum(not isinstance(row, str) for row in pages[-1] + rows) > most_lines:
            pages.append([])
        pages[-1] += rows
    columns = r"ll@{\quad}" + r"r@{\hspace{11pt}}" * len(functions)  # The marks hang into the gaps.
    return [latex.tabular(columns, _head(cells, functions), rows) for rows in pages]


def _head(cells: Sequence[Row], functions: Sequence[str]) -> list[latex.Row]:
    titles, dimensions = ["function", ""], ["$D$", ""]
    for name in functions:
        own = [cell for cell in cells if cell["function"] == name]
        label = latex.escape(own[0]["function_label"])
        title = rf"\parbox[b]{{3cm}}{{\raggedleft {label}}}"
        titles.append(latex.function(name) if name in FUNCTIONS else title)
        dimensions.append(", ".join(map(str, sorted({cell["dimension"] for cell in own}))))
    return [titles, dimensions]


def _block(cells: Sequence[Row], functions: Sequence[str]) -> Iterator[latex.Row]:
    """One algorithm: for each measure the published line, and below it one for each study."""
    title = rf"\rule{{0pt}}{{8pt}}\best{{{latex.escape(cells[0]['algorithm_label'])}}} {_RULE}"
    yield [latex.span(title, 2 + len(functions), "@{}l@{}")]
    is_later = any(cell.get("published_in") == 2011 for cell in cells)
    for measure, label in MEASURES.items():
        source = "published 2011" if is_later else "published"
        lines = {source: {cell["function"]: _published(cell, measure) for cell in cells}}
        for cell in cells:
            lines.setdefault(f"ours, {cell['study']}", {})[cell["function"]] = _ours(cell, measure)
        for source, entries in lines.items():
            if any(entries.values()):
                yield [label, source, *(entries.get(name) or latex.MISSING for name in functions)]
                label = ""
        yield r"\addlinespace[1.2pt]"


def _published(cell: Row, measure: str) -> str:
    if not (digits := latex.as_printed(cell.get(f"published_{measure}", ""))):
        return ""
    forms = {"mean": latex.bold(digits, cell["published_bold"]), "sd": f"({digits})"}
    return forms.get(measure, rf"{digits}\%")


def _ours(cell: Row, measure: str) -> str:
    if measure == "confidence":
        return rf"{latex.as_printed(cell[measure])}\%" if cell.get(measure) else ""
    if measure == "sd":
        return f"({_number(cell['sd'], 3)})"
    mark = rf"\rlap{{\,${MARKS[cell['verdict']]}$}}" if "verdict" in cell else ""
    digits = numbers.mean_digits(cell["mean"], cell["sd"], most=6)
    return latex.bold(_number(cell["mean"], digits), cell["bold"]) + mark


def _number(value: float, digits: int) -> str:
    """As in the paper, with all digits before the point, unless that takes too much room."""
    if math.isfinite(value) and 1e-3 <= abs(value) < 1e7:
        return latex.as_printed(numbers.at_least(value, digits))
    return latex.number(value, 3, compact=True)


def _key(cells: Sequence[Row]) -> str:
    runs = listing(map(str, sorted({cell["runs"] for cell in cells})))
    budget = latex.fixed(max(cell["budget"] for cell in cells))
    sentences = [
        _studies([study for study in items.STUDIES if any(c["study"] == study for c in cells)]),
        f"Ours are from {runs} runs of at most {budget} evaluations.",
        f"Confidence is that of a $t$-test against {NAMES[PROPOSED]}.",
        "Bold is the best of the seven, and published bold is the paper's.",
        rf"\best{{Verdicts:}} ${MARKS[MATCHES]}$~matches: the distances from the minimum agree "
        f"within a factor of two, and the means within sampling error, "
        f"which takes {FEWEST_RUNS} runs; "
        f"${MARKS[CLOSE]}$~close: only the first holds; "
        f"${MARKS[INCONCLUSIVE]}$~inconclusive: only the second; "
        f"${MARKS[DIFFERS]}$~differs: neither, or the published mean is below the minimum.",
    ]
    if any(cell["algorithm"] == CONTROL for cell in cells):
        sentences.append("Random is uniform sampling, which we add as a control.")
    if departures := [cell["departure"] for cell in cells if cell["departure"]]:
        sentences.append(f"Another experiment gets no verdict: {latex.escape(departures[0])}.")
    return " ".join(sentences)


def _studies(names: Sequence[str]) -> str:
    return " ".join(rf"Our study \best{{{name}}} has {items.STUDIES[name]}." for name in names)


def _floats(number: int, pages: Sequence[Page], size: str) -> str:
    original = f"after Table~{number} of Chow and Yuen (2010)"
    return "\n".join(
        "\n".join(
            [
                r"\begin{table}[!htp]",
                rf"\def\thetable{{{number}}}\def\theHtable{{original.{number}.{page}}}",
                r"\providecommand{\checkmark}{\surd}",
                r"\def\best#1{{\fontseries{b}\selectfont\boldmath#1}}",
                rf"\caption{{{shows}, {original}.{' Continued.' if page else ''}}}",
                r"\addtocounter{table}{-1}% It has the paper's number, and takes no other.",
                rf"\fontsize{size}\selectfont\setlength{{\tabcolsep}}{{3pt}}",
                rf"\smallskip\centerline{{{body}",
                r"}\smallskip",
                rf"\parbox{{\linewidth}}{{\fontsize{{8}}{{9}}\selectfont {key}}}",
                r"\end{table}",
            ]
        )
        for page, (shows, body, key) in enumerate(pages)
    )
