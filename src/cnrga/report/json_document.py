"""The findings as JSON. docs/checking.md lists the keys."""

import json
import math
from typing import Any

import pandas as pd

from cnrga.analysis.claims import STATEMENTS, Claim, ClaimPart
from cnrga.analysis.counts import Count
from cnrga.analysis.findings import Findings

COLUMNS = [
    *("study", "function", "algorithm", "verdict", "reproduced", "runs", "mean", "sd"),
    *("printed_mean", "printed_sd", "optimum", "ratio", "passes_size", "passes_sampling"),
    "impossible",
]


def as_json(findings: Findings, only_claim: int | None = None) -> str:
    claims = findings.claim(only_claim) if only_claim else findings.claims
    counts = {
        study: {name: _count(each) for name, each in own.items()}
        for study, own in findings.counts.items()
    }
    document = {
        "cells": _cells(findings.cells.query("year == 2010")),
        "cells_2011": _cells(findings.cells.query("year == 2011")),
        "cells_predicted": _cells(findings.predicted_cells),
        "claims": [_claim(claim) for claim in claims],
        "by_chance": {study: own["all"]["by_chance"] for study, own in counts.items()},
        "counts": counts,
        "notes": findings.notes,
    }
    return json.dumps(document, indent=1, allow_nan=False)


def _cells(cells: pd.DataFrame) -> list[dict[Any, Any]]:
    rows = cells[COLUMNS].rename(columns={"passes_sampling": "passes_chance"}).to_dict("records")
    return [{name: _finite(value) for name, value in row.items()} for row in rows]


def _claim(claim: Claim) -> dict[str, Any]:
    return {
        "number": claim.number,
        "study": claim.study,
        "statement": STATEMENTS[claim.number],
        "outcome": claim.outcome,
        "by_allowance": claim.by_allowance,
        "figure": claim.deciding_figure,
        "parts": [_part(part) for part in claim.parts],
    }


def _part(part: ClaimPart) -> dict[str, Any]:
    return {key: getattr(part, key) for key in ("statement", "holds", "figure", "by_allowance")}


def _count(count: Count) -> dict[str, Any]:
    mean, *integers, p = count.by_chance
    best, random = (None if math.isnan(value) else round(value) for value in integers)
    by_chance = {"mean": _finite(mean), "best": best, "random": random, "p": _finite(p)}
    return count._asdict() | {"by_chance": by_chance}


def _finite(value: object) -> object:
    return None if isinstance(value, float) and not math.isfinite(value) else value
