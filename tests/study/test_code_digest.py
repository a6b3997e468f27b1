import importlib
import json
import os
import subprocess
import sys
from functools import cache
from importlib.metadata import packages_distributions, version
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cnrga.study import code_digest, job
from cnrga.study.code_digest import code, file_digest
from cnrga.study.config import load
from cnrga.study.plan import Plan
from cnrga.study.replay import replay
from cnrga.study.store import read_rows

PLAIN = "class A:\n    def f(self, x):\n        return x + 1\n"
PROBLEM = {"callable": "mine:value", "dimension": 2, "lower": 0, "upper": 1, "optimum": 0}


@pytest.fixture
def write(tmp_path, monkeypatch):
    """Writes files into the working folder. It and its site-packages are on the path."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", [str(tmp_path), str(tmp_path / "site-packages"), *sys.path])
    providers = cache(packages_distributions)
    monkeypatch.setattr(code_digest, "_providers", providers)
    monkeypatch.setattr("cnrga.study.code_digest.version_of", version)

    def write(files):
        for name, text in files.items():
            Path(name).parent.mkdir(parents=True, exist_ok=True)
            Path(name).write_text(text)
        sys.modules.pop("mine", None)
        importlib.invalidate_caches()
        if any(".dist-info" in name for name in files):
            providers.cache_clear()

    yield write
    sys.modules.pop("mine", None)


def installed(name, release, origin=None, installer="pip"):
    info = f"site-packages/{name}.dist-info"
    files = {f"{info}/METADATA": f"Name: {name}\nVersion: {release}\n"}
    files |= {f"{info}/top_level.txt": name, f"{info}/INSTALLER": installer}
    return files | ({f"{info}/direct_url.json": json.dumps(origin)} if origin else {})


def test_the_sources_are_those_that_python_would_run(write):
    write(
        {
            "mine/__init__.py": "from . import setup\n",
            "mine/setup.py": "if TYPE_CHECKING:\n    import mine.types\n",
            "mine/bare/first.py": "import numpy, os, absent\nfrom .. import second\n",
            "mine/second.py": "def late():\n from cnrga.support import files\n import broken\n",
            "mine/types.py": "",
            "mine/unused.py": "",
            "broken.py": "def (",
        }
    )
    ours = ["mine", "mine.bare.first", "mine.second", "mine.setup"]
    assert list(code("mine.bare.first").sources) == [
        "broken",
        "cnrga",
        "cnrga.support",
        "cnrga.support.files",
        *ours,
    ]
    assert "mine" not in sys.modules


@given(remark=st.text("abc #'\\é", max_size=9), ending=st.sampled_from(["\n", "\r\n"]))
def test_comments_docstrings_and_layout_do_not_count(tmp_path_factory, remark, ending):
    file = tmp_path_factory.getbasetemp() / "remarks.py"
    file.write_text(PLAIN)
    plain = file_digest(file)
    lines = [f"{remark!r}", "class A:", f"  {remark!r}", "", f"  def f(self,x):  # {remark}"]
    file.write_bytes(ending.join([*lines, f"    {remark!r}", "    return (x+1)"]).encode())
    assert file_digest(file) == plain
    file.write_text(PLAIN.replace("1", "1.0"))
    assert file_digest(file) != plain


def test_paths_and_file_times_do_not_count(write):
    write({"mine.py": PLAIN, "data/table.csv": "1"})
    before = code("mine", data=["data"])
    write({"site-packages/mine.py": PLAIN, "moved/table.csv": "1", "moved/.DS_Store": ""})
    Path("mine.py").unlink()
    os.utime("site-packages/mine.py", (0, 0))
    assert code("mine", data=["moved"]).name == before.name
    write({"moved/table.csv": "2"})
    assert code("mine", data=["moved"]).name != before.name


@pytest.mark.parametrize(
    ("metadata", "by_source"),
    [
        ({}, True),
        (installed("helper", "1", {"url": "file:///helper", "dir_info": {}}), True),
        (installed("helper", "1", {"url": "ssh://host/helper", "vcs_info": {}}), True),
        (installed("helper", "1", {"url": "file:///build"}, "conda"), False),
        (installed("helper", "1"), False),
    ],
)
def test_a_release_counts_by_its_version_and_all_else_by_its_source(write, metadata, by_source):
    write({"mine.py": "import helper", "site-packages/helper.py": "", **metadata})
    found = code("mine")
    assert ("helper" in found.sources, "helper" in found.versions) == (by_source, not by_source)
    assert "helper" in code("helper").sources


def test_a_module_with_the_name_of_one_of_pythons_counts_by_its_source(write):
    write({"mine.py": "import wave, json", "wave.py": ""})
    assert list(code("mine").sources) == ["mine", "wave"]


def test_another_version_of_a_numerical_library_is_another_code(write):
    write({"mine.py": PLAIN})
    before = code("mine")
    write(installed("numpy", "99"))
    assert code("mine").versions == before.versions | {"numpy": "99"}
    assert code("scipy.optimize").sources == {}


def only_set():
    overrides = {"preset": "smoke", "problems": {"own": PROBLEM}, "functions": "own"}
    plan = Plan(load(overrides | {"compare": "random"}))
    replay([found := plan.set_of(*plan.question("compare").entries)])
    Path("settings.json").write_text(json.dumps(found.settings))
    return found.files(3)[0]


def compute(file):
    command = [
        sys.executable,
        "-m",
        "cnrga.launch",
        "log",
        "cnrga.study.job",
        "settings.json",
        file,
    ]
    assert subprocess.run(command).returncode == 0, Path("log").read_text()
    return [float(row["best"]) for row in read_rows(Path(file))]


@pytest.mark.parametrize(
    ("source", "file", "content"),
    [
        ("importlib.import_module('plug' + 'in').LEVEL", "plugin.py", "LEVEL = {}"),
        ("sys.path.append('lib') or __import__('helper').LEVEL", "lib/helper.py", "LEVEL = {}"),
        ("float(pathlib.Path('level' + '.txt').read_text())", "level.txt", "{}"),
    ],
)
def test_what_a_job_has_read_outdates_its_result(write, source, file, content):
    for level in (1, 20):
        code = f"import importlib, pathlib, sys\nvalue = lambda x: {source}\n"
        write({"mine.py": code, file: content.format(level)})
        assert not Path(output := only_set()).exists()
        assert compute(output) == [level] * 3
        assert only_set() == output


def test_a_users_numba_cache_hides_no_edit(write):
    code = (
        "import numba\nfrom model import FLOOR\nvalue = numba.njit(lambda x: FLOOR, cache=True)\n"
    )
    write({"mine.py": code})
    for floor in (1, 100):
        Path("model.py").write_text(f"FLOOR = {floor}\n")
        assert compute(only_set()) == [floor] * 3
    sys.modules.pop("model")


def test_a_job_refuses_code_that_changed_after_the_plan(write):
    write({"mine.py": "value = sum"})
    output = only_set()
    write({"mine.py": "value = max"})
    with pytest.raises(ValueError, match="changed during the build"):
        job.main("settings.json", output)
    assert not Path(output).exists()
