"""The macros that a build defines, against those that the article reads."""

import re
import shutil

from cnrga.record.reader import Record
from cnrga.report.pdf import studies
from cnrga.report.pdf.output import Output
from cnrga.report.pdf.typeset import typeset
from cnrga.support.files import PROJECT

PAPER = PROJECT / "paper"


def defined(macros):
    return set(re.findall(r"\\set(val|finding){([^}]*)}", macros))


def read_by_the_article():
    text = "".join(file.read_text(encoding="utf-8") for file in PAPER.rglob("*.tex"))
    text = re.sub(r"(?<!\\)%.*", "", text)
    values = re.findall(r"\\val{([^}]*)}", text)
    for count in re.findall(r"\\counted(?:\[[^]]*\])?{([^}]*)}", text):
        values += [f"{count}.{part}" for part in ("reproduced", "judged", "chance")]
    # A row of the table of findings has its conditions as the second argument.
    conditions = re.findall(r"\\(?:finding|result|row{(?:[^{}]|{[^{}]*})*}\s*){([^}]*)}", text)
    findings = re.findall(r"[\w.-]+", " ".join(conditions))
    return {("val", key) for key in values} | {("finding", key) for key in findings}


def test_the_article_reads_every_macro(smoke_build):
    macros = "".join(file.read_text() for file in smoke_build.glob("tables/*/macros.tex"))
    assert len(defined(macros)) > 200
    assert defined(macros) - read_by_the_article() == set()


def test_the_article_says_what_a_build_reused(smoke_build, tmp_path):
    for kind in ("tables", "figures"):
        shutil.copytree(smoke_build / kind, tmp_path / kind)
    record, out = Record(smoke_build), Output("studies", tmp_path / "reused")
    evidence = {"code": 3, "sample": 2, "witness": 1, "computed": 4}
    record.provenance["reuse"] = dict.fromkeys(["cells", "runs", "parts"], evidence)
    studies.define_reuse(record, out)
    out.close()
    macros = (out.tables / "macros.tex").read_text()
    assert r"\setval{studies.reuse.runs}{6 of 10}" in macros
    assert defined(macros) <= read_by_the_article()
    with (tmp_path / "tables/studies/macros.tex").open("a") as file:
        file.write(macros)
    typeset(PAPER, tmp_path)
    assert (tmp_path / "report.pdf").read_bytes().startswith(b"%PDF")
