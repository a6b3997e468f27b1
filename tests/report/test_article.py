"""The article, from the shipped record. No statement of that record needs to be current."""

import re

import pytest

from cnrga.record.reader import Record
from cnrga.report.render import carries_article, write_report
from cnrga.report.typeset import typeset
from cnrga.support.files import PROJECT

pytestmark = pytest.mark.xdist_group("article")
PAPER = PROJECT / "paper"


@pytest.fixture(scope="module")
def rendered(tmp_path_factory):
    if not carries_article(Record.shipped()):
        pytest.skip("the shipped record lacks runs that the article needs")
    write_report(PROJECT / "record", folder := tmp_path_factory.mktemp("article"), processes=1)
    return folder


def test_the_text_reads_every_number_table_and_figure(rendered):
    text = "".join(file.read_text(encoding="utf-8") for file in PAPER.rglob("*.tex"))
    defined = re.findall(r"\\setval{(.*?)}", (rendered / "tables/macros.tex").read_text())
    assert set(defined) - set(re.findall(r"val[{@](.*?)}", text)) == set()
    files = [*rendered.glob("tables/*/*.tex"), *rendered.glob("figures/*/*.pdf")]
    unread = {file.stem for file in files if f"{file.parent.name}/{file.stem}}}" not in text}
    assert unread == {"overview", "as-written-0", "as-run-0", "fair-0"}  # These through `pages`.


def test_it_is_typeset_cleanly_and_a_failed_headline_gets_its_box(rendered):
    with (rendered / "tables/macros.tex").open("a") as macros:
        macros.write(r"\setval{verdicts.failed}{\typeout{IN THE BOX}}")
    typeset(PAPER, rendered)
    logs = [file.read_text(errors="replace") for file in rendered.glob("latex/*.log")]
    assert re.findall(r".*(?:Overfull|undefined|multiply.defined).*", "".join(logs)) == []
    assert "IN THE BOX" in "".join(logs)


def test_a_small_build_does_not_get_the_article(build, tmp_path):
    assert not carries_article(build(tmp_path))
