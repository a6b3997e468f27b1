"""What can be said of the page without a browser."""

import base64
import gzip
import json
import math
import re
from pathlib import Path

import plotly.graph_objects as go
import pytest

from cnrga.analysis.findings import SIBLINGS, Findings
from cnrga.check.runs_file import findings_of
from cnrga.cli import main
from cnrga.record.reader import Record
from cnrga.report.html import filters
from cnrga.report.html.cells import cells_of
from cnrga.report.html.document import Page


def views_of(file):
    [packed] = re.findall(r'<script id="views"[^>]*>([^<]*)<', file.read_text(encoding="utf-8"))
    return json.loads(gzip.decompress(base64.b64decode(packed)))


def test_a_build_writes_the_page_with_figures_that_plotly_accepts(smoke_build):
    views = views_of(smoke_build / "check.html")
    judged = json.loads((smoke_build / "check.json").read_text())["cells"]
    assert {"{study}/{function}/{algorithm}".format(**c) for c in judged} <= views["cells"].keys()
    for name in (
        "runs/fair/f9/de",
        "runs/as-written/f9/rp-ogf",
        "curves/fair/f9/authors",
        "gains/f1",
    ):
        assert go.Figure(views["figures"][name]).data
    everything = json.dumps([views["studies"], views["cells"], views["comparisons"]])
    addresses = set(re.findall(r'href=\\"#([^\\]*/[^\\]*)', everything))
    comparisons = {f"variants/{name}" for name in views["comparisons"]}
    comparisons |= {"as-run/further", "fair/further"}
    assert addresses - comparisons == views["cells"].keys()


def test_the_folder_of_one_question_gives_a_page(ask):
    folder = ask("readings", preset="smoke", functions="f8").parents[1]
    assert main(["check", "--record", str(folder), "--html", "page.html"]) == 0
    assert "Its runs are missing here" in Path("page.html").read_text(encoding="utf-8")


def test_the_page_never_replaces_a_file_of_runs(tmp_path, capsys):
    (runs := tmp_path / "runs.csv").write_text("function,algorithm,best\nf8,DE,1\n")
    with pytest.raises(SystemExit):
        main(["check", "--html", str(runs)])
    assert "must name a file that ends in .html" in capsys.readouterr().err
    assert runs.read_text().startswith("function")


def test_a_mistake_leaves_the_earlier_page(tmp_path):
    (runs := tmp_path / "runs.csv").write_text("function,algorithm,best\nf8,DE,1\n")
    (file := tmp_path / "check.html").write_text("earlier")
    assert main(["check", str(runs), "--function", "f9", "--html", str(file)]) == 2
    assert file.read_text() == "earlier"


@pytest.mark.parametrize(
    ("value", "sd", "text"),
    [
        (-18338.06, 12.3, "−18338"),
        (0.3978874, 2.3e-5, "0.397887"),
        (1.7412e-9, 3e-10, "1.74e−9"),
        (13793165.0, 1e6, "1.38e7"),
        (0.0, 0.0, "0"),
        (math.inf, math.nan, "not finite"),
    ],
)
def test_a_mean_has_the_digits_that_its_deviation_supports(value, sd, text):
    assert filters.mean(value, sd) == text


@pytest.fixture(scope="module")
def shipped():
    return Page(Findings(Record.shipped()))


@pytest.mark.xdist_group("accounts")
def test_every_saved_cell_gets_the_verdict_of_the_page(shipped, tmp_path):
    cells, lines = [cell for cell in shipped.cells.values() if cell.judged], []
    for view in map(shipped._cell, cells):
        runs = (f"{view['names']},{run},{values}" for run, values in enumerate(view["runs"]))
        lines += [view["header"], *runs]
    (file := tmp_path / "joined.csv").write_text("\n".join(lines), encoding="utf-8")
    again = cells_of(findings_of(file, None))
    assert [again[cell.place].judged["verdict"] for cell in cells] == [
        cell.judged["verdict"] for cell in cells
    ]
    assert list(again[cells[0].place].results) == ["best", "reported"]


@pytest.mark.xdist_group("accounts")
def test_no_account_contradicts_the_sibling_studies(shipped):
    for cell in shipped.cells.values():
        if cell.judged and not cell.judged["reproduced"]:
            study, *rest = cell.place
            group = next(each for each in SIBLINGS if study in each)
            siblings = [shipped.cells[name, *rest].judged for name in group]
            text = " ".join(shipped._cell(cell)["html"].split())
            if any(each["reproduced"] for each in siblings):
                assert "Unexplained" not in text and "No reading of" not in text, cell.place
            if len({each["mean"] for each in siblings}) > 1:
                assert "No other reading" not in text, cell.place


@pytest.mark.xdist_group("accounts")
def test_curves_on_another_version_of_the_function_stand_apart(shipped):
    figures = dict(shipped._figures())
    listed, authors = (
        {line["meta"] for line in figures[f"curves/as-run/f9/{suite}"]["data"]}
        for suite in ("listed", "authors")
    )
    assert listed == {"cma-es"} and "de" in authors and "cma-es" not in authors
