"""Finding files, and atomic writes: a reader finds the old file or the new one, never a part."""

import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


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


def matching(folder: Path, pattern: str) -> list[Path]:
    """The paths in order, without hidden ones, and without editors' locks and backups."""
    found = (path for path in folder.glob(pattern) if not path.name.endswith("~"))
    return sorted(path for path in found if not path.name.startswith((".", "#", "__pycache__")))
