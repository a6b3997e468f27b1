"""A record of each released format. These samples never change."""

from pathlib import Path

import pytest

from cnrga.check.command import check
from cnrga.record.reader import FORMAT, Record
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
