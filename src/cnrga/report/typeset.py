"""Typeset the article and its supplement with a build's tables and figures, or one table."""

import os
import re
import shutil
import subprocess
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path

from cnrga.support.files import PROJECT, atomic, matching, write_text

ENGINES = {
    "latexmk": ["-g", "-norc", "-pdf", "-interaction=nonstopmode", "-halt-on-error", "-silent"],
    "tectonic": ["--keep-logs", "--keep-intermediates"],
}
MISSING = re.compile(r"File `([^']+\.(?:sty|cls|def|fd))' not found")
NO_TEX = """\
So there is no PDF. The tables and figures are in {build}.
Install latexmk with TeX Live's recommended packages, or Tectonic, and run the same command again:
  Debian, Ubuntu:  apt-get install --no-install-recommends texlive-latex-recommended latexmk lmodern
  conda:           conda install -c conda-forge tectonic
  Homebrew:        brew install tectonic
Tectonic downloads its files at first use, so it needs a network then."""


def main(build: str, *files: str) -> None:
    """A single file is a table that compiles alone."""
    if len(files) == 1:
        typeset_table(Path(build), Path(files[0]))
    else:
        typeset(PROJECT / "paper", Path(build), list(map(Path, files)))


def prose(paper: Path) -> list[Path]:
    """The folder tables/ has published results, which are no source of a report."""
    return [file for file in matching(paper, "**/*.tex") if file.parent != paper / "tables"]


def typeset(paper: Path, build: Path, files: list[Path]) -> None:
    """`files` are the build's tables and figures."""
    sources = {file.relative_to(paper): file.read_bytes() for file in prose(paper)}
    sources |= {file.relative_to(build): file.read_bytes() for file in files}
    macros = (file.read_bytes() for file in files if file.name == "macros.tex")
    sources[Path("tables/macros.tex")] = b"".join(macros)
    # Each refers to the other's labels, so the first comes again at the end.
    _typeset(sources, ["report", "supplement", "report"], build, build)


def typeset_table(build: Path, table: Path) -> None:
    _typeset({Path(table.name): table.read_bytes()}, [table.stem], table.parent, build)


def _typeset(
    sources: Mapping[Path, bytes], documents: Sequence[str], folder: Path, build: Path
) -> None:
    """The PDFs go into `folder`, and TeX's logs to the build's other logs."""
    faults = []
    for engine in filter(shutil.which, ENGINES):
        if engine == "latexmk" and not shutil.which("pdflatex"):
            faults.append("latexmk is there, but pdflatex is missing.")
            continue
        with tempfile.TemporaryDirectory() as desk:
            for name, content in sources.items():
                Path(desk, name).parent.mkdir(parents=True, exist_ok=True)
                Path(desk, name).write_bytes(content)
            if not (missing := _compile(engine, Path(desk), documents, build / "logs")):
                for document in set(documents):
                    with atomic(folder / f"{document}.pdf") as temporary:
                        shutil.copyfile(Path(desk, f"{document}.pdf"), temporary)
                return
        faults.append(f"The TeX of {engine} lacks {missing}.")
    raise ValueError("\n".join([*(faults or ["No TeX was found."]), NO_TEX.format(build=build)]))


def _compile(engine: str, desk: Path, documents: Sequence[str], logs: Path) -> str | None:
    """Return the name of a file that this TeX lacks, if any."""
    undated = {"SOURCE_DATE_EPOCH": "0"}  # The same record then gives the same PDF.
    for name in documents:
        command = [engine, *ENGINES[engine], f"{name}.tex"]
        has_failed = subprocess.run(command, cwd=desk, env=undated | dict(os.environ)).returncode
        log, kept = desk / f"{name}.log", logs / f"{name}.tex.log"
        write_text(kept, text := log.read_text(errors="replace") if log.is_file() else "")
        if has_failed and (missing := MISSING.search(text)):
            return missing[1]
        if has_failed:
            raise ValueError(f"{engine} failed: see {kept}")
    return None
