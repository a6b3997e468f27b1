"""The findings for the terminal: one screen, a selection, one number or claim, or the verdict."""

import math
import textwrap
from collections.abc import Sequence
from typing import Any

import pandas as pd
from tabulate import tabulate

from cnrga.analysis.claims import (
    BY_ALLOWANCE,
    CLAIMS,
    FAILS,
    HOLDS,
    IN_PART,
    NOT_JUDGED,
    SHORT_STATEMENTS,
    STATEMENTS,
    UNDECIDED,
    Claim,
)
from cnrga.analysis.counts import Count
from cnrga.analysis.findings import Findings
from cnrga.analysis.prediction import UNSEEN
from cnrga.analysis.study_findings import StudyFindings
from cnrga.analysis.verdicts import FACTOR, FEWEST_RUNS, VERDICTS, tally
from cnrga.published import claimed
from cnrga.published.results import FUNCTIONS, NAMES, ORIGINAL, PROPOSED, RUNS, printed
from cnrga.report import labels
from cnrga.report.labels import counted
from cnrga.support import numbers
from cnrga.support.names import listing
from cnrga.terms import STATED_STUDIES, STUDIES

COLUMNS = 79
FEW_CELLS = 8  # As many as fit into the summary in place of the claims.
HINT = "Detail: --study S, --claim N, or --algorithm A --function F for one number."
TOLERANCES = "Counts are of functions, and may be off by two; a mean rank may be off by 0.5."
BRACKETS = "In brackets: the count by chance."
ALLOWANCE = "*: only by the allowance."


def summary(findings: Findings) -> str:
    if any(claim.parts for claim in findings.claims):
        blocks = [_claims(findings)]
    elif not findings.studies:
        blocks = []
    else:
        few = _cells(findings.cells) if len(findings.cells) <= FEW_CELLS else []
        least = findings.claims[1].deciding_figure
        blocks = [few, _wrap(f"No claim can be judged: the least demanding {least}.")]
    allowance = any(claim.by_allowance for claim in findings.claims)
    legend = f"{BRACKETS} {ALLOWANCE}" if allowance else BRACKETS
    tallies = _tallies(findings) + _prediction(findings)
    return _page(
        findings, tallies, *blocks, _predicted(findings), last=[legend, HINT] if tallies else [HINT]
    )


def detail(findings: Findings) -> str:
    if tallies := _tallies(findings):
        tallies.append(BRACKETS)
    claims = []
    for claim in findings.claims:
        claims += _wrap(f"{claim.number} {STATEMENTS[claim.number]}: {claim.outcome}")
        claims += _parts(claim)
    blocks = _cells(findings.cells), _predicted(findings), tallies, _groups(findings.counts), claims
    has_counts = any(claim.parts and claim.study for claim in findings.claims)
    return _page(findings, *blocks, last=[TOLERANCES] if has_counts else [])


def one_number(findings: Findings) -> str:
    """One printed mean, and in each study ours, the verdict and its reason."""
    cells = findings.cells.to_dict("records")
    first = cells[0]
    deviation = f" ± {first['sd_text']}" if first["sd_text"] else ""
    source = "the paper" if first["year"] == 2010 else "the authors' article of 2011"
    name = f"{NAMES[first['algorithm']]} on {first['function']}"
    lines = _wrap(f"{name}: {source} has a mean of {first['mean_text']}{deviation}.")
    for cell in cells:
        mean = numbers.at_least(cell["mean"], numbers.mean_digits(cell["mean"], cell["sd"], 7))
        runs = f"{counted(cell['runs'], 'run')} with {_meaning(findings, cell['study'])}"
        lines += ["", f"{cell['study']}: {mean}, {cell['verdict']}"]
        lines += _wrap(f"From {runs}. {_reason(cell)}", "  ", hanging=False)
    return "\n".join([*lines, *_notes(findings)])


def one_claim(findings: Findings, number: int) -> str:
    """One claim, and in each study its outcome and what decides it."""
    lines = _wrap(f"Claim {number}: {STATEMENTS[number]}.")
    for claim in findings.claim(number):
        lines += ["", f"{claim.study or 'judged once'}: {claim.outcome}"]
        if claim.study:
            lines += _wrap(f"With {_meaning(findings, claim.study)}.", "  ", hanging=False)
        lines += _parts(claim)
    return "\n".join([*lines, *_notes(findings)])


