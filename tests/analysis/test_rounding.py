import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cnrga.analysis.rounding import with_ties

ACKLEY = [math.ldexp(n, -51) for n in (1, 9, 17)]  # What is left of 20 + e at its optimum.


@pytest.mark.parametrize(
    ("values", "distinct"),
    [
        ([3 - 8e-14, 3, 3 + 4e-15], 1),
        ([-3e20, -3e20 * (1 + 1e-14)], 1),
        (ACKLEY, 1),
        ([3, 3 + 1e-11], 2),
        ([1.3e-40, 2.7e-40, 1.1e-20], 3),
        ([0, 1, 2, math.inf], 4),
    ],
)
def test_only_rounding_ties(values, distinct):
    assert len(set(with_ties(values))) == distinct


@given(st.lists(st.floats(-1e300, 1e300)))
def test_the_order_stays_and_no_value_moves_far(values):
    tied = with_ties(values := np.sort(values))
    assert (np.diff(tied) >= 0).all() and (tied <= values).all()
    assert tied == pytest.approx(values, rel=1e-12, abs=1e-9)
