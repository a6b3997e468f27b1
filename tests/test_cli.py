import io
import json
import os
import shlex
import sys
from pathlib import Path

import pandas as pd
import pytest

from cnrga.cli import main
from cnrga.record.layout import COLUMNS
from cnrga.support.command import made_by

CELL = ["run", "--study", "fair", "--algorithm", "de"]


def test_run_prints_rows_in_the_records_format(capsys):
    assert main([*CELL, "--function", "f1", "--runs", "2", "--dimension", "3"]) == 0
    header, *rows = (line.split(",") for line in capsys.readouterr().out.splitlines())
    assert header == COLUMNS["runs"]
    assert [row[:4] for row in rows] == [["fair", "f1", "de", "0"], ["fair", "f1", "de", "1"]]
    assert all(float(row[4]) < 1e-20 and row[5] == "40000" for row in rows)


def test_the_traces_fall_to_each_runs_result(capsys, tmp_path):
    file = tmp_path / "traces.csv"
    assert main([*CELL, "--function", "f12", "--runs", "2", "--traces", str(file)]) == 0
    runs = pd.read_csv(io.StringIO(capsys.readouterr().out)).drop(columns="reported")
    traces = pd.read_csv(file).groupby("run")
    assert traces.last().reset_index()[runs.columns].equals(runs)
    assert traces["best"].is_monotonic_decreasing.all() and traces.size().min() > 3


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--function", "f0"], "'f0'. Choose from f1, f2"),
        (["--function", "f1", "--study", "ours"], "'ours'. Choose from as-written"),
        (["--function", "f1", "--algorithm", "pso"], "'pso'. Choose from rp-ogf"),
        (["--function", "f12", "--dimension", "3"], "dimension 2 only"),
    ],
)
def test_run_refuses_a_mistake_before_any_row(capsys, arguments, message):
    assert main([*CELL, *arguments]) == 2
    output, error = capsys.readouterr()
    assert output == ""
    assert message in error


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("rnus: 3".encode("utf-16"), "'rnus'. Choose from preset"),
        ("name: café".encode("cp1252"), "not valid YAML in UTF-8"),
        (b"sizes:\n\thigh: 1", "line 2"),
        (b"runs=3", "must hold keys and values"),
    ],
)
def test_reproduce_refuses_a_bad_config_and_writes_nothing(capsys, tmp_path, content, message):
    (config := tmp_path / "mine.yaml").write_bytes(content)
    assert main(["reproduce", str(tmp_path / "build"), "--configfile", str(config)]) == 2
    assert message in capsys.readouterr().err
    assert list(tmp_path.iterdir()) == [config]


def test_reproduce_hands_on_targets_and_options_and_remembers_the_command(tmp_path, monkeypatch):
    started = []
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(os, "environ", {"HOME": str(tmp_path)})
    monkeypatch.setattr(os, "execv", lambda *given: started.append(given[1]) or sys.exit())
    Path("my idea.yaml").write_text("runs: 9\nsizes: {high: {budget: 500}}")
    words = "reproduce out compare --configfile 'my idea.yaml' --config compare=rp-ogf,de runs=3"
    words += " name=1e3 'sizes={high: {population: 20}}'"
    with pytest.raises(SystemExit):
        main(shlex.split(words))
    assert started[0][2:4] == ["snakemake", "compare"]
    assert json.loads(Path(started[0][-1]).read_text()) == {
        "runs": 3,
        "sizes": {"high": {"budget": 500, "population": 20}},
        "compare": "rp-ogf,de",
        "name": "1e3",
    }
    assert made_by("compare").endswith(f"\ncnrga {words}")
