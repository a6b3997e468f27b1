import json
import pickle
import shutil
import subprocess
import sys
import zlib
from pathlib import Path

import numpy as np
import pytest
from scipy.optimize import LinearConstraint

from cnrga import Optimizer, minimize
from cnrga.ga.genetic import CANDIDATES, VARIANTS
from cnrga.optimize import checkpoint

BOX = [(-1, 2)] * 2
SAMPLE = Path(__file__).parent / "samples/checkpoint-v1.npz"


def sphere(x):
    return (x**2).sum(axis=-1)


def run(func=sphere, bounds=BOX, **options):
    return minimize(
        func, bounds, **{"budget": 200, "population": 10, "rng": 0, "polish": False, **options}
    )


@pytest.fixture
def path(tmp_path):
    return tmp_path / "run é.ckpt"


def rewrite(path, header=(), **arrays):
    with np.load(path) as stored:
        arrays = {**stored, **arrays}
    arrays["header"] = np.bytes_(json.dumps(json.loads(arrays["header"].item()) | dict(header)))
    write(path, **arrays)


def header_of(path):
    with np.load(path) as stored:
        return json.loads(stored["header"].item())


def write(path, **arrays):
    with path.open("wb") as file:
        np.savez(file, **arrays)


@pytest.mark.parametrize("error", [OSError("disk"), KeyboardInterrupt(), StopIteration()])
def test_an_exception_reaches_the_caller_and_every_finished_generation_is_saved(path, error):
    calls = []

    def fragile(x):
        if len(calls) == 137:
            raise error
        calls.append(x)
        return sphere(x)

    with pytest.raises(type(error)) as raised:
        run(fragile, checkpoint=path)
    assert raised.value is error
    assert (Optimizer.load(path).result.history.x == calls[:130]).all()
    np.testing.assert_equal(dict(run(checkpoint=path)), dict(run()))


def test_a_resumed_run_keeps_its_settings_and_a_finished_one_only_checks_a_few_points(path):
    run(checkpoint=path, callback=lambda result: result.nit == 2)
    with pytest.warns(UserWarning, match="keeps its own population, variant, rng"):
        resumed = minimize(sphere, BOX, population=3, variant="cnrga", rng=9, checkpoint=path)
    np.testing.assert_equal(dict(resumed), dict(run()))
    calls = []
    again = run(lambda x: calls.append(x.tolist()) or sphere(x), budget=50, checkpoint=path)
    assert (again.fun, again.nfev, len(calls), calls[0]) == (
        resumed.fun,
        200,
        5,
        resumed.x.tolist(),
    )


@pytest.mark.parametrize("other", [lambda x: sphere(x) + 1e-6, lambda x: sphere(x - 1)])
def test_a_checkpoint_does_not_answer_for_another_function(path, other):
    run(checkpoint=path, polish=True)
    with pytest.raises(ValueError, match="is for another func or other data"):
        run(other, checkpoint=path, polish=True)


@pytest.mark.parametrize(
    ("func", "old", "new"),
    [
        (lambda x, weight: sphere(x - 1) + weight * abs(x).sum(), 10, 0.1),
        (lambda x, least: np.inf if x.sum() < least else sphere(x + 1), 0, -1),
    ],
)
def test_a_change_that_spares_the_best_point_is_noticed(path, func, old, new):
    first = run(func, args=old, x0=[0, 0], checkpoint=path)
    assert func(first.x, new) == first.fun
    with pytest.raises(ValueError, match="is for another func or other data"):
        run(func, args=new, checkpoint=path)


def test_an_evaluation_that_once_failed_is_no_other_function(path):
    answers = iter([np.nan] * 30)
    run(lambda x: next(answers, sphere(x)), checkpoint=path)
    assert run(checkpoint=path, budget=210).nfev == 210


def test_the_default_variant_is_noticed_too_if_it_is_named(path):
    run(variant="cnrga", checkpoint=path)
    run(checkpoint=path)
    with pytest.warns(UserWarning, match="keeps its own variant"):
        run(variant="rp-ogf", checkpoint=path)


def test_a_noisy_function_resumes_unless_its_data_change(path):
    noise = np.random.default_rng(0)

    def noisy(x, floor):
        return sphere(x) + floor + 0.01 * noise.normal()

    run(noisy, args=(0,), checkpoint=path)
    assert run(noisy, args=(0,), budget=300, checkpoint=path).nfev == 300
    with pytest.raises(ValueError, match="other data"):
        run(noisy, args=(5,), checkpoint=path)


