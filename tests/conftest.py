import compileall
import gc
import json
import os
import re
import shutil
import signal
import subprocess
import sys
import time
import zipfile
from contextlib import chdir
from dataclasses import dataclass
from pathlib import Path

import pytest
from hypothesis import settings

ROOT = Path(__file__).parents[1]

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # Idle threads would spin on the other core.
gc.set_threshold(100_000)  # As in the workflow's jobs: the default slows every import.

# A shell's background job ignores Ctrl-C, and so would the processes that the tests interrupt.
signal.signal(signal.SIGINT, signal.default_int_handler)

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=25)
settings.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    # One worker takes all tests that need a build, so that it is made once.
    for item in items:
        if "installation" in item.fixturenames:
            item.add_marker(pytest.mark.xdist_group("build"))
            item.add_marker(pytest.mark.build)
        elif "everything" in item.fixturenames:
            item.add_marker(pytest.mark.xdist_group("everything"))


@dataclass
class Installation:
    """The wheel, unpacked outside the checkout."""

    site: Path

    def start(self, *arguments, cwd, **variables):
        return subprocess.Popen(
            [sys.executable, "-m", *arguments],
            cwd=cwd,
            env=os.environ | {"PYTHONPATH": str(self.site), **variables},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            start_new_session=True,
        )

    def run(self, *arguments, cwd, succeeds=True, **variables):
        process = self.start(*arguments, cwd=cwd, **variables)
        output, _ = process.communicate()
        assert (process.returncode == 0) == succeeds, output[-5000:]
        return output

    @property
    def snakemake(self):
        return "snakemake", "--snakefile", str(self.site / "cnrga/project/Snakefile")


@pytest.fixture(scope="session")
def installation(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel") / "café site"
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    with zipfile.ZipFile(next(folder.glob("*.whl"))) as wheel:
        wheel.extractall(folder)
    # numba's cache holds for a source file with the same size and time.
    for source in (ROOT / "src").rglob("*.py"):
        shutil.copystat(source, folder / source.relative_to(ROOT / "src"))
    compileall.compile_dir(folder, quiet=1)  # As pip does.
    for kernel in (ROOT / "src").rglob("*.nb[ic]"):
        shutil.copy(kernel, folder / kernel.relative_to(ROOT / "src"))
    return Installation(folder)


@pytest.fixture(scope="session")
def example_files():
    """The blocks of docs/extending.md that begin with the name of a file."""
    page = (ROOT / "docs/extending.md").read_text(encoding="utf-8")
    return dict(re.findall(r"^```\w+\n# (\S+)\n(.*?)^```", page, re.S | re.M))


@pytest.fixture(scope="session")
def reproduce(installation, example_files, tmp_path_factory):
    """The folder and the call for the one build through to the PDF, which all tests share.

    It is the smoke preset with the example of docs/extending.md, in awkward surroundings.
    """
    here = tmp_path_factory.mktemp("build") / "a réplication"
    here.mkdir()
    (here / "mine.py").write_text(example_files["mine.py"])
    config = example_files["mine.yaml"].replace("Hill climber", r"'hill_climb 5% & \more'")
    (here / "mine.yaml").write_text(config)
    (here.parent / "file").touch()  # Not even root can make a folder inside a file.
    awkward = dict.fromkeys(["HOME", "XDG_CACHE_HOME"], str(here.parent / "file/home"))
    awkward["MPLBACKEND"] = "module://a_notebooks_backend"
    command = "cnrga", "reproduce", here, "--preset", "smoke", "--configfile", here / "mine.yaml"

    def start(cores):
        return installation.start(*command, "--cores", str(cores), cwd=here.parent, **awkward)

    return here / "results/smoke-mine", start


@pytest.fixture(scope="session")
def killed_build(reproduce):
    """The build, begun on one core and killed, and when its finished jobs wrote their files."""
    folder, start = reproduce
    process = start(cores=1)
    while len(blocks := list(folder.parent.glob("runs/*/*/[!.]*.json"))) < 5:
        assert process.poll() is None, process.communicate()[0][-5000:]
        time.sleep(0.05)
    finished = sorted(blocks, key=os.path.getmtime)[:3]
    written = {file: file.stat().st_mtime_ns for file in finished}
    os.killpg(process.pid, signal.SIGKILL)
    process.communicate()
    assert not (folder / "runs.csv").exists()
    return folder, written


@pytest.fixture(scope="session")
def smoke_output(reproduce, killed_build):
    """What the build prints when it is finished on three cores."""
    process = reproduce[1](cores=3)
    output, _ = process.communicate()
    assert process.returncode == 0, output[-5000:]
    return output


@pytest.fixture(scope="session")
def smoke_build(reproduce, smoke_output):
    return reproduce[0]


def make_record(plan, selection, folder):
    """Does what the rules `runs`, `measure` and `record` do, in this process."""
    # Not at the top: the emulated Arm Python has only what the sampler needs.
    from cnrga.record.gather import gather
    from cnrga.record.reader import Record
    from cnrga.record.recipe import Stock, files_in, recipe
    from cnrga.study import job
    from cnrga.support.files import record_folder, write_text

    stock = Stock(record_folder(), plan.config["seed"]) if plan.config.get("reuse") else None
    wanted = json.loads(json.dumps(recipe(plan, selection, stock)))
    for file in files_in(wanted):
        is_run = file.startswith("results/runs")
        work = plan.set_in(file.rpartition("/")[0]) if is_run else plan.measurement_in(file)
        write_text(settings := Path(".snakemake/settings.json"), json.dumps(work.settings))
        job.main(str(settings), file)
    gather(wanted, folder)
    return Record(folder)


@pytest.fixture(scope="session")
def build(tmp_path_factory):
    """A record, by default of DE and random sampling on f1. A relative folder shares the runs of
    the working folder."""
    from cnrga.study.config import load
    from cnrga.study.plan import Plan

    def run(folder, study=("de", "random"), measured=(), side=False, **overrides):
        here = tmp_path_factory.mktemp("runs") if Path(folder).is_absolute() else "."
        config = load({"preset": "smoke", "functions": "f1", **overrides})
        fair = config["studies"]["fair"] | {"algorithms": list(study), "side": side}
        config |= {
            "studies": {"fair": fair},
            "algorithms": {name: config["algorithms"][name] for name in study},
            "experiments": {name: config["experiments"][name] for name in measured},
            "readings": {},
        }
        with chdir(here):
            plan = Plan(config)
            return make_record(plan, plan.everything, Path(folder).resolve())

    return run


@pytest.fixture(scope="session")
def everything(tmp_path_factory):
    """The record of the smoke preset with all its side studies."""
    from cnrga.study.config import load
    from cnrga.study.plan import Plan

    with chdir(folder := tmp_path_factory.mktemp("everything")):
        plan = Plan(load({"preset": "smoke"}))
        return make_record(plan, plan.everything, folder)


@pytest.fixture
def ask(tmp_path, monkeypatch):
    """Does what a question's target does, in this process, and returns the answer's folder."""
    from cnrga.questions import QUESTIONS
    from cnrga.report.topics import answers, comparison
    from cnrga.study.config import load
    from cnrga.study.keywords import check_keywords
    from cnrga.study.plan import Plan

    def run(question, **overrides):
        check_keywords(plan := Plan(load(overrides)))
        record, answer = (Path(plan.folder, each, question) for each in ("questions", "answers"))
        make_record(plan, plan.question(question), record)
        (answers if question in QUESTIONS else comparison).main(record, answer)
        return answer

    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    yield run
    for file in tmp_path.glob("*.py"):
        sys.modules.pop(file.stem, None)
