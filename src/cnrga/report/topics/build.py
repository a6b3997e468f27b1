"""How the build was made, and what it finds about each part of the paper's claims."""

from itertools import groupby

from cnrga.analysis.claims import (
    BY_ALLOWANCE,
    FAILS,
    HOLDS,
    NOT_JUDGED,
    STATEMENTS,
    UNDECIDED,
    Claim,
)
from cnrga.analysis.findings import Findings
from cnrga.record.reader import Record
from cnrga.report import latex
from cnrga.report.output import Output
from cnrga.terms import STUDIES

_MARKS = {HOLDS: r"\checkmark", BY_ALLOWANCE: r"\approx", UNDECIDED: "?", FAILS: r"\times"}


def write(record: Record, out: Output, form: str) -> None:
    """The `form` of the report is "article" or "short"."""
    runs = record.runs[record.runs["study"].isin(STUDIES)]
    jobs, platform = record.table("jobs"), record.provenance["platform"]
    facts = {
        "form": form,
        "preset": latex.escape(record.preset),
        "seed": str(record.config["seed"]),
        "runs": str(runs["run"].nunique()),
        "budget": latex.fixed(record.cells.loc[record.cells["study"] == "fair", "budget"].max()),
        "hours": latex.number(jobs["total_seconds"].sum() / 3600, 2),
        "processor": latex.escape(platform.get("processor") or "an unknown processor"),
        "origin": _origin(record),
    }
    if form == "article":
        facts["side_runs"] = str(record.runs.query("study == 'archive'")["run"].nunique())
    for key, text in facts.items():
        out.value(key, text)
    out.table("claims", _claims(Findings(record)))


def _origin(record: Record) -> str:
    if reuse := record.provenance.get("reuse"):
        taken = latex.fixed(sum(reuse["runs"].values()) - reuse["runs"].get("computed", 0))
        return f"It took {taken} runs from the stored record."
    return "It computed all its runs anew."


def _claims(findings: Findings) -> str:
    studies = list(findings.studies)
    claims = sorted(findings.claims, key=lambda claim: claim.number)
    rows: list[latex.Row] = []
    for _, group in groupby(claims, lambda claim: claim.number):
        rows += [r"\addlinespace[5pt]"] if rows else []
        rows += _parts(list(group), len(studies))
    head = [["", "claim", *map(latex.study, studies)]]
    return latex.longtable("rL{4.3cm}" + "L{3.35cm}" * len(studies), head, rows, "tab:claims")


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
        mark = _MARKS[part.outcome]
        return f"${mark}$ {latex.escape(part.figure)}"

    rows: list[latex.Row] = [_outcomes(group, columns)]
    for place, part in enumerate(max(group, key=lambda claim: len(claim.parts)).parts):
        entries = [entry(claim, place) for claim in group]
        rows.append(["", latex.escape(part.statement), *_spread(entries, columns)])
    return rows
