"""Typeset the paper's sources with a build's tables and figures.

python -m cnrga.render.typeset PAPER BUILD
"""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from cnrga.files import atomic

ENGINES = {
    "latexmk": ["-pdf", "-interaction=nonstopmode", "-halt-on-error", "-silent"],
    "tectonic": ["--keep-logs"],
}
NO_TEX = """\
No TeX was found, so there is no PDF. The tables and figures are in {build}.
Install latexmk or Tectonic, and run the same command again:
  Debian, Ubuntu:  apt-get install --no-install-recommends texlive-latex-recommended latexmk lmodern
  conda:           conda install -c conda-forge tectonic
  Homebrew:        brew install tectonic"""


def typeset(paper: Path, build: Path) -> None:
    engine = next(filter(shutil.which, ENGINES), None)
    if engine is None:
        sys.exit(NO_TEX.format(build=build))
    desk = build / "latex"
    shutil.rmtree(desk, ignore_errors=True)
    for root, pattern in ((paper, "**/*.tex"), (build, "tables/*/*"), (build, "figures/*/*.pdf")):
        for file in root.glob(pattern):
            copy = desk / file.relative_to(root)
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(file, copy)
    undated = {"SOURCE_DATE_EPOCH": "0"}  # The same record then gives the same PDF.
    command = [engine, *ENGINES[engine], "report.tex"]
    if subprocess.run(command, cwd=desk, env=undated | dict(os.environ)).returncode:
        sys.exit(f"{engine} failed: see {desk / 'report.log'}")
    with atomic(build / "report.pdf") as temporary:
        shutil.copyfile(desk / "report.pdf", temporary)


if __name__ == "__main__":
    typeset(Path(sys.argv[1]), Path(sys.argv[2]))
