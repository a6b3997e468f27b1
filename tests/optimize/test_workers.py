"""Workers as they are forked from a plain script, and as they are started beside threads."""

import dataclasses
import multiprocessing
import os
import random
import signal
import subprocess
import sys
import threading
import time
import traceback
from concurrent.futures import ThreadPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import nullcontext

import numpy as np
import psutil
import pytest

from cnrga import minimize
from cnrga.optimize import workers

BOX = [(0, 1)] * 2
linux = pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks")


def run(func, **options):
    return minimize(func, BOX, **{"budget": 8, "population": 4, "workers": 2, "rng": 0, **options})


def script(folder, text, **modules):
    for name, source in modules.items():
        (folder / f"{name}.py").write_text(source)
    (folder / "job.py").write_text(f"import cnrga\n{text}")
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
    return subprocess.Popen([sys.executable, "job.py"], cwd=folder, start_new_session=True, **pipes)


def output_of(job):
    output, _ = job.communicate(timeout=120)
    assert job.returncode == 0, output
    return output


def are_gone(processes):
    def ended(process):
        try:
            return process.status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True

    for _ in range(300):
        if all(map(ended, processes)):
            return True
        time.sleep(0.1)
    return False


class TwoArguments(Exception):
    def __init__(self, element, quality):
        super().__init__(f"element {element} has quality {quality}")
        self.element = element


class Rewording(Exception):
    def __init__(self, element):
        super().__init__(f"element {element} is bad")


class WithHandle(Exception):
    def __init__(self):
        super().__init__("the mesh is locked")
        self.handle = threading.Lock()


@dataclasses.dataclass(frozen=True)
class Frozen(Exception):
    element: int


ERRORS = [lambda: TwoArguments(17, 0.01), lambda: Rewording(17), WithHandle, lambda: Frozen(17)]
MEANS = {
    "serial": lambda: nullcontext(1),
    "processes": lambda: nullcontext(2),
    "pool": lambda: multiprocessing.Pool(1),
    "threads": lambda: ThreadPoolExecutor(2),
}


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
@pytest.mark.parametrize("make", [*ERRORS, StopIteration, lambda: SystemExit(3)])
@pytest.mark.parametrize("means", MEANS.values(), ids=MEANS)
def test_a_failure_arrives_with_its_name_its_text_and_its_point(forking, make, means):
    def fails(x):
        if x[0] == 0.25:
            x[:] = 0
            raise make()
        return 0.0

    with means() as workers, pytest.raises(BaseException) as raised:
        run(fails, x0=[0.25, 0.75], workers=getattr(workers, "map", workers))
    error, expected = raised.value, make()
    assert (type(error).__name__, str(error)) == (type(expected).__name__, str(expected))
    assert getattr(error, "element", None) == getattr(expected, "element", None)
    shown = "".join(traceback.format_exception(error))
    assert "in fails" in shown
    assert "x = [0.25, 0.75]" in shown or isinstance(error, SystemExit)


def test_an_exception_that_cannot_be_copied_keeps_its_name_and_text(forking):
    def fails(x):
        raise KeyError(threading.Lock())

    with pytest.raises(RuntimeError, match="KeyError: <unlocked"):
        run(fails)


def test_a_worker_that_dies_names_its_point(forking):
    with pytest.raises(BrokenProcessPool, match=r"workers died.* 7, at x = \[0.25, 0.75\]"):
        run(lambda x: os._exit(7) if x[0] == 0.25 else 0.0, x0=[0.25, 0.75])
    assert not multiprocessing.active_children()


def test_a_failure_ends_workers_that_ignore_sigterm_and_their_simulators(forking, tmp_path):
    mark = tmp_path / "simulator"

    def simulate(x):
        if x[0] != 0.25:
            signal.signal(signal.SIGTERM, signal.SIG_IGN)
            simulator = subprocess.Popen(["sleep", "3600"])
            mark.symlink_to(str(simulator.pid))
            simulator.wait()
        while not mark.is_symlink():
            time.sleep(0.01)
        raise ZeroDivisionError

    with pytest.raises(ZeroDivisionError):
        run(simulate, x0=[0.25, 0.25], population=2)
    pid = int(mark.readlink().name)
    assert not multiprocessing.active_children()
    assert not psutil.pid_exists(pid) or are_gone([psutil.Process(pid)])


SLOW = """
import os, threading, time
{threads}
def slow(x):
    os.write(1, b"%d\\n" % os.getpid())
    time.sleep(3600)
cnrga.minimize(slow, [(0, 1)], population=2, workers=2)
"""
THREAD = "threading.Thread(target=time.sleep, args=[3600], daemon=True).start()"