def test_a_checkpoint_ignores_no_new_x0(path):
    run(x0=[1, 1], checkpoint=path)
    assert run(x0=[1, 1], budget=210, checkpoint=path).nfev == 210
    with pytest.raises(ValueError, match="has never tried this x0"):
        run(x0=[0, 0], checkpoint=path)


def test_a_constraint_that_changed_away_from_the_best_point_is_noticed(path):
    run(constraints=LinearConstraint([1, 1], ub=1), checkpoint=path)
    with pytest.raises(ValueError, match="is for other constraints"):
        run(constraints=LinearConstraint([1, 1], ub=2), checkpoint=path)


@pytest.mark.parametrize("variant", [*VARIANTS, *CANDIDATES])
def test_an_optimizer_can_be_saved_at_any_moment(path, variant):
    unbroken, broken = (Optimizer(BOX, variant=variant, memory=9, rng=0) for _ in range(2))
    for step in range(6):
        broken.save(path)
        broken = Optimizer.load(path)
        points = unbroken.ask()
        assert broken.ask().tobytes() == points.tobytes()
        answered = np.vstack([points[step % 2 :], [step / 9, 0]])
        for optimizer in (unbroken, broken):
            optimizer.tell(answered, sphere(answered))
    assert (broken.pending == unbroken.pending).all() and len(broken.pending) == 3


def test_a_kill_during_a_save_leaves_the_old_file(path):
    run(checkpoint=path, budget=50)
    old = path.read_bytes()
    code = f"""
import os, sys, numpy, cnrga
def die(file, **arrays):
    file.write(b"PK"); file.flush(); os._exit(9)
numpy.savez = die
cnrga.minimize(lambda x: (x**2).sum(), {BOX}, budget=200, checkpoint=sys.argv[1])
"""
    assert subprocess.run([sys.executable, "-c", code, path]).returncode == 9
    assert path.read_bytes() == old
    np.testing.assert_equal(dict(run(checkpoint=path)), dict(run()))


@pytest.mark.parametrize(("seconds_per_call", "expected"), [(60, 20), (0.001, 2)])
def test_saving_keeps_pace_with_the_objective(path, monkeypatch, seconds_per_call, expected):
    events = []  # The seconds that each takes, on a simulated clock. A save takes 0.1.
    monkeypatch.setattr(checkpoint, "monotonic", lambda: sum(events))
    monkeypatch.setattr(checkpoint, "save", lambda state, path: events.append(0.1))
    run(lambda x: events.append(seconds_per_call) or 0.0, checkpoint=path)
    assert events.count(0.1) == expected


class Trap:
    def __reduce__(self):
        return pytest.fail, ("the checkpoint was unpickled",)


def flip_a_bit(path):
    content = bytearray(path.read_bytes())
    content[len(content) // 2] ^= 1
    path.write_bytes(content)


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda path: path.write_bytes(path.read_bytes()[:-40]), "truncated"),
        (flip_a_bit, "damaged"),
        (lambda path: path.write_bytes(b""), "not a cnrga checkpoint"),
        (lambda path: path.write_text("x,y\n1,2\n"), "not a cnrga checkpoint"),
        (lambda path: path.write_bytes(pickle.dumps(Trap())), "not a cnrga checkpoint"),
        (lambda path: write(path, points=np.ones(3)), "not a cnrga checkpoint"),
        (lambda path: rewrite(path, points=np.array([Trap()])), "damaged"),
        (lambda path: rewrite(path, {"version": 5}), "version 5.* newer"),
        (lambda path: rewrite(path, population=np.array([0, 200])), "row that its archive lacks"),
        (lambda path: rewrite(path, values=np.ones(3)), "do not fit"),
        (lambda path: rewrite(path, violations=np.ones((3, 2))), "do not fit"),
        (lambda path: rewrite(path, points=np.ones((200, 2))), "occurs twice"),
        (lambda path: rewrite(path, box=np.array([[-1.0, -1], [2, 3]])), "bounds: variable 1"),
        (lambda path: Optimizer([(0, 1)]).save(path), "other bounds: it has 1 variables, not 2"),
    ],
)
def test_an_unusable_checkpoint_is_a_clear_error_and_stays_untouched(path, spoil, message):
    run(checkpoint=path)
    spoil(path)
    content = path.read_bytes()
    with pytest.raises(ValueError, match=message):
        run(lambda x: 1 / 0, budget=300, checkpoint=path)
    assert path.read_bytes() == content and list(path.parent.iterdir()) == [path]


