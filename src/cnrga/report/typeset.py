"""Typeset the article and its supplement with a build's tables and figures."""

import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

from cnrga.support.files import PROJECT, atomic, matching, write_text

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


def main(build: str, *files: str) -> None:
    typeset(PROJECT / "paper", Path(build), list(map(Path, files)))


def typeset(paper: Path, build: Path, files: list[Path]) -> None:
    """`files` are the build's tables and figures. TeX's logs go to the build's other logs."""
    faults = []
    for engine in filter(shutil.which, ENGINES):
        if engine == "latexmk" and not shutil.which("pdflatex"):
            faults.append("latexmk is there, but pdflatex is missing.")
            continue
        with tempfile.TemporaryDirectory() as desk:
            _lay_out(Path(desk), paper, build, files)
            if not (missing := _typeset_with(engine, Path(desk), build)):
                return
        faults.append(f"The TeX of {engine} lacks {missing}.")
    raise ValueError("\n".join([*(faults or ["No TeX was found."]), NO_TEX.format(build=build)]))


def _lay_out(desk: Path, paper: Path, build: Path, files: list[Path]) -> None:
    for root, own in ((paper, matching(paper, "**/*.tex")), (build, files)):
        for file in own:
            copy = desk / file.relative_to(root)
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(file, copy)
    macros = (file.read_text(encoding="utf-8") for file in files if file.name == "macros.tex")
    write_text(desk / "tables/macros.tex", "".join(macros))


def _typeset_with(engine: str, desk: Path, build: Path) -> str | None:
    """Write the PDFs, or return the name of a file that this TeX lacks."""
    undated = {"SOURCE_DATE_EPOCH": "0"}  # The same record then gives the same PDF.
    # Each refers to the other's labels, so the first comes again at the end.
    for name in (*DOCUMENTS, DOCUMENTS[0]):
        command = [engine, *ENGINES[engine], f"{name}.tex"]
        has_failed = subprocess.run(command, cwd=desk, env=undated | dict(os.environ)).returncode
        log, kept = desk / f"{name}.log", build / f"logs/{name}.tex.log"
        write_text(kept, text := log.read_text(errors="replace") if log.is_file() else "")
        if has_failed and (missing := MISSING.search(text)):
            return missing[1]
        if has_failed:
            raise ValueError(f"{engine} failed: see {kept}")
    for name in DOCUMENTS:
        with atomic(build / f"{name}.pdf") as temporary:
            shutil.copyfile(desk / f"{name}.pdf", temporary)
    return None
