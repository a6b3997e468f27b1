import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from cnrga.partition import regions_for_order, sample_regions
from cnrga.partition.a1 import NONE, midpoint, tree_for_order, widest_gene
from cnrga.partition.tree import DensityTree

FINITE = st.floats(allow_nan=False, allow_infinity=False)
LARGEST = np.finfo(float).max
BOX = np.zeros(2), np.full(2, 10.0)


def grid_points(most):
    """Few values, so that distances tie, points repeat and points lie on cuts."""
    shape = st.tuples(st.integers(1, most), st.just(2))
    return arrays(float, shape, elements=st.integers(0, 10), fill=st.nothing())


def test_a_case_worked_by_hand():
    # (1, 2) takes the root. (7, 4) cuts x at 4. (2, 8) meets (1, 2) and cuts y at 5.
    # (3, 1) meets (1, 2) below that cut, where there is no individual: it is skipped.
    # (9, 6) meets (7, 4): the distances tie, so x is cut, at 8. (8, 0) lies on that cut.
    archive = [[1, 2], [7, 4], [2, 8], [3, 1], [9, 6]]
    tree = tree_for_order(archive, [[3, 9], [5, 5], [8, 0]], *BOX)
    assert tree.low.tolist() == [[0, 5], [4, 0], [8, 0]]
    assert tree.high.tolist() == [[4, 10], [8, 10], [10, 10]]
    inner = tree.gene != NONE
    assert (tree.gene[inner].tolist(), tree.cut[inner].tolist()) == ([0, 1, 0], [4, 5, 8])
    assert tree.row[~inner].tolist() == [0, 2, 1, 4]
    assert tree.visits == 1 + 2 + 1
    assert len(tree_for_order(archive, [[3, 9]], *BOX, skip=False).gene) == 9


@given(grid_points(40), grid_points(4))
def test_skipping_changes_no_region(archive, points):
    pruned, full = (tree_for_order(archive, points, *BOX, skip) for skip in (True, False))
    assert np.array_equal([pruned.low, pruned.high], [full.low, full.high])
    assert len(pruned.gene) <= len(full.gene) == 2 * len(np.unique(archive, axis=0)) - 1


@given(grid_points(60), grid_points(6), st.integers(1, 20))
def test_the_incremental_tree_is_a1_in_the_order_of_arrival(archive, points, step):
    tree = DensityTree(*BOX)
    for size in range(0, len(archive) + step, step):
        tree.catch_up(archive[:size])
        assert np.array_equal(
            tree.cells(points)[1:], regions_for_order(archive[:size], points, *BOX)
        )


def test_a_tree_of_a_window_leaves_out_the_other_rows():
    archive, points = np.random.default_rng(0).uniform(0, 10, (2, 300, 2))
    tree = DensityTree(*BOX, first=250, also=np.array([9, 3]))
    tree.catch_up(archive)
    expected = regions_for_order(archive[[9, 3, *range(250, 300)]], points, *BOX)
    assert np.array_equal(tree.cells(points)[1:], expected)


@given(st.integers(1, 70).flatmap(lambda d: arrays(float, (2, d), elements=st.integers(-3, 3))))
def test_the_widest_gene_is_the_first_with_the_largest_distance(pair):
    distances = np.abs(pair[0] - pair[1])
    assert widest_gene(*pair) == (distances.argmax() if distances.any() else -1)


def test_distances_at_the_ends_of_the_floats():
    y = np.array([0.9, 1.0, 0.8]) * LARGEST
    assert widest_gene(y, -y) == 1
    assert widest_gene(np.array([0.0, 0.0]), np.array([-0.0, 5e-324])) == 1
    assert widest_gene(np.array([0.0]), np.array([-0.0])) == -1


@given(FINITE, FINITE)
def test_a_cut_separates_its_two_values(a, b):
    for other in {b, np.nextafter(a, 0).item()} - {a}:
        assert min(a, other) < midpoint(a, other) <= max(a, other)


@pytest.mark.parametrize("regions", [regions_for_order, sample_regions])
class TestArguments:
    @pytest.mark.parametrize("archive", [[], [[1, 2]], [[1, 2]] * 100])
    def test_without_two_different_points_the_region_is_the_box(self, regions, archive):
        assert np.array_equal(regions(archive, [[5, 5]], *BOX), [[BOX[0]], [BOX[1]]])

    def test_no_individuals_get_no_regions(self, regions):
        assert np.shape(regions([[1, 2], [3, 4]], [], *BOX)) == (2, 0, 2)

    def test_any_layout_and_type_is_taken_and_left_alone(self, regions):
        archive = np.asfortranarray([[1, 2], [7, 4]], np.int16)
        archive.flags.writeable = False
        assert np.array_equal(regions(archive, ((5, 5),), (0, 0), (10, 10)), [[[4, 0]], [[10, 10]]])

    @pytest.mark.parametrize(
        ("change", "message"),
        [
            ({"archive": [[1, np.nan]]}, "archive must be finite"),
            ({"archive": [[1, 2], [3]]}, "archive must be a rectangular"),
            ({"archive": [1, 2]}, r"archive must have the shape \(n, 2\)"),
            ({"archive": [[1, 2], [1, 11]]}, r"archive\[1\] is outside the box in variable 1"),
            ({"points": [[1, 2, 3]]}, "points must have the shape"),
            ({"points": [[-1, 2]]}, r"points\[0\] is outside"),
            ({"points": "none"}, "points must be a rectangular"),
            ({"lower": [0]}, "the same shape"),
            ({"lower": [], "upper": []}, "the same shape"),
            ({"lower": [0, 11]}, "lower exceeds upper in variable 1"),
            ({"upper": [10, np.inf]}, "upper must be finite"),
        ],
    )
    def test_bad_input_is_named(self, regions, change, message):
        good = {"archive": [[1, 2]], "points": [[3, 4]], "lower": BOX[0], "upper": BOX[1]}
        with pytest.raises(ValueError, match=message):
            regions(**good | change)
