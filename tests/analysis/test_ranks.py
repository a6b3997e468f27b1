import math

import numpy as np
import pandas as pd
import pytest

from cnrga.analysis.ranks import Ranking, leads_by_ranks, mean_ranks, ranks
from cnrga.analysis.significance import friedman_p


def cells(rows, algorithms=("rp-ogf", "de", "mine"), column="mean"):
    return pd.DataFrame(
        {"function": f"g{number}", "algorithm": name, column: value}
        for number, row in enumerate(rows)
        for name, value in zip(algorithms, row, strict=False)
    )


def test_means_that_agree_to_three_decimals_tie():
    tied = cells([(0.3979, 0.398, 0.3986)])
    assert ranks(tied).to_numpy().tolist() == [[1, 1, 3]]
    assert ranks(tied, ties="average").to_numpy().tolist() == [[1.5, 1.5, 3]]


def test_an_added_algorithm_is_ranked_and_the_control_is_not():
    table = ranks(cells([(3, 1, 2)], ("rp-ogf", "random", "mine")))
    assert table.loc["g0"].to_dict() == {"rp-ogf": 2, "mine": 1}


def test_a_failed_cell_is_last_and_an_incomplete_function_is_left_out():
    assert ranks(cells([(np.nan, 1, 2), (1, 2)])).to_numpy().tolist() == [[3, 1, 2]]


def test_friedman_by_hand():
    # Mean ranks 1.25, 1.75 and 3 on four functions: chi² = 4 (0.75² + 0.25² + 1²) = 6.5.
    rows = [(3, 2, 1)] * 3 + [(3, 1, 2)]
    assert friedman_p(np.array(rows)) == pytest.approx(math.exp(-6.5 / 2))
    assert friedman_p(np.full((4, 3), 2)) == 1
    # The standard error is sqrt(1/2), so a gap g has the two-sided p erfc(g).
    expected = {"de": math.erfc(1.25), "mine": 2 * math.erfc(1.75)}
    assert leads_by_ranks(cells(rows)).to_dict() == pytest.approx(expected)
    assert leads_by_ranks(cells([row[::-1] for row in rows])).empty


def test_a_mean_rank_has_its_interval_over_the_functions():
    ours = mean_ranks(ranks(cells([(1, 2), (2, 1)] * 10)))["rp-ogf"]
    reach = 2.093 * math.sqrt(0.25 / 19)  # Student's t for 19 degrees of freedom.
    assert (ours.low, ours.high) == pytest.approx((1.5 - reach, 1.5 + reach), abs=1e-4)


def test_the_chance_of_the_first_place_is_binomial():
    ranking = Ranking(ranks(cells([(1, 2), (2, 1), (2, 1)])))  # It needs two of three draws.
    assert ranking.chance_of_first(np.random.default_rng(0)) == pytest.approx(7 / 27, abs=0.015)
