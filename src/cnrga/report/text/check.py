"""Findings as a summary for one screen, as detail, and as JSON."""

import json
import math
import textwrap
from collections.abc import Sequence
from typing import Any

import pandas as pd

from cnrga.analysis.claims import Claim
from cnrga.analysis.counts import TITLES, Count
from cnrga.analysis.findings import Findings, place_of
from cnrga.analysis.verdicts import VERDICTS, tally
from cnrga.published import claimed
from cnrga.published.results import PROPOSED, printed

COLUMNS = 79
FEW_CELLS = 8  # As many as fit into the summary in place of the claims.
HINT = "Detail: --study S (`ablation` for claims 6-9), --algorithm A, --function F."
TOLERANCES = "Counts are of functions, and may be off by two; a mean rank may be off by 0.5."
CHANCE = "In brackets: what a wrong algorithm gets."
ALLOWANCE = "*: only by the allowance."
SHORT_CLAIMS = {
    1: "RP/OGF beats cNrGA on all functions",
    2: "on some by a factor of 100",
    3: "is often first, never below fifth",
    4: "CMA-ES is first more often, but erratic",
    5: "RP/OGF has the best, steadiest rank",
    6: "reshuffling ends the order's influence",
    7: "skipping regions saves nodes and time",
    8: "OGF disrupts less, converges faster",
    9: "both mechanisms contribute",
}
JSON_FIELDS = [
    *("study", "function", "algorithm", "verdict", "reproduced", "runs", "mean", "sd"),
    *("printed_mean", "printed_sd", "optimum", "ratio", "passes_size", "passes_chance"),
    "impossible",
]


def summary(findings: Findings) -> str:
    judged = any(claim.parts for claim in findings.claims)
    few = _cells(findings.cells) if len(findings.cells) <= FEW_CELLS and not judged else []
    claims = _claims(findings) if judged else _wrap(_none_judged(findings.claims))
    tallies = _tallies(findings.cells, findings.counts())
    allowance = any(claim.by_allowance for claim in findings.claims)
    legend = [" ".join([CHANCE, *[ALLOWANCE] * allowance])] * bool(tallies)
    return _page(findings, tallies, few, claims, last=[*legend, HINT])


def detail(findings: Findings) -> str:
    claims = [line for claim in findings.claims for line in _parts(claim)]
    counted = any(claim.parts and claim.study for claim in findings.claims)
    cells, last = findings.cells, [TOLERANCES] * counted
    tallies = _tallies(cells, counts := findings.counts())
    tallies += [CHANCE] * bool(tallies)
    return _page(findings, _cells(cells), tallies, _groups(counts), claims, last=last)


def as_json(findings: Findings) -> str:
    def cells(year: int) -> list[dict[Any, Any]]:
        rows = findings.cells.loc[findings.cells["year"] == year, JSON_FIELDS].to_dict("records")
        return [{name: _finite(value) for name, value in row.items()} for row in rows]

    claims = [
        {
            name: getattr(claim, name)
            for name in ("number", "study", "statement", "outcome", "by_allowance", "figure")
        }
        | {"parts": [part._asdict() | {"holds": bool(part.holds)} for part in claim.parts]}
        for claim in findings.claims
    ]
    document = {"cells": cells(2010), "cells_2011": cells(2011), "claims": claims}
    counts = {
        study: {name: each._asdict() | {"by_chance": _chance(each)} for name, each in own.items()}
        for study, own in findings.counts().items()
    }
    by_chance = {study: own["all"]["by_chance"] for study, own in counts.items()}
    return json.dumps(
        document | {"by_chance": by_chance, "counts": counts, "notes": findings.notes},
        indent=1,
        allow_nan=False,
    )


def _chance(count: Count) -> dict[str, object]:
    mean, *whole = count.by_chance
    best, random = (None if math.isnan(value) else round(value) for value in whole)
    return {"mean": _finite(mean), "best": best, "random": random}


def _finite(value: object) -> object:
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _page(findings: Findings, *blocks: list[str], last: Sequence[str] = ()) -> str:
    notes = [line for note in findings.notes for line in _wrap(f"Note: {note}.")]
    first, *others = [block for block in (*blocks, [*notes, *last]) if block] or [[]]
    return "\n\n".join(map("\n".join, [[*_wrap(findings.heading), *first], *others]))


