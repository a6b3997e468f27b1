"""A record of each released format. These samples never change."""

from pathlib import Path

import pytest

from cnrga.check.command import check
from cnrga.record.layout import FORMAT
from cnrga.record.reader import Record
from cnrga.record.verify import damage


@pytest.fixture(params=range(1, FORMAT + 1))
def sample(request):
    return Path(__file__).parent / f"format-{request.param}"


def test_a_record_opens_whole(sample):
    record = Record(sample)
    assert damage(record) == []
    assert len(record.runs) == 6
    written = (sample / "runs.csv").read_text().splitlines()[1:]
    assert list(map(repr, record.runs["best"])) == [row.split(",")[4] for row in written]
    assert set(record.curves["algorithm"]) == {"cnrga", "de"}


def test_its_runs_are_judged(sample):
    assert check(record=sample, function="f8").count("differs\n") == 2


def test_the_tables_of_former_experiments_become_studies():
    """The sample has the first rows of these three tables, as format 4 wrote them."""
    record = Record(Path(__file__).parent / "former-experiments")
    assert damage(record) == []
    scale = record.marks.query("study == 'scale-d5' and run == 0")
    assert scale["evaluations"].tolist() == [500, 1000, 2000, 5000, 10000, 20000]
    assert scale["error"].tolist() == [2.197, 1.569, 0.02209, 6.503e-06, 5.154e-13, 1.638e-27]
    runs = record.runs.set_index(["study", "function", "algorithm", "run"])
    assert runs.loc[("archive_bbob", "bbob1", "whole-breeder-always", 0), "error"] == 4.073e-09
    assert runs.loc[("bbob-d5", "bbob1", "bbob.no-polish", 1), "evaluations"] == 858
    assert record.table("bbob")["reached_70"].tolist() == [23, 25]
