"""Our shifts and matrices come from NumPy's Generator, whose streams may change with a release.

These values are those behind the record. If they move, the functions are other ones.
"""

import numpy as np
import pytest

from cnrga.functions import get_problem
from cnrga.study.cells import streams


@pytest.mark.parametrize(
    ("problem", "value"),
    [
        (get_problem("f15", "listed"), 8335973129.385622),
        (get_problem("f16", "listed"), 3946.770580535366),
        (get_problem("f17", "listed"), 1105.0104879620058),
        (get_problem("f18", "listed"), 77.98870118862743),
        (get_problem("f19", "listed"), 1659.3322495843663),
    ],
)
def test_the_drawn_instances_have_not_moved(problem, value):
    point = problem.lower + (problem.upper - problem.lower) * np.linspace(0.3, 0.6, 40)
    assert problem(point[None])[0] == pytest.approx(value, rel=1e-6)


def test_the_streams_of_a_run_have_not_moved():
    firsts = [stream.random() for stream in streams(2010, "f1", 0)]
    assert firsts == [0.5103954367214986, 0.04573023742688509, 0.3282234393514236]
