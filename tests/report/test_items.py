"""The paper's tables against the shipped runs.csv, by pandas and SciPy alone; and the animation."""

import re
import subprocess

import pandas as pd
import pytest
from PIL import Image
from scipy import stats

from cnrga.report import animation, render
from cnrga.support.files import PROJECT

pytestmark = pytest.mark.xdist_group("items")
PLACE = ["study", "function", "algorithm"]
LEVELS = [75, 80, 85, 90, 95, 97.5, 99, 99.5, 99.75, 99.9, 99.95]


@pytest.fixture(scope="module")
def tables(tmp_path_factory):
    render.main("results", PROJECT / "record", folder := tmp_path_factory.mktemp("items"))
    return folder / "tables"


@pytest.fixture(scope="module")
def runs():
    runs = pd.read_csv(PROJECT / "record/runs.csv")
    return runs.query("study != 'ablation'")


@pytest.mark.filterwarnings("ignore:Precision loss")  # Some cells' runs all end alike.
def test_table_3_follows_from_the_runs(tables, runs):
    table = pd.read_csv(tables / "table3.csv", dtype={"confidence": str}).set_index(PLACE)
    cells = runs[runs["function"].isin([f"f{n}" for n in range(8, 15)])].groupby(PLACE)["reported"]
    assert sorted(table.index) == sorted(cells.groups)
    for (study, function, algorithm), values in cells:
        row = table.loc[study, function, algorithm]
        assert (row["mean"], row["sd"]) == pytest.approx((values.mean(), values.std()), rel=1e-9)
        if algorithm == "rp-ogf":
            assert pd.isna(row["confidence"])
        else:
            p = stats.ttest_ind(values, cells.get_group((study, function, "rp-ogf"))).pvalue
            passed = [str(level) for level in LEVELS if level <= 100 - 50 * p]
            assert row["confidence"] == ["<50", *passed][-1]
    published = table.loc[("fair", "f9", "de"), "published_mean":].tolist()
    assert published == [-15568.75, 256.12, "99.95", 2010, "differs"]
    assert table["verdict"].notna().sum() == 3 * 7 * 7


def test_table_1_follows_from_the_runs(tables, runs):
    means = runs.query("algorithm != 'random'").groupby(PLACE)["reported"].mean().unstack()
    ranks = pd.DataFrame(stats.rankdata(means.round(3), "min", axis=1), means.index, means.columns)
    table = pd.read_csv(tables / "table1.csv").set_index(["study", "algorithm"])
    expected = ranks.groupby("study").mean().stack().to_dict()
    assert table["mean_rank"].to_dict() == pytest.approx(expected)
    published = table["published_mean_rank"].dropna().droplevel("study")
    assert list(published.items()) == [("rp-ogf", 2.263)] * 3


def test_table_2_says_which_figures_are_those_of_2011(tables):
    table = pd.read_csv(tables / "table2.csv").query("study == 'fair'")
    assert table["published_in"].value_counts().to_dict() == {2011: 35, 2010: 2}
    text = (tables / "results/table2.tex").read_text()
    assert re.findall(r"^mean & published( 2011)? ", text, re.M) == [""] * 2 + [" 2011"] * 5


def test_the_latex_has_the_figures_of_the_csv_in_labelled_rows(tables):
    de = (tables / "table3.tex").read_text().partition(r"\best{DE}")[2].partition(r"\bottomrule")[0]
    rows = [line.split(" & ") for line in de.replace(r"\ensuremath{-}", "-").splitlines()]
    on_f9 = [(row[1], float(re.search(r"-?[\d.]+", row[3])[0])) for row in rows if len(row) > 3]
    table = pd.read_csv(tables / "table3.csv").query("function == 'f9' and algorithm == 'de'")
    expected = []
    for measure in ("mean", "sd", "confidence"):
        expected.append(("published", float(table[f"published_{measure}"].iloc[0])))
        for study, value in zip(table["study"], table[measure], strict=True):
            expected.append((f"ours, {study}", pytest.approx(float(value), abs=0.5)))
    assert on_f9 == expected


def test_a_table_goes_into_a_document_with_booktabs_alone(tables, tmp_path):
    inputs = "".join(rf"\input{{{tables}/table{number}}}" for number in (1, 2, 3, 4))
    head = r"\documentclass[a4paper]{article}\usepackage{booktabs}"
    (tmp_path / "mine.tex").write_text(rf"{head}\begin{{document}}{inputs}\end{{document}}")
    command = "pdflatex", "-interaction=nonstopmode", "mine.tex"
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0 and not re.search("Overfull|too large", done.stdout), done.stdout
    assert re.findall(r"numberline {(\d)}", (tmp_path / "mine.aux").read_text()) == [*"1223344"]


def test_a_narrowed_build_without_the_papers_algorithm_has_its_tables(build, tmp_path):
    render.main("results", build(tmp_path / "record").folder, tmp_path)
    rows = pd.read_csv(tmp_path / "tables/table2.csv")
    assert rows["algorithm"].tolist() == ["de", "random"] and rows["confidence"].isna().all()
    assert pd.read_csv(tmp_path / "tables/table3.csv").empty
    assert "no runs on these functions" in (tmp_path / "tables/table3.tex").read_text()


def test_a_build_on_a_users_function_alone_has_no_ranks(build, tmp_path):
    own = {"callable": "math:fsum", "dimension": 3, "lower": 0, "upper": 1, "optimum": 0}
    record = build(tmp_path / "record", problems={"sum": own}, functions="sum").folder
    for topic in ("results", "ranks"):
        render.main(topic, record, tmp_path)
    assert pd.read_csv(tmp_path / "tables/table1.csv").empty
    assert set(pd.read_csv(tmp_path / "tables/table4.csv")["function"]) == {"sum"}
    assert "on added functions" in (tmp_path / "tables/table4.tex").read_text()


def test_the_animation_has_a_frame_for_each_generation_and_is_small(tmp_path, monkeypatch):
    monkeypatch.setattr(animation, "GENERATIONS", 2)
    animation.main("1", tmp_path / "partition.gif")
    with Image.open(tmp_path / "partition.gif") as image:
        assert image.n_frames == 3
    assert (PROJECT / "figures/partition.gif").stat().st_size < 1e6
