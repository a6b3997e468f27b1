"""Copy a finished build's record, figures, tables and report into the working folder."""

import shutil
from collections.abc import Iterable
from pathlib import Path

from cnrga.record.layout import PROVENANCE, read_provenance, require_intact
from cnrga.support.files import atomic, matching, write_text

LIST = "record/published.txt"  # Only the files in this list are ever replaced or deleted.
PLACES = "record/*", "figures/**/*", "paper/tables/*"  # And only here is one deleted.


def main(record: str, build: str, *files: str) -> None:
    print(*publish(Path(record), Path(build), Path(), map(Path, files)), sep="\n")


def publish(record: Path, build: Path, project: Path, files: Iterable[Path] = ()) -> list[str]:
    """Of the build's `files`, figures/ keeps its name, and the others go into paper/."""
    require_intact(record)
    provenance = read_provenance(record)
    if not provenance["final"]:
        raise ValueError(f"{build} is not the unmodified full preset")
    copies = {f"record/{name}": record / name for name in (*provenance["checksums"], PROVENANCE)}
    for file in files:
        name = file.relative_to(build).as_posix()
        copies[name if name.startswith("figures/") else f"paper/{name}"] = file

    listed = project / LIST
    ours = set(listed.read_text(encoding="utf-8").splitlines()) if listed.is_file() else set()
    if foreign := sorted(name for name in copies.keys() - ours if (project / name).exists()):
        raise ValueError(
            f"publishing would replace files that {LIST} does not list: {', '.join(foreign)}. "
            "Move them, or publish in another folder"
        )
    _write_list(listed, ours | copies.keys())  # First, so that an interruption disowns no file.
    for name, source in copies.items():
        with atomic(project / name) as temporary:
            shutil.copyfile(source, temporary)
    for file in (file for place in PLACES for file in matching(project, place)):
        if file.relative_to(project).as_posix() in ours - copies.keys():
            file.unlink()
    _write_list(listed, set(copies))
    return list(copies)


def _write_list(file: Path, names: set[str]) -> None:
    write_text(file, "".join(f"{name}\n" for name in sorted(names)))