@pytest.mark.parametrize(("threads", "blow"), [("", "kill"), (THREAD, "kill"), ("", "Ctrl-C")])
def test_no_worker_outlives_the_caller(tmp_path, threads, blow):
    with script(tmp_path, SLOW.format(threads=threads)) as job:
        busy = [psutil.Process(int(job.stdout.readline())) for _ in range(2)]
        job.kill() if blow == "kill" else os.killpg(job.pid, signal.SIGINT)
        assert are_gone(busy)
        assert job.stdout.read().count("KeyboardInterrupt") == (blow == "Ctrl-C")


@pytest.mark.parametrize("forks", [pytest.param(True, marks=linux), False])
def test_workers_do_not_replay_each_others_random_numbers(monkeypatch, forks):
    monkeypatch.setattr(workers, "should_fork", lambda: forks)
    generators = [np.random.default_rng(0), np.random.RandomState(0), random.Random(0)]

    def draws(x):
        source = [*generators, np.random, random][int(5 * x[0])]
        return source.random()

    assert len(set(run(draws, budget=200, population=200).history.fun)) == 200


LIBRARY = """
from concurrent.futures import ThreadPoolExecutor
POOL = ThreadPoolExecutor(1)
def energy(x):
    return POOL.submit(sum, x).result(timeout=20)
"""
MODEL = """
import functools, threading
OFFSET, LOCK, MISSING, handle = 0, threading.Lock(), object(), None
class Setting:
    offset = 0
@functools.cache
def offset(default=MISSING):
    return OFFSET * (default is MISSING)
def misfit(x):
    import late
    with LOCK:
        return offset() + Setting.offset + late.OFFSET + (handle is not None)
"""
CALL = "print(cnrga.minimize({}, [(0, 1)], x0=[0], budget=8, population=2, workers=2).fun)\n"


def test_a_library_with_threads_and_a_module_that_the_script_has_set_up(tmp_path):
    text = "import late, library, model\nlibrary.energy([1])\n"
    text += "model.OFFSET, model.Setting.offset, late.OFFSET = 100, 20, 3\n"
    text += CALL.format("lambda x: library.energy(x) + model.misfit(x)")
    expected = ["123.0"]
    if sys.platform == "linux":  # Only a fork has a handle that was opened after the import.
        text += "model.handle = model.threading.Lock()\n" + CALL.format("model.misfit")
        expected.append("124.0")
    job = script(tmp_path, text, library=LIBRARY, model=MODEL, late="OFFSET = 0")
    assert output_of(job).split() == expected


@linux
def test_a_plain_script_forks_and_so_does_one_whose_function_cannot_be_pickled(
    tmp_path, monkeypatch
):
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "2")
    text = (
        "import numpy, string, threading, time\nnumpy.ones((500, 500)) @ numpy.ones((500, 500))\n"
    )
    text += "cnrga.minimize(sum, [(0, 1)], budget=4, progress=True)\n"  # It leaves a thread.
    text += "string.OFFSET, lock = 3, threading.Lock()\n" + CALL.format("lambda x: string.OFFSET")
    text += f"{THREAD}\n" + CALL.format("lambda x: 4 + lock.locked()")
    assert output_of(script(tmp_path, text)).split()[-2:] == ["3.0", "4.0"]


def test_what_cannot_work_names_the_workers(monkeypatch):
    lock = threading.Lock()
    with multiprocessing.Pool(1) as theirs, pytest.raises(ValueError, match="workers cannot get"):
        run(lambda x: lock.locked(), workers=theirs.map)
    monkeypatch.setitem(multiprocessing.current_process()._config, "daemon", True)
    with pytest.raises(ValueError, match="workers must be 1 here"):
        run(sum)


def test_a_gradient_is_shared_out_and_the_run_stays_the_same(forking):
    def bowl(x):
        return (x - 0.3) @ (x - 0.2)

    widths = []

    def spread(func, points):
        widths.append(len(points))
        return map(func, points)

    options = {"bounds": [(0, 1)] * 6, "budget": 200, "polish": True, "rng": 0}
    alone = minimize(bowl, **options)
    for means in (2, spread):
        np.testing.assert_equal(dict(minimize(bowl, **options, workers=means)), dict(alone))
    assert max(widths) >= 6


def test_spawned_generators_differ_among_workers(forking):
    rng = np.random.default_rng(0)
    assert (
        len(set(run(lambda x: rng.spawn(1)[0].random(), budget=40, population=40).history.fun))
        == 40
    )


@linux
def test_what_func_writes_to_the_callers_file_is_there_once(forking, tmp_path):
    with (tmp_path / "log").open("w") as log:
        log.write("head\n")
        run(lambda x: log.write("call\n"))
        log.write("end\n")
    assert (tmp_path / "log").read_text().split() == ["head", *["call"] * 8, "end"]


def test_joblibs_start_method_stays(tmp_path):
    text = "import multiprocessing as mp\n"
    text += "mp.context._concrete_contexts['loky'] = theirs = mp.context.SpawnContext()\n"
    text += "from cnrga.optimize import workers\nworkers._loky()\n"
    assert output_of(script(tmp_path, text + "print(mp.get_context('loky') is theirs)")) == "True\n"
