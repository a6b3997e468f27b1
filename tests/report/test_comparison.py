"""The target `compare`, in this process, against SciPy and cases with a known answer."""

import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.stats import friedmanchisquare, mannwhitneyu

from cnrga.cli import main

UNIFORM = {"callable": "cnrga.baselines.uniform:UniformSampling"}
MINE = """
import numpy as np

def tiny(x): return 1e-12 * (x @ x)
def slope(x): return x.sum()
def sunk(x): return x @ x - 5
def nothing(x): x @ x
def never(x): return np.nan
def rough(x): return 3 + 1e-14 * x.sum()

class Stays:
    def __init__(self, lower, upper, start, budget, rng, at):
        self.points = np.full_like(start, at)
        self.points[0] = max(at, 0) + 0.1 * rng.random(3)  # No better, but the runs differ.
    def ask(self): return self.points
    def tell(self, points, values): pass

def seeded(f, lower, upper, budget, rng):
    for point in np.random.default_rng(42).uniform(lower, upper, (budget, 3)): f(point)

def walk(f, lower, upper, budget, rng, point):
    for _ in range(budget):
        f(point)
        point[0] -= 1e-4 * rng.random()
"""


@pytest.fixture
def compare(ask):
    def run(names, own=None, optimum=0, **options):
        Path("mine.py").write_text(MINE)
        sys.modules.pop("mine", None)  # Other tests have a module of that name.
        problem = {"callable": f"mine:{own}", "dimension": 3, "lower": 0, "upper": 1}
        if own:
            options |= {"problems": {"own": problem | {"optimum": optimum}}, "functions": "own"}
        folder = ask("compare", **{"compare": names, "preset": "smoke", "runs": 8} | options)
        text = " ".join((folder / "answer.txt").read_text(encoding="utf-8").split())
        return folder, pd.read_csv(folder / "table.csv"), text

    return run


def assert_it_fits_an_article(folder):
    if not shutil.which("pdflatex"):
        pytest.skip("it needs pdflatex")
    document = r"\documentclass{article}\usepackage{booktabs}\begin{document}\input{table}"
    (folder / "other.tex").write_text(document + r"\end{document}")
    command = ["pdflatex", "-interaction=nonstopmode", "other"]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
    assert done.returncode == 0 and "Overfull" not in done.stdout, done.stdout[-900:]


def staying(**places):
    return {name: {"callable": "mine:Stays", "settings": {"at": at}} for name, at in places.items()}


def test_the_table_and_the_summary_agree_with_scipy_on_the_traces(compare):
    odd = UNIFORM | {"label": r"=odd_1 5% & $\x$ σ"}
    options = {"functions": "f1,f2,f7,f8,f10", "dimension": 5, "budget": 2000, "runs": 10}
    folder, table, text = compare("de,rp-ogf,odd", algorithms={"odd": odd}, **options)
    ends = (
        pd.read_csv(folder / "traces.csv").groupby(["function", "algorithm", "run"])["best"].last()
    )
    places = [(f, name) for f in options["functions"].split(",") for name in ("rp-ogf", "odd")]
    tests = [mannwhitneyu(ends[f, "de"], ends[f, name], method="exact") for f, name in places]
    p, effect = np.array([t.pvalue for t in tests]), np.array([t.statistic / 100 for t in tests])
    order = p.argsort()
    p[order] = np.maximum.accumulate(p[order] * np.arange(10, 0, -1)).clip(max=1)  # Holm.
    assert table["p"].dropna().tolist() == pytest.approx(p)
    assert table["A"].dropna().tolist() == pytest.approx(effect)

    medians = ends.groupby(["function", "algorithm"]).median().unstack()[["de", "rp-ogf", "odd"]]
    summary = pd.read_csv(folder / "summary.csv")
    assert summary["algorithm"].tolist() == ["DE", "cNrGA/RP/OGF", f"'{odd['label']}"]
    assert summary["mean rank"].tolist() == pytest.approx(medians.rank(axis=1).mean().tolist())
    outcomes = {"wins": (p < 0.05) & (effect > 0.5), "ties": p >= 0.05}
    outcomes["losses"] = (p < 0.05) & (effect < 0.5)
    for column, found in outcomes.items():
        assert summary[column][1:].tolist() == found.reshape(5, 2).sum(axis=0).tolist()
    assert f"ranks: p = {friedmanchisquare(*medians.to_numpy().T).pvalue:.2g}" in text
    assert "10 times on the functions of the authors' code: 5 functions with 5 variables" in text

    grid = pd.read_csv(folder / "iohanalyzer.csv")
    assert list(grid) == ["evaluations", "value", "function", "algorithm", "dimension", "run"]
    assert grid.groupby(["function", "algorithm", "run"])["evaluations"].agg(tuple).nunique() == 1
    assert grid.groupby(["function", "algorithm", "run"])["value"].last().equals(ends)
    assert_it_fits_an_article(folder)


