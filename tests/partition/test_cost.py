import re
from types import SimpleNamespace

import pandas as pd
import pytest

from cnrga.experiments import cost, timings
from cnrga.report.pdf.cost import render
from cnrga.report.pdf.output import Output

SIZES = {"functions": ["f1"], "runs": 1, "population": 20, "archives": [100, 1000]}


def test_counts_agree_with_what_is_known_of_each_method():
    rows = cost.measure(1, **SIZES, draws=150)
    assert rows == cost.measure(1, **SIZES, draws=150)
    table = pd.DataFrame(rows)
    full = table[table["method"] == "full"]
    assert (full["nodes"] == 2 * full["archive"] - 1).all()
    means = table[table["archive"] == 1000].groupby("method").mean(numeric_only=True)
    # Both have one distribution of trees, and a point meets the same cuts in both.
    for column in ("nodes", "visits"):
        assert means[column]["sampler"] == pytest.approx(means[column]["a1"], rel=0.1)
        assert means[column]["a1"] < means[column]["full"]


def test_every_count_has_its_timing():
    counted, timed = (pd.DataFrame(m.measure(1, **SIZES, draws=2)) for m in (cost, timings))
    place = ["function", "run", "archive", "draw", "method"]
    assert timed[place].equals(counted[place])
    assert (timed["seconds"] >= 0).all()


def test_the_report_gets_medians_powers_and_findings(tmp_path):
    laws = {"full": lambda n: 2 * n, "a1": lambda n: n**0.5, "sampler": lambda n: n * n}
    rows = [
        {"function": "f1", "run": 0, "draw": draw, "archive": n, "method": method}
        | dict.fromkeys(["nodes", "comparisons", "seconds"], law(max(n, 1000)) * noise)
        for n in (100, 1000, 10_000)
        for method, law in laws.items()
        for draw, noise in enumerate([0.9, 1, 50])
    ]
    out = Output("cost", tmp_path)
    render(SimpleNamespace(table=lambda _: pd.DataFrame(rows)), out)
    expected = {"draws": "3", "nodes.a1": "100", "nodes.a1.gain": "200", "nodes.a1.power": "0.50"}
    expected |= {"milliseconds.a1.less": "1", "milliseconds.sampler.less": "0"}
    macros = {re.search("{cost.(.*)}", name)[1]: text for name, text in out.macros.items()}
    assert expected.items() <= macros.items()
    assert (out.figures / "cost.pdf").exists()
