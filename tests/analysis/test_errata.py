import pytest

from cnrga.analysis import errata


def names(rows):
    return set(zip(rows["function"], rows["algorithm"], strict=True))


def test_all_but_three_printed_levels_follow_from_the_printed_digits():
    levels = errata.recomputed_levels()
    odd = levels[~levels["follows"]]
    assert (len(levels), len(odd)) == (72, 3)
    # 37739.8 (21877) against 37580.7 (6525) is t = 0.07, printed as 99.95%.
    assert odd.set_index(["function", "algorithm"]).loc[("f15", "de"), "recomputed"] == "<50"


def test_two_means_have_the_wrong_type():
    assert names(errata.misplaced_bold()) == {("f11", "cnrga"), ("f13", "cnrga")}


def test_the_stated_places_allow_no_fifth_rank():
    assert errata.least_rank_sum(4) == 7 * 1 + 3 * 2 + 6 * 3 + 3 * 4
    assert errata.least_rank_sum(5) / 19 > 2.3


def test_the_swarms_deviations_grow_like_a_square_root():
    assert errata.deviation_slopes() == pytest.approx((0.5, 1), abs=0.05)
