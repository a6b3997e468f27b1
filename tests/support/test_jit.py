import importlib
import os
import subprocess
import sys

import pytest

from cnrga.support import jit
from cnrga.support.jit import light_kernel, switch

PART = "from cnrga.support.jit import light_kernel\n@light_kernel\ndef part(x): return x + {}\n"
WHOLE = """
from cnrga.support.jit import kernel
from part import part
@kernel
def whole(x): return part(x)
"""
SCRIPT = "from whole import whole; print(whole(1), len(whole.stats.cache_hits))"


@pytest.fixture
def run(tmp_path):
    """Starts processes together, and returns each one's result and whether it came from a cache."""
    (tmp_path / "part.py").write_text(PART.format(1))
    (tmp_path / "whole.py").write_text(WHOLE)
    home = dict.fromkeys(["HOME", "XDG_CACHE_HOME"], str(tmp_path / "home"))
    env = os.environ | home | {"NUMBA_CACHE_DIR": ""}

    def run(count=1):
        options = {"cwd": tmp_path, "env": env, "stdout": subprocess.PIPE, "text": True}
        command = [sys.executable, "-B", "-c", SCRIPT]
        started = [subprocess.Popen(command, **options) for _ in range(count)]
        return [tuple(map(int, process.communicate()[0].split())) for process in started]

    return run


def test_jobs_that_start_together_leave_one_cache_which_a_changed_part_outdates(run, tmp_path):
    assert [result for result, _ in run(2)] == [2, 2]
    assert run() == [(2, True)]
    (tmp_path / "part.py").write_text(PART.format(5))
    assert run() == [(6, False)]


def test_an_installation_that_cannot_be_written_works(run, tmp_path):
    # Files in place of the folders: permissions would not stop root.
    (tmp_path / "__pycache__").touch()
    (tmp_path / "home").touch()
    assert run() == [(2, False)]
    (tmp_path / "home").unlink()
    assert run() == [(2, False)]
    assert list((tmp_path / "home").rglob("*.nbc"))


def test_a_switch_calls_the_part_of_its_number():
    parts = lambda x, y: x + y, lambda x, y: x - y, lambda x, y: x * y
    choose = switch(*map(light_kernel, parts))
    assert [choose(number, 7.0, 2.0) for number in range(3)] == [9, 5, 14]


@pytest.mark.parametrize("pattern", ["*.nbi", "*.nbc"])
@pytest.mark.parametrize("kept", [0, 100])
def test_a_damaged_cache_is_written_anew(tmp_path, monkeypatch, pattern, kept):
    def run():
        whole = importlib.import_module("alone").whole
        outcome = whole(1), len(whole.stats.cache_hits)
        del sys.modules["alone"]
        return outcome

    (tmp_path / "alone.py").write_text(WHOLE.replace("from part import part", PART.format(1)))
    monkeypatch.syspath_prepend(tmp_path)
    run()
    (file,) = tmp_path.rglob(pattern)
    file.write_bytes(file.read_bytes()[:kept])
    assert [run(), run()] == [(2, False), (2, True)]


def test_a_numba_without_the_private_parts_does_without_them(monkeypatch):
    assert jit.without_reference_counts() == {"_nrt": False}
    assert jit.target_processor()[1]
    monkeypatch.setattr(jit, "numba", object())
    assert jit.without_reference_counts() == {}
    assert jit.target_processor() == ("generic", "")
    jit.tolerate_cache_errors(object())


def test_switching_numba_off_is_named_as_the_cause():
    command = [sys.executable, "-c", "from cnrga import minimize"]
    env = os.environ | {"NUMBA_DISABLE_JIT": "1"}
    assert (
        "unset NUMBA_DISABLE_JIT"
        in subprocess.run(command, env=env, capture_output=True, text=True).stderr
    )
