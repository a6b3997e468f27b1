"""Stored runs of a user's code are used only while a replay gives their values."""

import sys
from pathlib import Path

import pytest

from cnrga.study import replay
from cnrga.study.cells import Cell

MINE = """
import os, random, time

calls = []

def by_environment(x): return float(os.environ["LEVEL"])
def floored(x): return max(float(x @ x), float(os.environ["LEVEL"]))
def erratic(x): return random.random()
def slow(x): return calls.append(time.sleep(0.02)) or 1.0

def brief(f, lower, upper, budget, rng):
    for _ in range(int(os.environ["LEVEL"]) * (budget == 400)): f(lower)
"""


@pytest.fixture
def own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", sys.path.copy())
    Path("replayed.py").write_text(MINE)
    yield {"dimension": 2, "lower": 0, "upper": 1, "optimum": 0}
    sys.modules.pop("replayed", None)


@pytest.fixture
def record_of(build):
    return lambda study=("random",), **overrides: build("built", study, runs=2, **overrides)


def folders():
    return len(list(Path("results/runs").glob("*/*")))


def test_each_behaviour_of_the_code_is_computed_once(own, record_of, monkeypatch):
    problems = {"own": own | {"callable": "replayed:by_environment"}}
    for level, computed in ((1, 1), (50, 2), (1, 2)):
        monkeypatch.setenv("LEVEL", str(level))
        record = record_of(problems=problems, functions="own")
        assert record.runs["best"].tolist() == [level] * 2
        assert folders() == computed and not record.provenance["notes"]


def test_a_change_that_shows_only_near_the_optimum_is_noticed(own, record_of, monkeypatch):
    options = {"problems": {"own": own | {"callable": "replayed:floored"}}, "preset": "quick"}
    options["algorithms"] = {"de": {"settings": {"budget": 5000}}}
    for level in (1e-7, 2e-7):
        monkeypatch.setenv("LEVEL", str(level))
        assert record_of(["de"], functions="own", **options).runs["best"].tolist() == [level] * 2


def test_a_run_that_now_goes_on_differs_and_its_replay_has_the_real_budget(
    own, record_of, monkeypatch
):
    options = {"algorithms": {"a": {"solver": "replayed:brief"}}, "study": ["a"]}
    for level, computed in ((5, 1), (5, 1), (9, 2)):
        monkeypatch.setenv("LEVEL", str(level))
        assert set(record_of(functions="f12", **options).runs["evaluations"]) == {level}
        assert folders() == computed


def test_code_that_never_repeats_itself_is_run_again_with_a_word_on_why(own, record_of):
    options = {"problems": {"own": own | {"callable": "replayed:erratic"}}, "functions": "own"}
    record_of(**options)
    [note] = record_of(**options).provenance["notes"]
    assert folders() == 2 and "same seed gave different values" in note


def test_a_slow_function_is_stopped_inside_a_generation(own, monkeypatch):
    monkeypatch.setattr(replay, "SECONDS", 0.01)
    function = {"name": "own", "own": own | {"callable": "replayed:slow"}}
    cell = Cell(function, "cnrga.baselines.de:DE", {}, population=100, budget=1000)
    assert replay._opening(cell, seed=1, number=0) == [1, 1]
    assert len(sys.modules["replayed"].calls) == 2
