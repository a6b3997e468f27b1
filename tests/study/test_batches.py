from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cnrga.study.config import load
from cnrga.study.design import entry, parts
from cnrga.study.plan import batches

ENTRY = entry(load(), "fair", "f1", "de")


def cell(number, runs, cost=1):
    distinct = replace(ENTRY.cell, population=10 + number)
    return replace(ENTRY, cell=distinct, runs=runs, cost=cost)


def runs_of(entries, limit):
    return [[runs for _, runs in batch] for batch in batches(entries, limit)]


def test_a_costly_cell_is_cut_evenly():
    entries = [cell(0, 100), cell(1, 100, cost=5), cell(2, 100)]
    cut = [[range(33)], [range(33, 66)], [range(66, 100)]]
    assert runs_of(entries, 200) == [*cut, [range(100), range(100)]]


@given(
    st.lists(st.tuples(st.integers(1, 300), st.floats(0.1, 500)), min_size=1), st.integers(1, 99)
)
def test_every_run_is_in_one_job_and_in_order(sizes, limit):
    entries = [cell(number, *size) for number, size in enumerate(sizes)]
    pieces = [piece for batch in batches(entries, limit) for piece in batch]
    assert all(runs for _, runs in pieces)
    for each in entries:
        assert [n for own, runs in pieces if own is each for n in runs] == [*range(each.runs)]


def test_the_costs_of_the_algorithm_and_of_the_function_add_up():
    config = load({"function_costs": {"authors": {"f2": 4}}})
    places = ("fair", "f2", "cma-es"), ("fair", "f2", "de"), ("as-written", "f2", "de")
    assert [entry(config, *place).cost for place in places] == [7 + 3, 4, 1]


def test_only_a_list_can_be_cut_up():
    config = load({"experiments": {"scale": {"per_job": {"full": {"runs": 2}}}}})
    with pytest.raises(ValueError, match=r"sizes of scale: 'runs'\. Choose from variants"):
        parts(config)
