"""Files whose rows are not simply runs."""

import pytest

from cnrga.check.runs_file import read_runs
from cnrga.cli import main


@pytest.fixture
def read(tmp_path):
    def from_rows(columns, *rows):
        lines = [f"function,algorithm,best,{columns}", *(f"f8,de,{row}" for row in rows)]
        (tmp_path / "runs.csv").write_text("\n".join(lines))
        runs, notes = read_runs(tmp_path / "runs.csv", ("as-run",), "as-run")
        return runs["best"].tolist(), " ".join(notes)

    return from_rows


@pytest.mark.parametrize("columns", ["run,evaluations", "Seed,NFEV", "trial_id,Generation"])
def test_a_log_is_judged_by_the_end_of_each_run(read, columns):
    best, notes = read(columns, "9,1,100", "2,1,900", "3,2,900", "8,2,100", "5,3,100")
    assert best == [2, 3, 5] and "is a log" in notes


@pytest.mark.parametrize(
    ("columns", "rows", "message"),
    [
        ("Dim", ["1,40", "2,30"], "line 3: dim '30', but the paper runs f8 at 40"),
        ("n_vars", ["1,10D"], "line 2: n_vars '10D'"),
        ("worst,Std. Dev.", ["1,3,0.5"], "look like summaries"),
        ("seed,evals", ["2,1,100", "3,1,900"], "line 3: seed 1 of de on f8 is also on line 2"),
        ("run,evals", ["3,1,100", "2,1,100"], "also on line 2"),
    ],
)
def test_what_would_be_misread_is_refused(read, columns, rows, message):
    with pytest.raises(ValueError, match=message):
        read(columns, *rows)


@pytest.mark.parametrize(
    ("columns", "rows", "note"),
    [
        ("size", ["1,10", "2,10", "3,30", "4,30"], "differ in the column 'size'"),
        ("evals", ["3,100", "2,900"], "whatever its evals"),
        ("seed", ["1,7", "2,7"], "seed 7 of de on f8 is also on line 2"),
        ("mean", ["1,2", "2,3"], "look like summaries"),
        ("run,mean,time,D", ["1,1,2,0.3,40", "2,2,3,0.4,40"], ""),
    ],
)
def test_what_is_doubtful_gets_a_note(read, columns, rows, note):
    best, notes = read(columns, *rows)
    assert len(best) == len(rows) and note in notes and bool(note) == bool(notes)


def test_the_traces_of_cnrga_run_are_judged_as_its_runs(tmp_path, capsys):
    cell = ["--study", "as-run", "--algorithm", "de", "--function", "f14", "--runs", "3"]
    main(["run", *cell, "--traces", str(traces := tmp_path / "traces.csv")])
    (runs := tmp_path / "runs.csv").write_text(capsys.readouterr().out)
    assert read_runs(traces, ("as-run",), "")[0].equals(read_runs(runs, ("as-run",), "")[0])
