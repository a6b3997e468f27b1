"""Files whose rows are not simply runs of the paper's experiment."""

import pytest

from cnrga.check.runs_file import read_runs
from cnrga.cli import main
from cnrga.study.config import load

CONFIG = load()
FIVE = ["1", "2", "3", "4", "10"]  # Their mean is 4, and their deviation 3.5355.


@pytest.fixture
def read(tmp_path):
    def from_rows(columns, *rows):
        lines = [f"function,algorithm,best,{columns}", *(f"f8,de,{row}" for row in rows)]
        (tmp_path / "runs.csv").write_text("\n".join(lines))
        runs, notes = read_runs(tmp_path / "runs.csv", CONFIG, "as-run")
        return runs["best"].tolist(), " ".join(notes)

    return from_rows


@pytest.mark.parametrize("columns", ["run,evaluations", "Seed,NFEV"])
def test_a_log_is_judged_by_the_end_of_each_run(read, columns):
    best, notes = read(columns, "9,1,100", "2,1,40000", "3,2,40000", "8,2,100")
    assert best == [2, 3] and "is a log" in notes


@pytest.mark.parametrize(
    ("columns", "rows", "message"),
    [
        ("Dim", ["1,40", "2,30"], "line 3: dim '30', but f8 is judged with 40"),
        ("n_vars", ["1,10D"], "line 2: n_vars '10D'"),
        ("Problemgröße", ["1,10", "2,10"], "line 2: problemgröße '10'"),
        ("effort", ["1,400000", "2,400000"], "40,000 evaluations"),
        ("worst,Std. Dev.", ["1,3,0.5"], "look like summaries"),
        ("run", ["1,1", "2,2", "1.5,mean"], "line 4: run 'mean' is no run"),
        ("", [*FIVE, "4", "3.5355"], "line 7 holds the mean or the deviation"),
        ("t", [f"{9 / (n + 1)},{n}" for n in range(8)], "the log of one run"),
        ("seed,evals", ["2,1,100", "3,1,900"], "line 3: seed 1 of de on f8 is also on line 2"),
    ],
)
def test_what_would_be_misread_is_refused(read, columns, rows, message):
    with pytest.raises(ValueError, match=message):
        read(columns, *rows)


@pytest.mark.parametrize(
    ("columns", "rows"),
    [
        ("run,mean,time,D", ["1,1,2,0.3,40", "2,2,3,0.4,40"]),
        ("seed,effort", ["1,7,40000", "2,7,40000"]),
        ("", FIVE),
    ],
)
def test_the_papers_runs_pass_whatever_stands_beside_them(read, columns, rows):
    assert read(columns, *rows) == ([float(row.split(",")[0]) for row in rows], "")


def test_the_traces_of_cnrga_run_are_judged_as_its_runs(tmp_path, capsys):
    cell = ["--study", "as-run", "--algorithm", "cma-es", "--function", "f14", "--runs", "3"]
    main(["run", *cell, "--traces", str(traces := tmp_path / "traces.csv")])
    (runs := tmp_path / "runs.csv").write_text(capsys.readouterr().out)
    assert read_runs(traces, CONFIG, "")[0].equals(read_runs(runs, CONFIG, "")[0])
