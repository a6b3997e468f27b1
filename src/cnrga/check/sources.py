"""The findings of a record or of a file of runs, with a note on all that was not judged."""

from itertools import pairwise
from pathlib import Path

import pandas as pd

from cnrga.analysis.findings import Findings
from cnrga.analysis.prediction import printed_for
from cnrga.analysis.study_findings import StudyFindings
from cnrga.analysis.summaries import CELL, CONTROL, DEFAULT_STUDY, STUDIES, Optima
from cnrga.analysis.verdicts import FEWEST_RUNS
from cnrga.check.runs_file import JUDGED, read_runs
from cnrga.functions import SUITES
from cnrga.published.results import FUNCTIONS, printed
from cnrga.record.reader import PLACE, Record
from cnrga.report.labels import counted, listing
from cnrga.study.config import load, other_size
from cnrga.study.design import entry
from cnrga.study.membership import Config


def of_record(record: Record) -> Findings:
    if other := other_size(record.intact().config):
        raise ValueError(f"{record.folder} is not the paper's experiment, since {other}")
    findings = Findings.of_record(record)
    if not findings.studies:
        raise ValueError(f"{record.folder} has none of the studies {', '.join(STUDIES)}")
    findings.notes = _warnings(findings)
    kind = f"preliminary, preset {record.preset}" if record.preliminary else "full"
    if most := record.config["presets"][record.preset].get("max_budget"):
        findings.notes.insert(0, f"with {most:,} evaluations at most, this only tests the workflow")
    findings.source = f"The record ({kind})"
    return findings


def of_file(path: Path, study: str | None) -> Findings:
    """`study` names the file's study or, if the file has a column `study`, picks one from it."""
    config = load()
    runs, doubts = read_runs(path, config, study or DEFAULT_STUDY)
    present = list(runs["study"].unique())
    chosen = [name for name in JUDGED if name in present and study in (None, name)]
    if not chosen:
        wanted = study or ", ".join(STUDIES)
        raise ValueError(f"{path} has no runs of {wanted}, only of {', '.join(present)}")
    suites = dict.fromkeys(config["studies"][name]["suite"] for name in chosen)
    findings = Findings({}, config, source=f"{counted(len(runs), 'run')} (suite {listing(suites)})")
    for name in chosen:
        kind = findings.studies if name in STUDIES else findings.predictions_in_file
        kind[name] = _study(config, name, runs[runs["study"] == name])
    findings.notes = doubts + _warnings(findings) + _not_judged(runs, findings)
    return findings


def _study(config: Config, name: str, runs: pd.DataFrame) -> StudyFindings:
    """A cell is judged on the function that we run in its place."""
    suite = config["studies"][name]["suite"]
    cells = runs[CELL].drop_duplicates().itertuples(index=False, name=None)
    entries = {cell: entry(config, name, *cell) for cell in cells}
    versions = {cell: own for cell, own in entries.items() if own.cell.function["suite"] != suite}
    usual = {function: entry(config, name, function, CONTROL) for function in SUITES[suite]}
    optima: Optima = {key: each.problem.optimum for key, each in (usual | versions).items()}
    paper = printed() if name in STUDIES else printed_for(name)
    return StudyFindings(name, runs, optima, paper, list(versions))


def _warnings(findings: Findings) -> list[str]:
    notes = []
    for name, study in findings.studies.items():
        below = study.runs_below_optimum
        # A reading without bounds is known to end there, and the rankings allow for it.
        if len(below := below[~pd.MultiIndex.from_frame(below[CELL]).isin(study.own_versions)]):
            where = _span(set(below["function"]))
            notes.append(
                f"runs of {name} below the optimum of {where} in this suite: {len(below):,}"
            )
    losses = {name for study in findings.studies.values() for name in study.doubtful_losses}
    if losses and findings.record and findings.cells["enough_runs"].all():
        notes.append(
            f"the loss to cNrGA on {_span(losses)} may be ours: no run gets as low as printed"
        )
    if few := int((~findings.cells["enough_runs"]).sum()):
        notes.append(
            f"{few} of {counted(len(findings.cells), 'cell')} {'has' if few == 1 else 'have'} "
            f"under {FEWEST_RUNS} runs, and so can at best be `close`"
        )
    return notes


def _not_judged(runs: pd.DataFrame, findings: Findings) -> list[str]:
    notes, chosen = [], runs["study"].isin(findings.studies | findings.predictions)
    if len(others := runs.loc[~chosen, "study"]):
        studies = ", ".join(others.unique())
        notes.append(f"not judged: {counted(len(others), 'run')} of the study {studies}")
    places = pd.concat([findings.cells[PLACE], findings.predicted_cells[PLACE]])
    is_judged = pd.MultiIndex.from_frame(runs[PLACE]).isin(pd.MultiIndex.from_frame(places))
    unprinted = runs[chosen & ~is_judged]
    if len(unprinted):
        groups = unprinted.groupby("algorithm")["function"]
        where = "; ".join(f"{name} on {_span(set(functions))}" for name, functions in groups)
        notes.append(f"no printed mean for {counted(len(unprinted), 'run')}: {where}")
    return notes


def _span(functions: set[str]) -> str:
    """f1, f3-f5."""
    stretches: list[list[str]] = []
    for before, name in pairwise(("", *FUNCTIONS, *SUITES["further"])):
        if name in functions and before in functions:
            stretches[-1][1:] = [name]
        elif name in functions:
            stretches.append([name])
    return ", ".join("-".join(stretch) for stretch in stretches)