def test_a_place_that_cannot_hold_a_checkpoint_is_refused_before_any_evaluation(path):
    path.touch()
    with pytest.raises(OSError, match="ckpt"):
        run(lambda x: 1 / 0, checkpoint=path / "inside")


def test_the_sample_of_version_1_still_resumes(path):
    """It is `run(budget=45)`, which ended in the middle of a generation."""
    shutil.copy(SAMPLE, path)
    saved = Optimizer.load(path)
    assert (saved.result.nfev, len(saved.pending)) == (45, 5)
    assert (saved.result.history.fun == sphere(saved.result.history.x)).all()
    resumed = run(checkpoint=path, polish=None)  # It keeps running without the polish.
    assert (resumed.history.x[:50] == np.vstack([saved.result.history.x, saved.pending])).all()
    assert resumed.nfev == 200 and resumed.fun < saved.result.fun
    assert zlib.crc32(resumed.history.x.tobytes()) == 2592282553  # As version 1.0 continues it.


def test_the_sample_of_version_2_still_resumes(path):
    """It is this run with a budget of 60, which ended in the middle of a polish."""
    shutil.copy(SAMPLE.with_name("checkpoint-v2.npz"), path)
    saved = Optimizer.load(path).result
    assert (saved.nfev, saved.maxcv, saved.fun) == (60, 0, sphere(saved.x))
    assert (saved.history.fun == sphere(saved.history.x)).all()
    options = {"integrality": [1, 0, 0], "constraints": LinearConstraint([1, 1, 1], 2.5)}
    resumed = run(bounds=[(-1, 2)] * 3, **options, polish=True, budget=400, checkpoint=path)
    assert (resumed.history.x[:60] == saved.history.x).all()
    assert resumed.nfev == 400 and resumed.x == pytest.approx([1, 0.75, 0.75])


def test_the_sample_of_version_3_still_resumes(path):
    """It is this run with a budget of 16, which ended in the middle of the opening polish."""
    shutil.copy(SAMPLE.with_name("checkpoint-v3.npz"), path)
    saved = Optimizer.load(path).result
    resumed = run(checkpoint=path, polish=None)
    assert saved.nfev == 16 and (resumed.history.x[:16] == saved.history.x).all()
    assert resumed.nfev == 200 and resumed.history.fun[:50].min() < 1e-12


def test_the_sample_of_version_4_still_resumes(path):
    """It is this run with a budget of 345, which ended in the middle of a generation of CMA-ES."""
    shutil.copy(SAMPLE.with_name("checkpoint-v4.npz"), path)
    saved = Optimizer.load(path).result
    options = {"checkpoint": path, "polish": None, "budget": 1500}
    resumed = run(lambda x: abs(x[0] - x[1]) * 9 + abs(x.sum() - 1), **options)
    assert saved.nfev == 345 and (resumed.history.x[:345] == saved.history.x).all()
    assert resumed.nfev == 1500 and resumed.x == pytest.approx([0.5, 0.5], abs=1e-4)


@pytest.mark.parametrize(
    ("reach", "ended", "turn", "polish"),
    [
        (72, 14, "ga", {"limit": 72, "best": 9, "ended": 14, "is_paused": True}),
        (0, 14, "ga", {"limit": 0, "best": 9, "ended": 14, "is_paused": False}),
        (72, -1, "polish", {"limit": 72, "best": -1, "ended": 0, "is_paused": False}),
    ],
)
def test_the_counters_of_version_3_become_named_states(path, reach, ended, turn, polish):
    shutil.copy(SAMPLE.with_name("checkpoint-v3.npz"), path)
    counters = {"polished_from": 3, "polished_to": 9, "reach": reach, "turn_ended": ended}
    rewrite(path, {"course": header_of(path)["course"] | counters})
    Optimizer.load(path).save(path)
    assert (header_of(path)["turn"], header_of(path)["polish"]) == (turn, {"start": 3} | polish)


def test_a_tilde_means_the_home_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    run(checkpoint="~/first.npz")
    Optimizer.load("~/first.npz").save("~/second.npz")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["first.npz", "second.npz"]