def verdict(findings: Findings) -> str:
    """The few lines with which a build ends."""
    balance = findings.balance
    words = {HOLDS: "Yes", IN_PART: "In part", FAILS: "No", NOT_JUDGED: "These runs cannot tell"}
    points = []
    counts = {study: own["all"] for study, own in findings.counts.items() if own["all"].judged}
    if {"fair", "as-run"} <= counts.keys():
        fair_count, fitted = counts["fair"], counts["as-run"]
        matching = f" Also within sampling error are {fair_count.matches} and {fitted.matches}."
        points.append(
            f"On the authors' functions, the stated settings reproduce {fair_count.reproduced} of "
            f"{fair_count.judged} published means within a factor of two, and fitted settings "
            f"{fitted.reproduced}.{matching if findings.cells['enough_runs'].all() else ''}"
        )
    if fair := findings.standings.get("fair"):
        duel = fair.duel(ORIGINAL)
        # With few runs no test can reject, so a count of 0 would say nothing about the algorithm.
        significant = (
            f", significantly on {duel.win}" if fair.runs["run"].max() + 1 >= FEWEST_RUNS else ""
        )
        points.append(
            f"cNrGA/RP/OGF has a lower mean than cNrGA on {fair.lower_means(ORIGINAL)} "
            f"of {sum(duel)} functions{significant}."
        )
        stated = (findings.standings.get(study) for study in STATED_STUDIES)
        places = sorted({standing.ranking.place for standing in stated if standing})
        points.append(
            f"With the stated settings, its place is {' or '.join(map(str, places))} of "
            f"{len(NAMES)}. The paper has it first."
        )
    outcomes = {"held": balance.held, "held in part": balance.mixed, "failed": balance.failed}
    outcomes["not judged"] = balance.unjudged
    points.append(f"Its nine claims: {listing(f'{n} {how}' for how, n in outcomes.items() if n)}.")
    points += (f"Note: {note}." for note in findings.notes if note.startswith("not judged"))
    limits = _limits(findings)
    is_open = balance.unjudged > CLAIMS / 2 or findings.record.max_budget
    heading = f"Does the paper hold? {words[NOT_JUDGED if is_open else balance.outcome]}."
    if limits:
        heading += f" This is preliminary: it rests on {listing(limits)}."
    return "\n".join(
        [
            *_wrap(heading, hanging=False),
            *(line for point in points for line in _wrap(f"- {point}")),
        ]
    )


def _limits(findings: Findings) -> list[str]:
    """Where these runs fall short of the paper's experiment."""
    runs = findings.record.runs[findings.record.runs["study"].isin(STUDIES)]
    count, functions = runs["run"].nunique(), len(set(runs["function"]) & set(FUNCTIONS))
    limits = [counted(count, "run")] if count < RUNS else []
    limits += (
        [f"{functions} of the {len(FUNCTIONS)} functions"] if functions < len(FUNCTIONS) else []
    )
    most = findings.record.max_budget
    return limits + ([f"at most {most:,} evaluations"] if most else [])


def _meaning(findings: Findings, study: str) -> str:
    if findings.record.is_build:
        return labels.STUDIES[study]
    return "the listed functions" if study == "as-written" else "the authors' own functions"


def _reason(cell: dict[Any, Any]) -> str:
    """The outcome of the two tests."""
    if cell["impossible"]:
        return "The published mean lies below this function's optimum."
    if not math.isfinite(cell["mean"]):
        return "Some runs have no finite value."
    if cell["below_optimum"]:
        size = "The runs end below the optimum"
    elif cell["printed_as_optimum"] or cell["at_optimum"]:
        errors = (numbers.at_least(cell[name], 2) for name in ("error", "printed_error"))
        size = "The error is {}, against the published {}".format(*errors)
    else:
        size = f"The error is {numbers.at_least(cell['ratio'], 2)} times the published one"
    size += ", which is within" if cell["passes_size"] else ", which is beyond"
    if not cell["enough_runs"]:
        return f"{size} a factor of two. A test of the sampling error needs {FEWEST_RUNS} runs."
    can = "can" if cell["passes_sampling"] else "cannot"
    return f"{size} a factor of two. Sampling error {can} explain the gap."


def _notes(findings: Findings) -> list[str]:
    return [line for note in findings.notes for line in _wrap(f"Note: {note}.")]


def _page(findings: Findings, *blocks: list[str], last: Sequence[str] = ()) -> str:
    first, *others = [block for block in (*blocks, [*_notes(findings), *last]) if block] or [[]]
    heading = _wrap(labels.heading(findings.source))
    return "\n\n".join("\n".join(lines) for lines in ([*heading, *first], *others))


def _wrap(text: str, indent: str = "", hanging: bool = True) -> list[str]:
    later = f"{indent}  " if hanging else indent
    return textwrap.wrap(indent + text, COLUMNS, subsequent_indent=later, break_on_hyphens=False)


