"""Small comparisons through Snakemake: what they compute, and what they say when they fail."""

import json
import logging
import re
import signal
import subprocess
import sys
import time
from collections import Counter
from pathlib import Path
from types import SimpleNamespace

import psutil
import pytest
from snakemake_interface_logger_plugins.common import LogEvent

from cnrga.launch import DONE
from cnrga.support.files import PROJECT
from snakemake_logger_plugin_cnrga import LogHandler, Progress

MINE = """
import ctypes, os, signal, sys, time

def sample(f, lower, upper, budget, rng, tag):
    time.sleep(0.3)
    for _ in range(budget):
        f(rng.uniform(lower, upper))
    with open("runs.log", "a") as log:  # A replay ends before this.
        log.write(tag)

def divides(x):
    os.chdir("/")
    return 1 / 0

def hangs(x):
    with open("began", "w") as file:
        file.write(str(os.getpid()))
    time.sleep(300)
"""
RECORD = "results/smoke-{}/questions/compare/provenance.json"


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("mine.py").write_text(MINE)


def start(*words, function=None, **config):
    config = {"preset": "smoke", "name": "a", "functions": "f13", "compare": "random"} | config
    config["algorithms"] = {
        tag: {"solver": "mine:sample", "settings": {"tag": tag}} for tag in "xy"
    }
    if function:
        own = {"callable": f"mine:{function}", "dimension": 2, "lower": 0, "upper": 1, "optimum": 0}
        config |= {"problems": {"own": own}, "functions": "own"}
    (file := Path(f"{config['name']}.json")).write_text(json.dumps(config))
    command = [
        sys.executable,
        "-m",
        "snakemake",
        *words,
        "-s",
        PROJECT / "Snakefile",
        "--cores",
        "1",
    ]
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
    return subprocess.Popen([*command, "--configfile", file], **streams)


def finish(*processes, succeeds=True):
    outputs = "".join(process.communicate()[0] for process in processes)
    assert all((process.returncode == 0) == succeeds for process in processes), outputs
    return outputs


def made():
    """The runs since the last call, by algorithm."""
    runs = Counter(Path("runs.log").read_text())
    Path("runs.log").write_text("")
    return runs


def test_a_run_is_computed_once_for_all_builds_even_at_the_same_time_unless_it_is_forced():
    finish(*(start(RECORD.format(name), name=name, compare="x", runs=4) for name in "ab"))
    assert made() == {"x": 4}
    finish(start(RECORD.format("a"), compare="x,y", runs=7))
    assert made() == {"x": 3, "y": 7}
    finish(start(RECORD.format("b"), "--forceall", name="b", compare="x", runs=4))
    assert made() == {"x": 4}


def test_a_build_after_one_with_reuse_computes_its_runs(build):
    build("record", study=["random"], functions="f13")
    Path("results").rename("earlier")
    assert "took 3 runs from the record" in finish(start(RECORD.format("a"), reuse=True))
    assert not Path("results/runs").exists()
    finish(start(RECORD.format("a")))
    assert json.loads(Path(RECORD.format("a")).read_text())["reuse"] is None
    assert len(list(Path().glob("results/runs/random/*/0-2.csv"))) == 1


def test_an_answers_files_are_outputs_and_appear_in_snakemakes_report():
    first = finish(start("compare"))
    folder = Path("results/smoke-a/answers/compare")
    assert finish(start("compare")).endswith(first[first.index("How does") :])
    assert "ERROR" not in finish(start("compare", "--report", "page.html"))
    assert "figure.png" in Path("page.html").read_text()
    finish(start("compare", "--delete-all-output"))
    assert list(folder.iterdir()) == []


