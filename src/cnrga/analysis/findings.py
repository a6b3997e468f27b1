"""The one source of verdicts, counts, places and answers for the terminal, the page and the PDF.

Each is worked out when it is first needed, so the record of a single question will do.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import pandas as pd

from cnrga.analysis import prediction, readings
from cnrga.analysis.archive import VariantGroup, groups_by_function
from cnrga.analysis.claims import STUDY_CLAIMS, Balance, Claim, mechanism_claims
from cnrga.analysis.counts import Count, deviations, groups
from cnrga.analysis.ranks import Standing
from cnrga.analysis.study_findings import StudyFindings
from cnrga.analysis.summaries import CELL, cells_of
from cnrga.record.layout import Place, place_of
from cnrga.record.reader import Record
from cnrga.terms import ABLATION, FURTHER, SMALLER, STUDIES

# The studies that have the same printed means. The last two have stated and inferred settings.
SIBLINGS = STUDIES, SMALLER, FURTHER


@dataclass
class Findings:
    record: Record
    source: str = ""  # Where the runs come from, in words.
    notes: list[str] = field(default_factory=list)  # What a reader should know about them.
    selection: dict[str, str] = field(default_factory=dict)  # One study, algorithm or function.
    # Those of as-written, as-run and fair that have runs. A selection shares their work.
    studies: dict[str, StudyFindings] = field(default_factory=dict)

    def __post_init__(self) -> None:
        present = [name for name in STUDIES if len(cells_of(self.record, name))]
        self.studies = self.studies or {
            name: StudyFindings.of_record(self.record, name) for name in present
        }

    @cached_property
    def cells(self) -> pd.DataFrame:
        """The verdicts of the three studies."""
        return self._selected(self.studies)

    @cached_property
    def predicted_cells(self) -> pd.DataFrame:
        return self._selected(self.predictions)

    def _selected(self, studies: Mapping[str, StudyFindings]) -> pd.DataFrame:
        judged = [study.cells for study in studies.values() if len(study.cells)]
        if not judged:  # No rows, but all the columns.
            return StudyFindings("", pd.DataFrame(columns=[*CELL, "best"]), {}).cells
        cells = pd.concat(judged, ignore_index=True)
        for column, name in self.selection.items():
            cells = cells[cells[column] == name]
        return cells

    @cached_property
    def counts(self) -> dict[str, dict[str, Count]]:
        """The reproduced means, by study and group."""
        return {
            str(study): {
                name: self.studies[str(study)].count(group)
                for name, group in groups(cells, self.record.config).items()
            }
            for study, cells in self.cells.groupby("study", sort=False)
        }

    @cached_property
    def claims(self) -> list[Claim]:
        """1-5 for each study, then 6-9. They span all algorithms and functions."""
        if self.selection.keys() - {"study"}:
            return []
        if (study := self.selection.get("study")) == ABLATION:
            return self._mechanism_claims
        if study:
            return self.studies[study].claims if study in self.studies else []
        return [
            claim for each in self.studies.values() for claim in each.claims
        ] + self._mechanism_claims

    @cached_property
    def _mechanism_claims(self) -> list[Claim]:
        return mechanism_claims(self.record) if self.record.is_build else []

    def claim(self, number: int) -> list[Claim]:
        """That one, in each chosen study or once. It spares the work on the others."""
        if number > STUDY_CLAIMS:
            found = [claim for claim in self._mechanism_claims if claim.number == number]
            return found or [Claim(number, [])]
        chosen = (name for name in self.studies if self.selection.get("study", name) == name)
        return [self.studies[name].claims[number - 1] for name in chosen]

    @property
    def balance(self) -> Balance:
        return Balance.of(self.claims)

    @property
    def standings(self) -> dict[str, Standing]:
        """For each study that has the paper's seven algorithms on all its functions."""
        return {name: study.standing for name, study in self.studies.items() if study.standing}

    @cached_property
    def predictions(self) -> dict[str, StudyFindings]:
        """The studies with 30 variables and on the further functions."""
        return prediction.studies(self.record)

    @cached_property
    def further(self) -> prediction.Prediction | None:
        """The test of the readings on functions that they had not seen."""
        return prediction.on_further(self.record) if self.record.is_build else None

    @cached_property
    def misses(self) -> dict[tuple[str, ...], readings.Miss]:
        """The printed means that as-run does not reproduce, by function and algorithm."""
        if "as-run" not in self.studies:
            return {}
        return {tuple(miss.cell[CELL]): miss for miss in readings.misses(self.record)}

    @cached_property
    def impostors(self) -> dict[Any, list[str]]:
        """By study, function and algorithm: the other algorithms that would reproduce its mean."""
        studies = self.studies | self.predictions
        pairs = pd.concat(study.pairs.assign(study=name) for name, study in studies.items())
        passing = pairs[pairs["reproduced"] & (pairs["ours"] != pairs["algorithm"])]
        return passing.groupby(["study", *CELL])["ours"].agg(list).to_dict()

    def cause_of(self, study: str, function: str, algorithm: str) -> str:
        """Why the printed mean of this cell is not reproduced, as far as the runs can tell."""
        siblings = next(each for each in SIBLINGS if study in each)
        own, stated, inferred = (
            self._verdicts.get((name, function, algorithm), {}) for name in (study, *siblings[-2:])
        )
        miss = self.misses.get((function, algorithm))
        if study == "as-run" and miss:
            return miss.cause
        if own["by_luck"]:
            return readings.SAMPLING_ERROR
        if study == "as-written" and stated.get("reproduced"):
            return readings.AUTHORS_FUNCTION
        if inferred.get("reproduced"):
            return readings.INFERRED_SETTINGS
        if miss and study in STUDIES:
            return readings.MISSED_IN_AS_RUN
        others = self.other_readings(study, function, algorithm)
        if any(other["reproduced"] for other in others):
            return readings.SETTING
        return readings.UNEXPLAINED if others else readings.UNTRIED

    def other_readings(self, study: str, function: str, algorithm: str) -> list[dict[Any, Any]]:
        """The verdicts on the same printed mean in the studies that have other runs for it."""
        siblings = next(each for each in SIBLINGS if study in each)
        verdicts = (self._verdicts.get((name, function, algorithm)) for name in siblings)
        own = self._verdicts[study, function, algorithm]
        return [each for each in verdicts if each and each["mean"] != own["mean"]]

    @cached_property
    def _verdicts(self) -> dict[Place, dict[Any, Any]]:
        cells = pd.concat(study.cells for study in (self.studies | self.predictions).values())
        return {place_of(row): row for row in cells.to_dict("records")}

    @cached_property
    def deviations(self) -> pd.DataFrame:
        """`counts.deviations` on all functions, with the columns `settings` and `squared`."""
        studies = self.studies | self.predictions
        sources = {"stated": ("fair", "further-stated"), "inferred": ("as-run", "further-inferred")}
        return pd.concat(
            deviations(study.runs, study.optima, study.paper, squared).assign(
                settings=settings, squared=squared
            )
            for settings, names in sources.items()
            for study in (studies[name] for name in names if name in studies)
            for squared in (False, True)
        )

    def deviation_score(
        self, algorithm: str, measure: str, settings: str, squared: bool = False
    ) -> tuple[int, int, float]:
        """How many of its printed deviations are judged, how many we get, and a wrong algorithm."""
        rows = self.deviations.dropna(subset=measure).query(
            "algorithm == @algorithm and settings == @settings and squared == @squared"
        )
        own, wrong = rows[rows["ours"] == algorithm], rows[rows["ours"] != algorithm]
        return len(own), int(own[measure].sum()), wrong.groupby("function")[measure].mean().sum()

    @cached_property
    def variants(self) -> dict[str, list[VariantGroup]]:
        """By function: every variant and control against cNrGA/RP/OGF."""
        return groups_by_function(self.record)
