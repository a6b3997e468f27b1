"""The functions' values against sources that share no code with them."""

import csv
import math
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from optproblems import cec2005
from scipy.optimize import rosen

from cnrga.functions import formulas, get_problem
from cnrga.functions.suites import cec_hybrid

# What the authors' C functions of September 2009 return at three points each.
with Path(__file__).with_name("authors_values.csv").open() as file:
    AUTHORS_VALUES = list(csv.DictReader(file))


def test_only_the_noisy_function_lacks_reference_values():
    assert {row["function"] for row in AUTHORS_VALUES} == {f"f{i}" for i in range(1, 20) if i != 6}


@pytest.mark.parametrize("row", AUTHORS_VALUES, ids=lambda row: f"{row['function']}-{row['point']}")
def test_authors_suite_returns_what_their_code_returns(row):
    problem = get_problem(row["function"], "authors", int(row["dimension"]))
    fractions = np.arange(1, problem.dimension + 1) * int(row["point"]) * 0.6180339887 % 1
    point = problem.lower + (problem.upper - problem.lower) * fractions
    tolerance = 1e-5 if row["function"] == "f17" else 1e-8
    assert problem([point])[0] == pytest.approx(float(row["value"]), rel=tolerance)


def assert_agrees(formula, reference, problem, optimum):
    rng = np.random.default_rng(0)
    far = rng.uniform(problem.lower, problem.upper, (4, problem.dimension))
    points = np.vstack([far, optimum + 0.01 * (far - optimum), optimum])
    expected = [reference.objective_function(list(point)) - reference.bias for point in points]
    np.testing.assert_allclose(formula(points), expected, rtol=1e-8, atol=1e-8)


@pytest.mark.parametrize("dimension", [10, 30])
@pytest.mark.parametrize(
    ("name", "official"), [("f15", "F3"), ("f16", "F7"), ("f17", "F10"), ("f18", "F11")]
)
def test_rotated_functions_are_cec_2005_on_its_data(name, official, dimension):
    reference = getattr(cec2005, official)(dimension)
    problem = get_problem(name, "listed", dimension)
    shift = np.array(reference.offsets[:dimension])
    matrix = np.array(reference.matrices[dimension])
    formula = replace(problem.formula, shift=shift, make_matrix=lambda: matrix)
    assert_agrees(formula, reference, problem, shift)


@pytest.mark.parametrize("dimension", [10, 30])
def test_hybrid_is_cec_2005_on_its_data(dimension):
    reference = cec2005.F15(dimension)
    shifts = np.array(reference.offsets)[:, :dimension]
    problem = get_problem("f19", "listed", dimension)
    for centre in shifts[[0, 3, 9]]:
        assert_agrees(cec_hybrid(shifts), reference, problem, centre)


@pytest.mark.parametrize(
    ("name", "point", "value"),
    [
        ("f1", [1, -2, 3], 14),
        ("f2", [1, -2, 4], 7 + 8),
        ("f3", [1, -2, 3], 1 + 1 + 4),
        ("f4", [1, -5, 3], 5),
        ("f5", [0.5, -2, 3], rosen([0.5, -2, 3])),
        ("f7", [0.5, 1], 20.25 + 1),
        ("f8", [math.pi, 0], math.pi**2 / 4000 + 2),
        ("f9", [math.pi**2 / 4, -9 * math.pi**2 / 4], -10 * math.pi**2 / 4),
        ("f10", [1, -1], 20 - 20 * math.exp(-0.2)),
        ("f12", [1, 1], 4 - 2.1 + 1 / 3 + 1),
        ("f13", [0, 0], 56 - 10 / (8 * math.pi)),
        ("f14", [0, 0], 600),
    ],
)
def test_textbook_functions_on_cases_worked_by_hand(name, point, value):
    assert get_problem(name, "listed", len(point))([point])[0] == pytest.approx(value, rel=1e-12)


def test_foxholes_are_numbered_row_by_row():
    holes = [(a, b) for b in range(-32, 33, 16) for a in range(-32, 33, 16)]
    expected = 1 / (0.002 + 1 / np.arange(1, 26))
    np.testing.assert_allclose(get_problem("f11", "listed")(holes), expected, rtol=1e-4)


@given(st.lists(st.floats(-50, 50), min_size=1, max_size=5))
def test_weierstrass_by_cubing_is_the_sum_of_cosines(x):
    # 3^k multiplies the rounding of an angle, and 0.5^k damps it: both sums carry that error.
    terms = (0.5**k * math.cos(2 * math.pi * 3**k * (z + 0.5)) for z in x for k in range(21))
    assert formulas.weierstrass_series(np.array([x]))[0] == pytest.approx(sum(terms), abs=1e-8)


@pytest.mark.parametrize(("suite", "draws"), [("listed", 1), ("authors", 40)])
def test_noise_is_one_draw_or_one_for_each_coordinate(suite, draws):
    noise = get_problem("f6", suite, rng=1)(np.ones((4000, 40))) - sum(range(41))
    assert noise.mean() == pytest.approx(draws / 2, rel=0.03)
    assert noise.var() == pytest.approx(draws / 12, rel=0.1)