def test_a_failing_job_shows_its_cause_once_and_its_log_even_if_quiet():
    output = finish(start("compare", "--quiet", function="divides"), succeeds=False)
    assert output.count("on own: ZeroDivisionError") == 1 and 'mine.py", line 13' in output
    assert Path(re.search(r"Its log is (.*)\.", output)[1]).is_file()
    assert "Traceback" not in output and "CNRGA_PYTHON" not in output


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGINT])
def test_a_signal_ends_a_build_whose_function_hangs_and_no_second_build_joins_it(number):
    build = start("compare", function="hangs")
    while not (Path("began").exists() and Path("began").read_text()):
        assert build.poll() is None, build.communicate()[0]
        time.sleep(0.05)
    job = psutil.Process(int(Path("began").read_text()))
    if number == signal.SIGTERM:
        second = finish(start("compare", function="hangs"), succeeds=False)
        assert "another build is writing to results/smoke-a" in second
    build.send_signal(number)
    assert "A job failed" not in finish(build, succeeds=False)
    assert not job.is_running() or job.status() == psutil.STATUS_ZOMBIE


@pytest.mark.parametrize(
    ("body", "ending"),
    [
        ("pass", DONE),
        ("os._exit(0)", "The code ended the process, with the status 0."),
        ("ctypes.string_at(0)", "The process was killed by SIGSEGV."),
        ("os.kill(os.getpid(), 9)", "The process was killed by SIGKILL."),
        ("open('/dev/full', 'wb', 0).write(b'1')", "No space left on device\nFailed."),
    ],
)
def test_the_log_of_a_job_tells_how_it_ended(body, ending):
    Path("work.py").write_text(f"import ctypes, os\ndef main():\n    {body}\n")
    if "/dev/full" in body and not Path("/dev/full").exists():
        pytest.skip("this system has no full device")
    status = subprocess.run([sys.executable, "-m", "cnrga.launch", "log", "work"]).returncode
    assert Path("log").read_text().endswith(f"{ending}\n") and (status == 0) == (ending == DONE)


def test_a_log_that_cannot_be_written_is_no_reason_for_silence():
    command = [sys.executable, "-m", "cnrga.launch", "mine.py/log", "mine"]
    assert "Not a directory" in subprocess.run(command, capture_output=True, text=True).stderr


def test_a_function_that_exits_is_named(ask):
    Path("script.py").write_text("import sys\ndef bowl(x):\n    sys.exit()\n")
    own = {"callable": "script:bowl", "dimension": 2, "lower": 0, "upper": 1, "optimum": 0}
    with pytest.raises(ValueError, match=r"(?s)random on bowl: .*sys\.exit.*script\.py"):
        ask("compare", compare="random", functions="bowl", problems={"bowl": own})


def handler():
    settings = SimpleNamespace(verbose=False, dryrun=False, printshellcmds=False, stdout=False)
    return LogHandler(settings, None)


def test_of_a_failed_group_only_the_member_that_failed_is_shown(capsys):
    logs = {"good": f"Running a.\n{DONE}\n", "bad": "Running b.\ncnrga: b diverged\nFailed.\n"}
    for name, text in logs.items():
        Path(name).write_text(text)
    shown = handler()
    for name in (*logs, "never begun"):
        facts = {"event": LogEvent.JOB_ERROR, "log": [name], "indent": True, "rule_msg": None}
        shown.emit(logging.makeLogRecord(facts))
    assert capsys.readouterr().err.strip() == "A job failed:\ncnrga: b diverged\nIts log is bad."


def test_a_reader_that_has_left_is_no_error(monkeypatch):
    def refuse(_):
        raise BrokenPipeError

    monkeypatch.setattr(sys, "stdout", SimpleNamespace(write=refuse))
    handler().emit(logging.makeLogRecord({"msg": "The verdict.", "result": True}))


def test_a_repeated_key_is_refused_with_its_line():
    Path("twice.yaml").write_text("algorithms:\n  de:\n    settings: {}\n    settings: {}\n")
    command = [sys.executable, "-m", "snakemake", "-n", "-s", PROJECT / "Snakefile"]
    done = subprocess.run([*command, "--configfile", "twice.yaml"], capture_output=True, text=True)
    assert done.returncode and "line 4: the key `settings` is repeated" in done.stderr


def test_the_progress_counts_an_output_that_snakemake_shows_with_its_flag(monkeypatch, capsys):
    monkeypatch.setattr("snakemake_logger_plugin_cnrga.SILENCE", -1)
    progress = Progress({"runs.csv": 3, "report.pdf": 1})
    progress.start(7, ["runs.csv (update)", "runs.npz (update)"])
    progress.finish(7)
    assert "75% done" in capsys.readouterr().err
