"""Where the workflow, its config, the paper's sources and the record are."""

from pathlib import Path

PACKAGE = Path(__file__).parents[1]
_IN_WHEEL = PACKAGE / "project"

PROJECT = _IN_WHEEL if _IN_WHEEL.is_dir() else PACKAGE.parents[1]


def record_folder() -> Path:
    """The record that a build reads: that of the working folder, or else the shipped one."""
    return Path("record") if Path("record/provenance.json").is_file() else PROJECT / "record"
