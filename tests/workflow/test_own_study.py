"""The example of docs/extending.md, begun on one core, killed midway and finished on three."""

import os
import re
import signal
import time
from pathlib import Path

import pytest

from cnrga.record.reader import Record

PAGE = (Path(__file__).parents[2] / "docs/extending.md").read_text(encoding="utf-8")
LABEL = r"hill_climb 5% & \more"


@pytest.fixture(scope="module")
def resumed(installation, tmp_path_factory):
    """The finished build, and when each job that ended before the kill wrote its file."""
    here = tmp_path_factory.mktemp("own")
    code, config = (re.search(f"```{kind}\n(.*?)```", PAGE, re.S)[1] for kind in ("python", "yaml"))
    (here / "mine.py").write_text(code)
    (here / "mine.yaml").write_text(config.replace("Hill climber", f"'{LABEL}'"))
    command = *installation.snakemake, "--configfile", "mine.yaml"
    command += "--config", "preset=smoke", "functions=f6,f12,bent-cigar"
    build = here / "results/smoke-mine"
    process = installation.start(*command, "--cores", "1", cwd=here)
    while len(list(build.glob("cells/[!.]*.json"))) < 4 and process.poll() is None:
        time.sleep(0.05)
    finished = sorted(build.glob("cells/[!.]*.json"), key=os.path.getmtime)[:3]
    written = {file: file.stat().st_mtime_ns for file in finished}
    os.killpg(process.pid, signal.SIGKILL)
    process.communicate()
    assert not (build / "runs.csv").exists()
    installation.run(*command, "--cores", "3", cwd=here)
    return build, written


def test_finished_jobs_survive_a_kill(resumed):
    _, written = resumed
    assert len(written) == 3
    assert {file: file.stat().st_mtime_ns for file in written} == written


def test_cores_batches_a_kill_and_other_cells_change_no_number(resumed, smoke_build):
    builds = resumed[0], smoke_build
    narrow, whole = ((build / "runs.csv").read_text().splitlines() for build in builds)
    shared = [row for row in narrow[1:] if "bent-cigar" not in row and "hill" not in row]
    assert shared == [row for row in whole if row.split(",")[1] in {"f6", "f12"}]
    assert len(shared) == 4 * 2 * 8 * 3


def test_own_definitions_reach_the_tables_and_the_pdf(resumed):
    build, _ = resumed
    own = Record(build).runs.query("function == 'bent-cigar' and algorithm == 'hill'")
    assert own["study"].tolist() == ["fair"] * 3
    tables = "".join(file.read_text() for file in build.glob("tables/studies/*.tex"))
    assert r"hill\_climb 5\% \& \textbackslash{}more" in tables
    assert "Bent cigar" in tables
    assert (build / "report.pdf").read_bytes().startswith(b"%PDF")
