"""Typeset the article and its supplement with a build's tables and figures.

python -m cnrga.report.typeset PAPER BUILD
"""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from cnrga.support.files import atomic, matching

ENGINES = {
    "latexmk": ["-g", "-norc", "-pdf", "-interaction=nonstopmode", "-halt-on-error", "-silent"],
    "tectonic": ["--keep-logs", "--keep-intermediates"],
}
DOCUMENTS = "report", "supplement"
MISSING = re.compile(r"File `([^']+\.(?:sty|cls|def|fd))' not found")
NO_TEX = """\
So there is no PDF. The tables and figures are in {build}.
Install latexmk with TeX Live's recommended packages, or Tectonic, and run the same command again:
  Debian, Ubuntu:  apt-get install --no-install-recommends texlive-latex-recommended latexmk lmodern
  conda:           conda install -c conda-forge tectonic
  Homebrew:        brew install tectonic
Tectonic downloads its files at first use, so it needs a network then."""


def typeset(paper: Path, build: Path) -> None:
    faults = []
    for engine in filter(shutil.which, ENGINES):
        if engine == "latexmk" and not shutil.which("pdflatex"):
            faults.append("latexmk is there, but pdflatex is missing.")
        elif missing := _typeset_with(engine, paper, build):
            faults.append(f"The TeX of {engine} lacks {missing}.")
        else:
            return
    sys.exit("\n".join([*(faults or ["No TeX was found."]), NO_TEX.format(build=build)]))


def _typeset_with(engine: str, paper: Path, build: Path) -> str | None:
    """Write the PDFs, or return the name of a file that this TeX lacks."""
    desk = build / "latex"
    shutil.rmtree(desk, ignore_errors=True)
    sources = (paper, "**/*.tex"), (build, "tables/**/*.tex"), (build, "figures/*/*.pdf")
    for root, pattern in sources:
        for file in matching(root, pattern):
            copy = desk / file.relative_to(root)
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(file, copy)
    undated = {"SOURCE_DATE_EPOCH": "0"}  # The same record then gives the same PDF.
    # Each refers to the other's labels, so the first comes again at the end.
    for name in (*DOCUMENTS, DOCUMENTS[0]):
        command = [engine, *ENGINES[engine], f"{name}.tex"]
        if subprocess.run(command, cwd=desk, env=undated | dict(os.environ)).returncode:
            log = desk / f"{name}.log"
            if log.is_file() and (missing := MISSING.search(log.read_text(errors="replace"))):
                return missing[1]
            sys.exit(f"{engine} failed: see {log}")
    for name in DOCUMENTS:
        with atomic(build / f"{name}.pdf") as temporary:
            shutil.copyfile(desk / f"{name}.pdf", temporary)
    return None


if __name__ == "__main__":
    typeset(Path(sys.argv[1]), Path(sys.argv[2]))
