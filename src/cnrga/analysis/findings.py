"""The verdicts and claims of a record or a file, with a note on all that was not judged."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

import pandas as pd

from cnrga.analysis.claims import Claim, record_claims, study_claims
from cnrga.analysis.counts import Count, count, groups
from cnrga.analysis.null_model import crossed
from cnrga.analysis.ranks import ranks
from cnrga.analysis.summaries import CELL, STUDIES, optima_of, runs_of, studies_of, summarise
from cnrga.analysis.verdicts import FEWEST_RUNS, verdicts
from cnrga.check.runs_file import read_runs
from cnrga.functions import get_problem
from cnrga.published.results import FUNCTIONS, NAMES, PROPOSED
from cnrga.record.reader import Record
from cnrga.study import config

DEFAULT_STUDY = "as-run"
ROUNDING = 1e-3  # The paper prints three decimals; a run may lie that far below an optimum.


@dataclass
class Findings:
    heading: str
    cells: pd.DataFrame  # `verdicts` of each study, with the column `study`.
    claims: list[Claim]
    mean_ranks: dict[str, "pd.Series[float]"]  # By study, where all 133 cells have runs.
    pairs: dict[str, pd.DataFrame]  # `crossed` of each study.
    runs: dict[str, pd.DataFrame]  # Those of each study.
    record: Record | None = None  # Where they come from, unless that is a file.
    notes: list[str] = field(default_factory=list)

    def counts(self) -> dict[str, dict[str, Count]]:
        """By study and group. The groups are those of our own choice of readings."""
        settings = config.load()
        return {
            str(study): {
                name: count(group, self.pairs[str(study)])
                for name, group in groups(cells, settings).items()
            }
            for study, cells in self.cells.groupby("study", sort=False)
        }


def place_of(mean_ranks: "pd.Series[float]") -> int:
    """That of cNrGA/RP/OGF among the paper's seven."""
    return 1 + int((mean_ranks[list(NAMES)] < mean_ranks[PROPOSED]).sum())


def of_record(record: Record) -> Findings:
    changed = record.altered()
    altered = f"{', '.join(changed)} changed since the build: see `cnrga verify`"
    try:
        studies = {
            name: (runs_of(record, name), optima_of(record, name)) for name in studies_of(record)
        }
        if not studies:
            raise ValueError(f"{record.folder} has none of the studies {', '.join(STUDIES)}")
        kind = f"preliminary, preset {record.preset}" if record.preliminary else "full"
        findings = _judge(f"The record ({kind})", studies, record_claims(record))
    except (FileNotFoundError, KeyError, TypeError, ValueError) as error:
        if changed:
            raise ValueError(f"{record.folder} is damaged; {altered}") from error
        raise
    findings.record = record
    if changed:
        findings.notes.insert(0, altered)
    return findings


def of_file(path: Path, study: str | None) -> Findings:
    """`study` names the file's study or, if the file has a column `study`, picks one from it."""
    plans = config.load()["studies"]
    runs = read_runs(path, (*plans, "readings"), study or DEFAULT_STUDY)
    present = list(runs["study"].unique())
    chosen = [name for name in STUDIES if name in present and study in (None, name)]
    if not chosen:
        wanted = study or ", ".join(STUDIES)
        raise ValueError(f"{path} has no runs of {wanted}, only of {', '.join(present)}")
    studies = {}
    for name in chosen:
        own = runs[runs["study"] == name]
        optima = {each: get_problem(each, plans[name]["suite"]).optimum for each in FUNCTIONS}
        studies[name] = own, optima
    claims = [claim for name, each in studies.items() for claim in study_claims(*each, name)]
    suites = " and ".join(dict.fromkeys(plans[name]["suite"] for name in chosen))
    findings = _judge(f"{len(runs):,} runs (suite {suites})", studies, claims)

    if others := [name for name in present if name not in chosen]:
        count = runs["study"].isin(others).sum()
        findings.notes.append(f"not judged: {count:,} runs of the study {', '.join(others)}")
    judged = pd.MultiIndex.from_frame(findings.cells[["study", *CELL]])
    runs = runs[runs["study"].isin(chosen)]
    unprinted = runs[~pd.MultiIndex.from_frame(runs[["study", *CELL]]).isin(judged)]
    if len(unprinted):
        groups = unprinted.groupby("algorithm")["function"]
        where = "; ".join(f"{name} on {_span(set(functions))}" for name, functions in groups)
        findings.notes.append(f"no printed mean for {len(unprinted):,} runs: {where}")
    return findings


def _judge(
    source: str, studies: Mapping[str, tuple[pd.DataFrame, dict[str, float]]], claims: list[Claim]
) -> Findings:
    judged = [verdicts(*each).assign(study=name) for name, each in studies.items()]
    cells = pd.concat([each for each in judged if len(each)] or judged, ignore_index=True)
    findings = Findings(f"{source} against Chow and Yuen (2010)", cells, claims, {}, {}, {})
    for name, (runs, optima) in studies.items():
        findings.runs[name] = runs
        findings.pairs[name] = crossed(runs, optima)
        own = runs[runs["function"].isin(FUNCTIONS) & runs["algorithm"].isin(NAMES)]
        if len(summary := summarise(own)) == len(FUNCTIONS) * len(NAMES):
            findings.mean_ranks[name] = ranks(summary).mean()
        if len(below := own[own["best"] < own["function"].map(optima).astype(float) - ROUNDING]):
            where = _span(set(below["function"]))
            findings.notes.append(
                f"runs of {name} below the optimum of {where} in this suite: {len(below):,}"
            )
    if few := int((cells["runs"] < FEWEST_RUNS).sum()):
        findings.notes.append(
            f"{few} of {len(cells)} cells have under {FEWEST_RUNS} runs, and so are at best `close`"
        )
    return findings


def _span(functions: set[str]) -> str:
    """f1, f3-f5."""
    stretches: list[list[str]] = []
    for before, name in zip(("", *FUNCTIONS), FUNCTIONS, strict=False):
        if name in functions and before in functions:
            stretches[-1][1:] = [name]
        elif name in functions:
            stretches.append([name])
    return ", ".join("-".join(stretch) for stretch in stretches)
