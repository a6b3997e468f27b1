"""Copy a finished build's record, figures and report into the working folder."""

import shutil
from pathlib import Path

from cnrga.record.layout import PROVENANCE, read_provenance, require_intact
from cnrga.support.files import atomic, matching, write_text

LIST = "record/published.txt"  # Only the files in this list are ever replaced or deleted.


def main(record: str, build: str) -> None:
    print(*publish(Path(record), Path(build), Path()), sep="\n")


def publish(record: Path, build: Path, project: Path) -> list[str]:
    require_intact(record)
    provenance = read_provenance(record)
    if not provenance["final"]:
        raise ValueError(f"{build} is not the unmodified full preset")
    copies = {f"record/{name}": record / name for name in (*provenance["checksums"], PROVENANCE)}
    for file in matching(build, "figures/*/*.png"):  # The docs show these.
        copies[file.relative_to(build).as_posix()] = file
    copies |= {f"paper/{name}": build / name for name in ("report.pdf", "supplement.pdf")}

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
    for file in (*matching(project, "record/*"), *matching(project, "figures/*/*")):
        if file.relative_to(project).as_posix() in ours - copies.keys():
            file.unlink()
    _write_list(listed, set(copies))
    return list(copies)


def _write_list(file: Path, names: set[str]) -> None:
    write_text(file, "".join(f"{name}\n" for name in sorted(names)))
