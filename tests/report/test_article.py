"""The article, from the shipped record. No statement of that record needs to be current."""

import re

import pytest

from cnrga.report import render, topics
from cnrga.report.typeset import typeset
from cnrga.support.files import PROJECT

pytestmark = pytest.mark.xdist_group("article")
PAPER, TOPICS = PROJECT / "paper", topics.ALWAYS | topics.ARTICLE


@pytest.fixture(scope="module")
def rendered(tmp_path_factory):
    folder = tmp_path_factory.mktemp("article")
    for topic in TOPICS:
        render.main(topic, PROJECT / "record", folder, *(["article"] if topic == "build" else []))
    return folder


def test_each_topic_declares_exactly_the_files_that_it_writes(rendered):
    written = {str(file.relative_to(rendered)) for file in rendered.glob("[ft]*/*/*")}
    assert written == {file for name, topic in TOPICS.items() for file in topic.files(name)}


def test_the_text_reads_every_number_table_and_figure(rendered):
    text = "".join(file.read_text(encoding="utf-8") for file in PAPER.rglob("*.tex"))
    macros = "".join(file.read_text() for file in rendered.glob("tables/*/macros.tex"))
    defined = re.findall(r"\\setval{(.*?)}", macros)
    assert set(defined) - set(re.findall(r"val[{@](.*?)}", text)) == set()
    files = [*rendered.glob("tables/*/*.tex"), *rendered.glob("figures/*/*.pdf")]
    unread = {file.stem for file in files if f"{file.parent.name}/{file.stem}}}" not in text}
    assert unread == {"overview", "macros", "as-written", "as-run", "fair"}  # These by a list.


def test_it_is_typeset_cleanly_and_a_failed_headline_gets_its_box(rendered):
    with (rendered / "tables/verdicts/macros.tex").open("a") as macros:
        macros.write(r"\setval{verdicts.failed}{\typeout{IN THE BOX}}")
    typeset(PAPER, rendered, sorted(rendered.glob("[ft]*/*/*")))
    logs = [file.read_text(errors="replace") for file in rendered.glob("logs/*.tex.log")]
    assert re.findall(r".*(?:Overfull|undefined|multiply.defined).*", "".join(logs)) == []
    assert "IN THE BOX" in "".join(logs)