def test_a_sweep_is_one_family_of_tests_and_has_a_figure_of_its_own(compare):
    swept = {"stays": {"callable": "mine:Stays", "sweep": {"at": [0, 0.5, 0.75]}}}
    folder, table, _ = compare("random,stays", "slope", algorithms=swept)
    assert table["median error"][1:].tolist() == [0, 1.5, 2.25]
    assert table["outcome"][1:].tolist() == ["better", "worse", "worse"]
    assert table["p"][1:].tolist() == pytest.approx([3 * 2 / 12870] * 3)  # 16 choose 8 orders.
    assert (folder / "convergence.png").is_file()


def test_a_function_in_small_units_still_tells_algorithms_apart(compare):
    _, table, text = compare("random,origin", "tiny", algorithms=staying(origin=0))
    assert table["outcome"][1] == "better" and "count as equal" not in text


def test_a_point_beyond_the_bounds_is_moved_onto_them(compare):
    _, table, _ = compare("edge,beyond", "slope", algorithms=staying(edge=0, beyond=-9))
    assert table["median error"].tolist() == [0, 0] and table["outcome"][1] == "not significant"


def test_three_tied_runs_are_not_significant(compare):
    _, table, text = compare("low,high", "slope", runs=3, algorithms=staying(low=0, high=0.9))
    assert table["p"][1] == pytest.approx(0.1) and "no difference can be significant" in text


@pytest.mark.parametrize(
    ("function", "cause"),
    [
        ("sunk", "below the function's `optimum`"),
        ("nothing", "None"),
        ("never", "no finite value"),
        ("Stays", "is a class"),
    ],
)
def test_a_function_that_would_give_a_wrong_answer_is_refused(compare, function, cause):
    with pytest.raises((SystemExit, ValueError), match=cause):
        compare("random,de", function)


def test_algorithms_with_different_tasks_are_not_tested(compare):
    _, table, text = compare("rp-ogf,cma-es", study="as-run", functions="f9", runs=2)
    assert table["outcome"][1] == "not comparable" and np.isnan(table["p"][1])
    assert "differ in the version of the function and bounds" in text


def test_the_records_runs_are_taken_with_a_word_on_what_they_lack(compare, build):
    stored = build("record", functions="f12", runs=8).runs
    folder, _, text = compare("de,random", functions="f12", reuse=True)
    assert "come from the record" in text
    traces = pd.read_csv(folder / "traces.csv", converters={"best": float})
    assert sorted(traces["best"]) == sorted(stored["best"])


def test_values_that_differ_by_rounding_tie_far_from_the_optimum(compare):
    _, table, _ = compare("low,high", "rough", algorithms=staying(low=0, high=0.9))
    assert table["A"][1] == 0.5 and table["median error"][0] != table["median error"][1]


def test_identical_runs_count_as_one(compare):
    folder, table, text = compare(
        "random,seeded", "slope", algorithms={"seeded": {"solver": "mine:seeded"}}
    )
    assert table["runs"].tolist() == [8, 1] and table["outcome"][1] == "not significant"
    assert "ran 8 times" in text and "runs of seeded are identical" in text
    assert main(["verify", "--record", str(folder.parents[1])]) == 0


def test_each_run_gets_the_settings_of_the_config(compare):
    walk = {"solver": "mine:walk", "settings": {"point": [1, 1, 1]}}
    folder, _, _ = compare("walk", "slope", algorithms={"walk": walk})
    assert pd.read_csv(folder / "traces.csv").query("evaluations == 1")["best"].tolist() == [3] * 8


def test_a_wide_table_is_split_and_says_how_its_functions_were_moved(compare):
    rates = {"crossover_rate": [n / 10 for n in range(9)]}
    swept = {
        "mine": {
            "callable": "cnrga.baselines.de:DE",
            "sweep": rates,
            "label": "a_rather_long_name_of_mine",
        }
    }
    options = {"functions": "f7,f10", "dimension": 5, "budget": 200, "runs": 2}
    folder, _, text = compare("random,mine", algorithms=swept, study="rotated-anew", **options)
    tex = (folder / "table.tex").read_text()
    assert "rotated at random" in text and "rotated at random" in tex
    assert tex.count("wins/ties/losses") == 2
    assert_it_fits_an_article(folder)


def test_the_table_and_the_curves_have_the_same_quartiles(ask):
    folder = ask("compare", compare="de,random", functions="f7", preset="smoke", runs=8)
    record = folder.parents[1] / "questions/compare"
    ends = pd.read_csv(record / "curves.csv").query("evaluations == 400")
    details, columns = pd.read_csv(folder / "details.csv"), ["lower", "median", "upper"]
    assert details[columns].to_numpy() == pytest.approx(ends[columns].to_numpy(), rel=1e-3)
