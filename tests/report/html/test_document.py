"""What can be said of the page without a browser."""

import base64
import gzip
import json
import math
import re
from pathlib import Path

import plotly.graph_objects as go
import pytest

from cnrga.cli import main
from cnrga.report.html import filters


def views_of(file):
    [packed] = re.findall(r'<script id="views"[^>]*>([^<]*)<', file.read_text(encoding="utf-8"))
    return json.loads(gzip.decompress(base64.b64decode(packed)))


def test_a_build_writes_the_page_with_figures_that_plotly_accepts(smoke_build):
    views = views_of(smoke_build / "check.html")
    judged = json.loads((smoke_build / "check.json").read_text())["cells"]
    assert {"{study}/{function}/{algorithm}".format(**c) for c in judged} <= views["cells"].keys()
    for name in ("runs/fair/f9/de", "runs/as-written/f9/rp-ogf", "curves/fair/f9", "gains/f1"):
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
