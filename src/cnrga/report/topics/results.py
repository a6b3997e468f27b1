"""The paper's Tables 1 to 4, with our figures beside the published ones."""

from collections.abc import Collection, Iterable, Iterator

import pandas as pd

from cnrga.analysis.ranks import ranks
from cnrga.analysis.significance import confidence
from cnrga.analysis.study_findings import StudyFindings
from cnrga.analysis.summaries import CELL, cells_of, of_paper, runs_of, summarise
from cnrga.published import claimed
from cnrga.published.results import NAMES, PROPOSED, TABLES, printed
from cnrga.record.layout import PLACE, Row
from cnrga.record.reader import Record
from cnrga.report import items, paper_tables
from cnrga.report.output import Output
from cnrga.support.files import guarded, write_table, write_text
from cnrga.terms import CONTROL

RANK_COLUMNS = ["study", "algorithm", "mean_rank", "published_mean_rank"]
MEAN_COLUMNS = [
    *(*PLACE, "mean", "sd", "confidence"),
    *("published_mean", "published_sd", "published_confidence", "published_in", "verdict"),
]
_PUBLISHED = {
    "mean_text": "published_mean",
    "sd_text": "published_sd",
    "confidence": "published_confidence",
    "year": "published_in",
    "bold": "published_bold",
}


def write(record: Record, out: Output) -> None:
    def save(number: int, columns: list[str], rows: Iterable[Row], tex: str) -> None:
        stem = out.tables.with_name(f"table{number}")
        write_table(stem.with_suffix(".csv"), columns, (_for_csv(row, columns) for row in rows))
        write_text(stem.with_suffix(".tex"), paper_tables.document(tex))

    ranked = ranks_by_study(record)
    save(1, RANK_COLUMNS, _mean_ranks(ranked), paper_tables.of_ranks(ranked))
    cells = [cell for study in items.STUDIES for cell in _cells(record, study)]
    for number in TABLES:
        own = [cell for cell in cells if _table_of(cell["function"]) == number]
        save(number, MEAN_COLUMNS, own, paper_tables.of_means(number, own, paper_tables.ALONE))
        brief = [c for c in own if c["study"] != "as-written" and c["algorithm"] != CONTROL]
        out.table(f"table{number}", paper_tables.of_means(number, brief, paper_tables.IN_REPORT))


def ranks_by_study(record: Record) -> dict[str, pd.DataFrame]:
    """Among the paper's algorithms and on its functions, or its ranks could not be compared."""
    runs = {study: of_paper(runs_of(record, study)) for study in items.STUDIES}
    return {study: ranks(summarise(own)) for study, own in runs.items() if len(own)}


def _mean_ranks(ranked: dict[str, pd.DataFrame]) -> Iterator[Row]:
    for study, table in ranked.items():
        for name, rank in table.mean().items():
            row = {"study": study, "algorithm": name, "mean_rank": rank}
            yield row | ({"published_mean_rank": claimed.MEAN_RANK} if name == PROPOSED else {})


def _table_of(function: str) -> int:
    """A user's functions follow the paper's last one."""
    return next((number for number in TABLES if function in TABLES[number]), max(TABLES))


def _cells(record: Record, study: str) -> Iterator[Row]:
    """Each row of cells.csv with our figures, and with the published ones where there are any."""
    found = StudyFindings.of_record(record, study)
    if found.runs.empty:
        return
    summary = summarise(found.runs)
    ours = _by_cell(summary, ["mean", "sd", "runs"])
    contest = summary[summary["algorithm"].isin(NAMES)]
    best = ranks(contest).eq(1).stack().to_dict() if len(contest) else {}
    judged = _by_cell(found.cells, ["verdict"])
    published = _by_cell(printed().rename(columns=_PUBLISHED), _PUBLISHED.values())
    for row in cells_of(record, study).to_dict("records"):
        cell, proposed = (row["function"], row["algorithm"]), (row["function"], PROPOSED)
        if cell != proposed and proposed in ours:
            row["confidence"] = confidence(*(tuple(ours[c].values()) for c in (proposed, cell)))
        row["bold"] = best.get(cell, False)
        yield row | ours[cell] | published.get(cell, {}) | judged.get(cell, {})


def _by_cell(table: pd.DataFrame, columns: Collection[str]) -> dict[object, Row]:
    return dict(table.set_index(CELL)[list(columns)].to_dict("index").items())


def _for_csv(row: Row, columns: list[str]) -> Row:
    names = {column: guarded(row[column]) for column in CELL if column in row}
    return {column: row.get(column, "") for column in columns} | names