def _wrap(text: str, indent: str = "") -> list[str]:
    return textwrap.wrap(
        text,
        COLUMNS,
        initial_indent=indent,
        subsequent_indent=indent + "  ",
        break_on_hyphens=False,
    )


def _aligned(rows: Sequence[Sequence[str]], alignment: str) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map("{:{}{}}".format, row, alignment, widths)).rstrip() for row in rows]


def _tallies(cells: pd.DataFrame, counts: dict[str, dict[str, Count]]) -> list[str]:
    sizes = printed()["year"].value_counts()
    rows = [[f"{sizes[2010]} means", *VERDICTS, "reproduced", f"2011's {sizes[2011]}"]]
    for study, own in counts.items():
        paper = cells[(cells["study"] == study) & (cells["year"] == 2010)]
        verdicts = map(str, tally(paper).values())
        rows.append([study, *verdicts, _count(own["all"]), _count(own["later"])])
    return _aligned(rows, "<>>>>>>") if len(cells) else []


def _groups(counts: dict[str, dict[str, Count]]) -> list[str]:
    rows = [["reproduced", *counts]]
    for name, title in TITLES.items():
        if name not in ("all", "later") and any(own[name].judged for own in counts.values()):
            rows.append([title, *(_count(own[name]) for own in counts.values())])
    return _aligned(rows, "<" + ">" * len(counts)) if len(rows) > 1 else []


def _count(count: Count) -> str:
    chance = "?" if math.isnan(count.by_chance.mean) else f"{count.by_chance.mean:.0f}"
    return f"{count.reproduced} of {count.judged} ({chance})" if count.judged else "-"


def _cells(cells: pd.DataFrame) -> list[str]:
    rows = [["study", "", "algorithm", "runs", "printed", "mean", "ratio", "verdict"]]
    for cell in cells.to_dict("records"):
        marks = "*" * (cell["year"] == 2011) + "!" * cell["impossible"]
        ratio = "-" if math.isnan(cell["ratio"]) else f"{cell['ratio']:.2g}"
        names = cell["study"], cell["function"], cell["algorithm"], str(cell["runs"])
        rows.append(
            [*names, cell["mean_text"], f"{cell['mean']:.6g}", ratio, cell["verdict"] + marks]
        )
    legend = ["ratio: error over printed error"]
    legend += ["*: printed in the authors' paper of 2011"] * bool((cells["year"] == 2011).any())
    legend += ["!: printed below the optimum"] * bool(cells["impossible"].any())
    return [*_aligned(rows, "<<<>>>><"), *_wrap("; ".join(legend))] if len(cells) else []


def _claims(findings: Findings) -> list[str]:
    studies = list(dict.fromkeys(claim.study for claim in findings.claims if claim.study))
    outcomes = {
        (c.number, c.study): c.outcome.removeprefix("holds ") + "*" * c.by_allowance
        for c in findings.claims
    }
    rows = [["Claims", *studies]]
    for number, text in SHORT_CLAIMS.items():
        if (number, None) in outcomes:
            rows.append([f"{number} {text}", outcomes[number, None], *[""] * (len(studies) - 1)])
        elif (number, studies[0]) in outcomes:
            rows.append([f"{number} {text}", *(outcomes[number, study] for study in studies)])
        if number == 5 and findings.mean_ranks:
            label = f"  mean rank (place); printed {claimed.MEAN_RANK} (1)"
            rows.append([label, *(_standing(findings.mean_ranks.get(each)) for each in studies)])
    lines = _aligned(rows, "<" * len(rows[0]))
    once = sum(claim.study is None for claim in findings.claims)
    if once:
        lines.insert(-once, "Claims judged once, for all studies")
    return lines


def _standing(mean_ranks: "pd.Series[float] | None") -> str:
    if mean_ranks is None:
        return "-"
    return f"{mean_ranks[PROPOSED]:.3f} ({place_of(mean_ranks)})"


def _none_judged(claims: list[Claim]) -> str:
    return f"No claim can be judged: the least demanding {claims[1].figure}."


def _parts(claim: Claim) -> list[str]:
    lines = _wrap(f"{claim.number} {claim.statement}: {claim.outcome}")
    for part in claim.parts:
        mark = "~  " if part.by_allowance else "yes" if part.holds else "NO "
        excuse = ", which passes only by the allowance" * part.by_allowance
        lines += _wrap(f"{mark} {part.statement}; found: {part.figure}{excuse}", "  ")
    return lines if claim.parts else lines + _wrap(claim.figure, "  ")
