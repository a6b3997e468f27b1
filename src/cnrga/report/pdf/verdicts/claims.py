"""The paper's claims, by study and part by part."""

from itertools import groupby

from cnrga.analysis.claims import HOLDS, NOT_JUDGED, Claim
from cnrga.analysis.findings import Findings
from cnrga.report.claims import STATEMENTS, in_words
from cnrga.report.pdf import cells, latex
from cnrga.report.pdf.output import Output


def render(findings: Findings, out: Output) -> None:
    studies = list(findings.studies)
    claims = sorted(findings.claims, key=lambda claim: claim.number)
    numbered = [list(group) for _, group in groupby(claims, lambda claim: claim.number)]
    head = [["", "claim", *map(cells.study, studies)]]
    columns = "rL{4.3cm}" + "L{3.35cm}" * len(studies)
    once = next(group for group in numbered if group[0].study is None)
    title = latex.span(r"\emph{The remaining claims belong to no one study.}", len(head[0]), "@{}l")
    parts: list[latex.Row] = []
    for group in numbered:
        if group is once:
            parts.append(rf"\midrule {title} \\*")
        parts += _parts(group, len(studies))
    out.table("parts", latex.longtable(columns, head, parts, "tab:parts"))

    outcomes = {(claim.number, claim.study): claim.outcome for claim in claims}
    out.finding("claim2.fair.holds", outcomes[2, "fair"] == HOLDS)
    out.finding("claim6.holds", outcomes[6, None] == HOLDS)


def _spread(entries: list[str], columns: int) -> list[str]:
    """One entry for each study, or one across all of them."""
    if len(entries) == columns:
        return entries
    return [latex.span(entries[0], columns, f"L{{{3.35 * columns:.2f}cm}}@{{}}")]


def _outcomes(group: list[Claim], columns: int) -> str:
    entries = [latex.bold(c.outcome) + (r" $\approx$" if c.by_allowance else "") for c in group]
    statement = latex.bold(latex.escape(STATEMENTS[group[0].number]))
    return " & ".join([str(group[0].number), statement, *_spread(entries, columns)]) + r" \\*"


def _parts(group: list[Claim], columns: int) -> list[latex.Row]:
    def entry(claim: Claim, place: int) -> str:
        if not claim.parts:
            return NOT_JUDGED
        part = claim.parts[place]
        mark = r"\approx" if part.by_allowance else r"\checkmark" if part.holds else r"\times"
        return f"${mark}$ {latex.escape(in_words(part)[1])}"

    rows: list[latex.Row] = [_outcomes(group, columns)]
    for place, part in enumerate(max(group, key=lambda claim: len(claim.parts)).parts):
        entries = [entry(claim, place) for claim in group]
        rows.append(["", latex.escape(in_words(part)[0]), *_spread(entries, columns)])
    return [*rows, r"\addlinespace[5pt]"]
