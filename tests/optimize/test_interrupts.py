"""Ctrl-C at any moment, and threads that share an optimiser or a checkpoint."""

import copy
import pickle
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import numpy as np
import pytest

from cnrga import Optimizer, minimize

BOX = [(-1, 2)] * 3


def sphere(x):
    return (x**2).sum(axis=-1)


@contextmanager
def ctrl_c_at_call(number, sent=signal.SIGINT):
    """Counts the calls of Python functions, also those that numba makes from inside a kernel."""
    calls = iter(range(1, 10**9))

    def profile(frame, event, _):
        if event == "call" and next(calls) == number:
            signal.raise_signal(sent)

    sys.setprofile(profile)
    try:
        yield
    finally:
        sys.setprofile(None)


@pytest.mark.parametrize("options", [{}, {"polish": False}])
def test_ctrl_c_is_a_keyboard_interrupt_and_the_run_can_be_resumed(tmp_path, options):
    options = {**options, "budget": 120, "rng": 0}
    unbroken, handler = minimize(sphere, BOX, **options), signal.getsignal(signal.SIGINT)
    for number in range(5, 1500, 29):
        path = tmp_path / str(number)
        with pytest.raises(KeyboardInterrupt), ctrl_c_at_call(number):
            minimize(sphere, BOX, **options, checkpoint=path)
        assert signal.getsignal(signal.SIGINT) is handler
        resumed = minimize(sphere, BOX, **options, checkpoint=path)
        np.testing.assert_equal(dict(resumed), dict(unbroken))


def test_ctrl_c_leaves_an_optimizer_whole():
    def step(optimizer):
        points = optimizer.pending if len(optimizer.pending) else optimizer.ask()
        optimizer.tell(points, sphere(points))

    broken, unbroken = (Optimizer(BOX, rng=0) for _ in range(2))
    for number in range(1, 150):
        with pytest.raises(KeyboardInterrupt), ctrl_c_at_call(number):
            while True:
                step(broken)
    step(broken)
    while unbroken.result.nfev < broken.result.nfev:
        step(unbroken)
    np.testing.assert_equal(dict(broken.result), dict(unbroken.result))


def test_the_objective_is_interrupted_at_once():
    def waits(x):
        signal.raise_signal(signal.SIGINT)
        pytest.fail("the objective went on")

    with pytest.raises(KeyboardInterrupt):
        minimize(waits, BOX)


def test_threads_may_share_an_optimizer():
    optimizer, interval = Optimizer(BOX, population=4, rng=0), sys.getswitchinterval()

    def work(_):
        for _ in range(400):
            points = optimizer.ask()
            optimizer.tell(points, sphere(points))

    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(8) as pool:
            list(pool.map(work, range(8)))
    finally:
        sys.setswitchinterval(interval)
    points, values = optimizer.result.history
    assert len(np.unique(points, axis=0)) == 8 * 400 * 4
    assert (values == sphere(points)).all()


@pytest.mark.parametrize("clone", [copy.deepcopy, lambda thing: pickle.loads(pickle.dumps(thing))])
def test_an_optimizer_can_be_copied_in_spite_of_its_lock(clone):
    optimizer = Optimizer(BOX, rng=0)
    optimizer.tell(points := optimizer.ask(), sphere(points))
    assert (clone(optimizer).ask() == optimizer.ask()).all()


def test_a_checkpoint_has_one_writer_in_a_process(tmp_path):
    path = tmp_path / "fit.npz"

    def intrude(_):
        for write in (Optimizer(BOX).save, lambda path: minimize(sphere, BOX, checkpoint=path)):
            with pytest.raises(RuntimeError, match=r"fit\.npz is in use"):
                write(path)
        assert Optimizer.load(path).result.nfev == 2
        return True

    assert minimize(sphere, BOX, population=2, checkpoint=path, callback=intrude).nfev == 2
    assert list(tmp_path.iterdir()) == [path]


def test_another_process_has_the_checkpoint_until_it_is_killed(tmp_path):
    path = tmp_path / "fit.npz"
    wait = "lambda _: print(flush=True) or input()"
    code = f"import sys, cnrga; cnrga.minimize(sum, {BOX}, checkpoint=sys.argv[1], callback={wait})"
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", code, path], **pipes) as first:
        first.stdout.readline()
        with pytest.raises(RuntimeError, match=r"fit\.npz is in use"):
            minimize(sum, BOX, checkpoint=path)
        first.kill()
    assert minimize(sum, BOX, budget=50, checkpoint=path).nfev == 50


def test_a_time_limit_arrives_as_its_own_exception():
    def out_of_time(*_):
        raise TimeoutError

    before = signal.signal(signal.SIGALRM, out_of_time)
    try:
        for number in range(5, 600, 13):
            with pytest.raises(TimeoutError), ctrl_c_at_call(number, signal.SIGALRM):
                minimize(sphere, BOX, budget=120, rng=0)
        assert signal.getsignal(signal.SIGALRM) is out_of_time
    finally:
        signal.signal(signal.SIGALRM, before)