def _aligned(rows: Sequence[Sequence[str]], alignment: str) -> list[str]:
    """`alignment` has a < or a > for each column."""
    sides = ["left" if sign == "<" else "right" for sign in alignment]
    table = tabulate(rows, tablefmt="plain", colalign=sides, disable_numparse=True)
    return [line.rstrip() for line in table.splitlines()]


def _tallies(findings: Findings) -> list[str]:
    cells, sizes = findings.cells, printed()["year"].value_counts()
    rows = [[f"{sizes[2010]} means", *VERDICTS, "reproduced", f"2011's {sizes[2011]}"]]
    for study, own in findings.counts.items():
        paper = cells[(cells["study"] == study) & (cells["year"] == 2010)]
        verdicts = map(str, tally(paper).values())
        rows.append([study, *verdicts, _count(own["all"]), _count(own["later"])])
    return _aligned(rows, "<>>>>>>") if len(cells) else []


def _prediction(findings: Findings) -> list[str]:
    if not findings.further:
        return []
    means, reading, stated, rival = findings.further.score(UNSEEN, FACTOR)
    counts = f"inferred settings {reading}, stated {stated}, best rivals {rival}"
    return [f"{means} held-out means: {counts}"]


def _predicted(findings: Findings) -> list[str]:
    """A file's verdicts on the predictions. A record has too many, which the page shows."""
    return [] if findings.record.is_build else _cells(findings.predicted_cells)


def _groups(counts: dict[str, dict[str, Count]]) -> list[str]:
    rows = [["reproduced", *counts]]
    for name, title in labels.GROUPS.items():
        if name not in ("all", "later") and any(own[name].judged for own in counts.values()):
            rows.append([title, *(_count(own[name]) for own in counts.values())])
    return _aligned(rows, "<" + ">" * len(counts)) if len(rows) > 1 else []


def _count(count: Count) -> str:
    chance = "?" if math.isnan(count.by_chance.mean) else f"{count.by_chance.mean:.0f}"
    return f"{count.reproduced} of {count.judged} ({chance})" if count.judged else "-"


def _cells(cells: pd.DataFrame) -> list[str]:
    rows = [["study", "", "algorithm", "runs", "published", "mean", "ratio", "verdict"]]
    for cell in cells.to_dict("records"):
        marks = ("*" if cell["year"] == 2011 else "") + ("!" if cell["impossible"] else "")
        ratio = "-" if math.isnan(cell["ratio"]) else f"{cell['ratio']:.2g}"
        names = cell["study"], cell["function"], cell["algorithm"], str(cell["runs"])
        rows.append(
            [*names, cell["mean_text"], f"{cell['mean']:.6g}", ratio, cell["verdict"] + marks]
        )
    legend = "ratio: error over published error"
    if (cells["year"] == 2011).any():
        legend += "; *: published in the authors' paper of 2011"
    if cells["impossible"].any():
        legend += "; !: published below the optimum"
    return [*_aligned(rows, "<<<>>>><"), *_wrap(legend)] if len(cells) else []


def _claims(findings: Findings) -> list[str]:
    rows = [["Claims", *findings.studies]]
    for number, statement in SHORT_STATEMENTS.items():
        if own := [claim for claim in findings.claims if claim.number == number]:
            padding = [""] * (len(findings.studies) - len(own))
            rows.append([f"{number} {statement}", *map(_outcome, own), *padding])
        if number == 5 and findings.standings:
            places = (_place(study) for study in findings.studies.values())
            rows.append([f"- mean rank (place); paper: {claimed.MEAN_RANK} (1)", *places])
    lines = _aligned(rows, "<" * len(rows[0]))
    if once := sum(claim.study is None for claim in findings.claims):
        lines.insert(-once, "Claims judged once, for all studies")
    return lines


def _outcome(claim: Claim) -> str:
    return claim.outcome.removeprefix("holds ") + ("*" if claim.by_allowance else "")


def _place(study: StudyFindings) -> str:
    if study.standing is None:
        return "-"
    places = " or ".join(map(str, study.places))
    return f"{study.standing.ranking.means[PROPOSED]:.3f} ({places})"


def _parts(claim: Claim) -> list[str]:
    lines = []
    for part in claim.parts:
        mark = {HOLDS: "yes", FAILS: "NO ", BY_ALLOWANCE: "~  ", UNDECIDED: "?  "}[part.outcome]
        excuse = ", which passes only by the allowance" if part.by_allowance else ""
        lines += _wrap(f"{mark} {part.statement}; found: {part.figure}{excuse}", "  ")
    return lines or _wrap(claim.deciding_figure, "  ")
