"""The trap's prediction and its counts, on planted runs."""

from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from cnrga.analysis import trap

STALLED, MOVING = ["f20", "f21", "f22"], ["f23", "f24"]


def planted(helped):
    """In the last quarter, the fixed tree gains 0.5% on STALLED and 2% on MOVING."""
    rng = np.random.default_rng(0)

    def error(function, name, mark, run):
        start = 1 + run
        if name == trap.FIXED:
            return start * (1 if mark == 375 else 0.995 if function in STALLED else 0.98)
        return start * (0.1 * rng.uniform(0.9, 1.1) if function in helped else 2.0 ** (-1) ** run)

    marks = pd.DataFrame(
        {"study": trap.HELD_OUT, "function": function, "algorithm": name, "run": run}
        | {"evaluations": mark, "error": error(function, name, mark, run)}
        for function in STALLED + MOVING
        for name in (trap.FIXED, *trap.REPARTITIONED.values())
        for mark in (375, 500)
        for run in range(10)
    )
    cells = marks.assign(suite="further", dimension=1, budget=500)
    record = SimpleNamespace(marks=marks.assign(best=marks["error"]), cells=cells, config={})
    return trap.interventions(record)[500]


@pytest.mark.parametrize(
    ("helped", "holds"),
    [(["f20", "f21", "f23"], True), (["f20"], False), (STALLED + MOVING, False)],
)
def test_the_prediction_needs_most_stalled_functions_and_at_most_half_the_others(helped, holds):
    found = planted(helped)
    assert (found.stalled, found.moving) == (STALLED, MOVING)
    assert found.progress["f24"] == pytest.approx(0.02)
    assert found.helped(STALLED + MOVING) == helped and found.is_as_predicted == holds
    assert 10 ** found.on(["f20"]).mean() == pytest.approx(10, rel=0.1)


def test_the_counts_by_hand():
    runs = {0: [(0, 0), (1, 1), (1, 3)], 1: [(1, 1), (1, 1), (1, 2)], 2: [(0, 0)] * 3}
    bounds = pd.DataFrame(
        {"variant": "v", "function": "f1", "run": run, "evaluations": 100 * (stage + 1)}
        | {"error": 4, "is_trapped": is_trapped, "bound": bound}
        for run, stages in runs.items()
        for stage, (is_trapped, bound) in enumerate(stages)
    )
    unknown = bounds.assign(function="f33", is_trapped=np.nan, bound=np.nan)
    [row] = trap.by_function(pd.concat([bounds, unknown], ignore_index=True), 100).to_dict(
        "records"
    )
    assert row == {"runs": 3, "trapped": 2, "first": 150, "early": 0.125, "tightness": 0.625}
