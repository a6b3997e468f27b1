"""Copy a finished build's record, figures and report into the project.

python -m cnrga.record.publish BUILD
"""

import json
import shutil
import sys
from pathlib import Path

from cnrga.record.reader import PROVENANCE
from cnrga.support.files import atomic


def publish(build: Path, project: Path) -> list[Path]:
    provenance = json.loads((build / PROVENANCE).read_bytes())
    if not provenance["final"]:
        raise ValueError(f"{build} is not the unmodified full preset")
    copies = {project / "record" / name: build / name for name in provenance["checksums"]}
    copies[project / "record" / PROVENANCE] = build / PROVENANCE
    copies |= {project / file.relative_to(build): file for file in _figures(build)}
    copies[project / "paper/report.pdf"] = build / "report.pdf"
    for target, source in copies.items():
        with atomic(target) as temporary:
            shutil.copyfile(source, temporary)
    for outdated in {*project.glob("record/*.csv"), *_figures(project)} - copies.keys():
        outdated.unlink()
    return list(copies)


def _figures(folder: Path) -> list[Path]:
    return sorted(file for kind in ("pdf", "png") for file in folder.glob(f"figures/*/*.{kind}"))


if __name__ == "__main__":
    print(*publish(Path(sys.argv[1]), Path()), sep="\n")
