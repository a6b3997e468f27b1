"""Files whose rows are not simply runs of the paper's experiment."""

import pytest

from cnrga.check.runs_file import findings_of, read_runs
from cnrga.cli import main

FIVE = ["1", "2", "3", "4", "10"]  # Their mean is 4, and their deviation 3.5355.


@pytest.fixture
def read(tmp_path):
    def from_rows(columns, *rows):
        lines = [f"function,algorithm,best,{columns}", *(f"f8,de,{row}" for row in rows)]
        (tmp_path / "runs.csv").write_text("\n".join(lines))
        runs, notes, _ = read_runs(tmp_path / "runs.csv", "as-run")
        return runs["best"].tolist(), " ".join(notes)

    return from_rows


@pytest.mark.parametrize("columns", ["run,evaluations", "Seed,NFEV"])
def test_a_log_is_judged_by_the_end_of_each_run(read, columns):
    best, notes = read(columns, "9,1,100", "2,1,40000", "3,2,40000", "8,2,100")
    assert best == [2, 3] and "is a log" in notes


@pytest.mark.parametrize(
    ("columns", "rows", "message"),
    [
        ("Dim", ["1,40", "2,30"], "line 3: dim '30': de on f8 has the dimension 30, and not 40"),
        ("No. of variables", ["1,10D"], "line 2: no. of variables '10D'"),
        ("Dimension (D)", ["1,10"], "has the dimension 10"),
        ("max_evals", ["1,400000", "2,400000"], "budget 400,000, and not 40,000"),
        ("run_id,nfev", ["1,1,4000", "2,2,3990"], "budget 4,000, and not 40,000"),
        ("Pop. size", ["1,20"], "population 20, and not 100"),
        ("optimum", ["1,-450"], "with the optimum 0"),
        ("name", ["1,Ackley"], "but f8 is"),
        ("", ["-5"], "is too low"),
        ("worst,Std. Dev.", ["1,3,0.5"], "are summaries"),
        ("run", ["1,1", "2,2", "1.5,mean"], "line 4: run 'mean' is no run"),
        ("statistic", ["1,", "1.5,Mean"], "line 3: statistic 'Mean' is no run"),
        ("generation", [f"{9 / (n + 1)},{n}" for n in range(8)], "the log of one run"),
        ("run", ["2,1", "3,1"], "line 3: run 1 of de on f8 is also on line 2"),
    ],
)
def test_what_would_be_misread_is_refused(read, columns, rows, message):
    with pytest.raises(ValueError, match=message):
        read(columns, *rows)


@pytest.mark.parametrize(
    ("columns", "rows"),
    [
        ("run,mean,time,D", ["1,1,2,0.3,40", "2,2,3,0.4,40"]),
        ("seed,evals", ["1,7,40000", "2,7,39950"]),
        ("year,step_size,evals_per_second", ["1,2010,10,400000", "2,2010,10,400000"]),
        ("log_best", [f"{9 / (n + 1)},{-n}" for n in range(8)]),
        ("", [*FIVE, "4", "3.5355"]),
    ],
)
def test_the_papers_runs_pass_whatever_stands_beside_them(read, columns, rows):
    assert read(columns, *rows)[0] == [float(row.split(",")[0]) for row in rows]


def test_a_note_names_the_columns_that_are_ignored(read):
    assert read("run,Year,D,host", "1,1,2010,40,a")[1] == "ignored columns: year, host"


def test_only_cma_es_may_stop_early_and_it_has_the_authors_functions(tmp_path):
    (file := tmp_path / "runs.csv").write_text(
        "function,algorithm,run,best,evals\nf9,cma-es,1,-9,900"
    )
    findings = findings_of(file, None)
    assert "CMA-ES stopped before" in findings.notes[0]
    assert findings.record.cells["suite"].tolist() == ["authors"]
    assert findings_of(file, "as-run").record.cells["suite"].tolist() == ["listed"]


def test_the_traces_of_cnrga_run_are_judged_as_its_runs(tmp_path, capsys):
    cell = ["--study", "as-run", "--algorithm", "cma-es", "--function", "f14", "--runs", "3"]
    main(["run", *cell, "--traces", str(traces := tmp_path / "traces.csv")])
    (runs := tmp_path / "runs.csv").write_text(capsys.readouterr().out)
    assert read_runs(traces, None)[0].equals(read_runs(runs, None)[0])
