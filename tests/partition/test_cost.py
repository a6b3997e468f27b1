import pandas as pd
import pytest

from cnrga.experiments import regions

SIZES = {"function": "f1", "runs": 1, "population": 20, "archives": [100, 1000]}


def test_counts_agree_with_what_is_known_of_each_method():
    rows = regions.cost(1, **SIZES, draws=150)
    assert rows == regions.cost(1, **SIZES, draws=150)
    table = pd.DataFrame(rows)
    full = table[table["method"] == "full"]
    assert (full["nodes"] == 2 * full["archive"] - 1).all()
    means = table[table["archive"] == 1000].groupby("method").mean(numeric_only=True)
    # Both have one distribution of trees, and a point meets the same cuts in both.
    for column in ("nodes", "visits"):
        assert means[column]["sampler"] == pytest.approx(means[column]["a1"], rel=0.1)
        assert means[column]["a1"] < means[column]["full"]


def test_every_count_has_its_timing():
    counted, timed = (pd.DataFrame(f(1, **SIZES, draws=2)) for f in (regions.cost, regions.timings))
    place = ["function", "run", "archive", "draw", "method"]
    assert timed[place].equals(counted[place])
    assert (timed["seconds"] >= 0).all()
