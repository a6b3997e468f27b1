"""A build reads exactly the tables that its provenance lists, and only as they were written."""

from pathlib import Path

import pytest

from cnrga.report import render
from cnrga.support.files import matching


def test_no_table_of_an_earlier_build_counts(build, tmp_path):
    (tmp_path / "order.csv").write_text("earlier")
    with pytest.raises(FileNotFoundError, match=r"has no order\.csv"):
        build(tmp_path).table("order")


def test_a_truncated_record_is_not_rendered(build, tmp_path):
    runs = build(tmp_path).folder / "runs.csv"
    runs.write_text(runs.read_text().rpartition("fair")[0])
    with pytest.raises(ValueError, match=r"runs\.csv does not match"):
        render.main("results", tmp_path, tmp_path)
    assert not (tmp_path / "tables").exists()


@pytest.mark.parametrize("suffix", ["csv", "npz", "json"])
def test_a_damaged_result_is_named(build, tmp_path, monkeypatch, suffix):
    monkeypatch.chdir(tmp_path)
    build("first")
    damaged, *_ = Path().glob(f"results/runs/*/*/*.{suffix}")
    damaged.write_bytes(damaged.read_bytes()[:-9])
    with pytest.raises(ValueError, match=f"{damaged} is damaged: delete it"):
        build("second")


def test_an_editors_files_are_passed_over(tmp_path):
    (tmp_path / ".#a.tex").symlink_to("nowhere")
    for name in ("a.tex", "a.tex~", "#a.tex#"):
        (tmp_path / name).touch()
    assert matching(tmp_path, "*") == [tmp_path / "a.tex"]
