import hashlib
import json

import pytest

from cnrga.record.publish import publish

PROVENANCE = {"format": 2, "final": True, "config": {"preset": "full"}}
PROVENANCE["checksums"] = {"runs.csv": hashlib.sha256(b"new").hexdigest()}


@pytest.fixture
def folders(tmp_path):
    files = {
        "build/provenance.json": json.dumps(PROVENANCE),
        "build/runs.csv": "new",
        "build/report.pdf": "report",
        "build/supplement.pdf": "supplement",
        "build/figures/topic/new.png": "figure",
        "project/record/published.txt": "record/runs.csv\nrecord/old.csv\nfigures/topic/old.png\n",
        "project/record/runs.csv": "old",
        "project/record/old.csv": "",
        "project/record/mine.csv": "stays",
        "project/figures/topic/old.png": "",
        "project/figures/topic/mine.png": "stays",
    }
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    return tmp_path / "build", tmp_path / "project"


def contents(folder):
    return {str(file.relative_to(folder)): file.read_text() for file in folder.rglob("*.*")}


def test_publishing_deletes_only_what_it_wrote(folders):
    build, project = folders
    publish(build, build, project)
    found = contents(project)
    assert len(found.pop("record/published.txt").split()) == 5
    assert found == {
        "record/provenance.json": json.dumps(PROVENANCE),
        "record/runs.csv": "new",
        "record/mine.csv": "stays",
        "figures/topic/new.png": "figure",
        "figures/topic/mine.png": "stays",
        "paper/report.pdf": "report",
        "paper/supplement.pdf": "supplement",
    }


@pytest.mark.parametrize(
    ("file", "message"),
    [("build/runs.csv", "does not match its checksum"), ("project/paper/report.pdf", "not list")],
)
def test_a_damaged_build_or_a_users_file_in_the_way_changes_nothing(folders, file, message):
    build, project = folders
    (project / "paper").mkdir()
    (build.parent / file).write_text("other")
    before = contents(project)
    with pytest.raises(ValueError, match=message):
        publish(build, build, project)
    assert contents(project) == before
