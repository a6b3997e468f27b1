"""Finding and writing files. A reader finds the old file or the new one, never a part."""

import csv
import hashlib
import os
import secrets
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

PACKAGE = Path(__file__).parents[1]
_IN_WHEEL = PACKAGE / "project"

PROJECT = _IN_WHEEL if _IN_WHEEL.is_dir() else PACKAGE.parents[1]
NOTES = Path(".snakemake/cnrga")  # What a build keeps beside Snakemake's own notes.


@contextmanager
def atomic(path: Path) -> Iterator[Path]:
    """Yield a temporary path with the same suffix, which replaces `path` on success."""
    path.parent.mkdir(parents=True, exist_ok=True)
    temporary = path.with_name(f".{path.stem}.{secrets.token_hex(4)}{path.suffix}")
    try:
        yield temporary
        with temporary.open("rb+") as file:
            os.fsync(file.fileno())
        temporary.replace(path)
    finally:
        temporary.unlink(missing_ok=True)


def write_text(path: Path, text: str) -> None:
    with atomic(path) as temporary:
        temporary.write_text(text, encoding="utf-8", newline="\n")


def write_table(path: Path, columns: Iterable[str], rows: Iterable[Mapping[str, Any]]) -> None:
    with atomic(path) as temporary, temporary.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(columns), lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)


def checksum(file: Path) -> str:
    """Blind to line endings, which git may convert on checkout."""
    return hashlib.sha256(file.read_bytes().replace(b"\r\n", b"\n")).hexdigest()


def guarded(label: str) -> str:
    """A label for a CSV file. An apostrophe keeps a spreadsheet from running it as a formula."""
    return f"'{label}" if label.lstrip().startswith(tuple("=+-@'")) else label


def matching(folder: Path, pattern: str) -> list[Path]:
    """The paths in order, without hidden ones, and without editors' locks and backups."""
    found = (path for path in folder.glob(pattern) if not path.name.endswith("~"))
    return sorted(path for path in found if not path.name.startswith((".", "#", "__pycache__")))


def record_folder() -> Path:
    """The record that a build reads: that of the working folder, or else the shipped one."""
    return Path("record") if Path("record/provenance.json").is_file() else PROJECT / "record"
