import numpy as np
import pandas as pd

from cnrga.experiments.regions import landscape
from cnrga.report.example import OTHER_ORDERS, tree_of
from cnrga.report.output import Output
from cnrga.report.plotting import Picture


def regions(order):
    tree = tree_of(order)
    return np.hstack([tree.low, tree.high]).round(3).tolist()


def test_the_example_tells_the_papers_story():
    assert regions([1, 2]) == [[0, 0, 0.5, 1], [0.5, 0, 1, 1], [0.5, 0, 1, 1]]
    assert regions([1, 2, 3]) == [[0, 0, 0.5, 1], [0.5, 0, 1, 0.45], [0.5, 0, 1, 0.45]]
    assert 3 not in tree_of([1, 2, 3, 4]).row  # The fourth point is skipped.
    assert len({str(regions(order)) for order in [(1, 2, 3, 4), *OTHER_ORDERS]}) == 3


def test_every_point_of_the_drawn_run_lies_in_its_region():
    run = pd.DataFrame(landscape(1, "f13", "listed", population=20, generations=8))
    assert len(run) == 180
    assert run["x"].between(run["left"], run["right"]).all()
    assert run["y"].between(run["bottom"], run["top"]).all()
    area = ((run["right"] - run["left"]) * (run["top"] - run["bottom"])).groupby(run["generation"])
    assert area.median()[8] < area.median()[1] < 15 * 15


def test_the_same_figure_has_the_same_bytes(tmp_path, monkeypatch):
    for folder, date in (("first", "1"), ("second", "999999")):
        monkeypatch.setenv("SOURCE_DATE_EPOCH", date)
        Output("method", tmp_path / folder).figure(
            "flow", Picture(lambda fig: fig.subplots().plot([1, 2]), 1)
        )
    for name in ("flow.pdf", "flow.png"):
        first, second = (file.read_bytes() for file in tmp_path.glob(f"*/figures/method/{name}"))
        assert first == second
