import hashlib
import json

import pytest

from cnrga.record.publish import publish

PROVENANCE = {"format": 2, "final": True, "config": {"preset": "full"}}
PROVENANCE["checksums"] = {"runs.csv": hashlib.sha256(b"new").hexdigest()}
OLD = "record/old.csv", "figures/topic/old.png", "figures/old.png", "paper/tables/old.csv"
FILES = "report.pdf", "supplement.pdf", "figures/topic/new.png", "figures/fig1.png"
FILES += ("tables/table1.csv",)


@pytest.fixture
def folders(tmp_path):
    files = {
        "build/provenance.json": json.dumps(PROVENANCE),
        "build/runs.csv": "new",
        "build/report.pdf": "report",
        "build/supplement.pdf": "supplement",
        "build/figures/topic/new.png": "figure",
        "build/figures/fig1.png": "item",
        "build/tables/table1.csv": "table",
        "project/record/published.txt": "\n".join(["record/runs.csv", *OLD]),
        **{f"project/{name}": "" for name in OLD},
        "project/paper/tables/mine.csv": "stays",
        "project/record/runs.csv": "old",
        "project/record/mine.csv": "stays",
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
    publish(build, build, project, [build / name for name in FILES])
    found = contents(project)
    assert len(found.pop("record/published.txt").split()) == 7
    assert found == {
        "record/provenance.json": json.dumps(PROVENANCE),
        "record/runs.csv": "new",
        "record/mine.csv": "stays",
        "figures/topic/new.png": "figure",
        "figures/topic/mine.png": "stays",
        "figures/fig1.png": "item",
        "paper/tables/table1.csv": "table",
        "paper/tables/mine.csv": "stays",
        "paper/report.pdf": "report",
        "paper/supplement.pdf": "supplement",
    }


@pytest.mark.parametrize(
    ("file", "message"),
    [("build/runs.csv", "does not match its checksum"), ("project/paper/report.pdf", "not list")],
)
def test_a_damaged_build_or_a_users_file_in_the_way_changes_nothing(folders, file, message):
    build, project = folders
    (build.parent / file).write_text("other")
    before = contents(project)
    with pytest.raises(ValueError, match=message):
        publish(build, build, project, [build / name for name in FILES])
    assert contents(project) == before
