"""The article, from the shipped record. No statement of that record needs to be current."""

import re

import pytest

from cnrga.report import example, gallery, items, render, topics
from cnrga.report.typeset import prose, typeset
from cnrga.support.files import PROJECT

pytestmark = pytest.mark.xdist_group("article")
PAPER, TOPICS = PROJECT / "paper", topics.ALWAYS | topics.ARTICLE


@pytest.fixture(scope="module")
def rendered(tmp_path_factory):
    folder = tmp_path_factory.mktemp("article")
    for topic in TOPICS:
        render.main(topic, PROJECT / "record", folder, *(["article"] if topic == "build" else []))
    example.main(folder / "figures")
    return folder


def files_in(folder):
    return sorted(folder.glob("[ft]*/**/*.*"))


def test_each_topic_declares_exactly_the_files_that_it_writes(rendered):
    written = {str(file.relative_to(rendered)) for file in files_in(rendered)}
    declared = {file for name, topic in TOPICS.items() for file in topic.files(name)}
    assert written == declared | {file for name in items.ITEMS for file in items.files(name)}


def test_no_figure_has_a_font_of_type_3(rendered):
    figures = [file.read_bytes() for file in rendered.glob("figures/**/*.pdf")]
    assert len(figures) > 5
    assert all(b"/FontFile2" in figure and b"/Type3" not in figure for figure in figures)


def test_the_gallery_shows_every_figure(rendered, tmp_path):
    gallery.main(tmp_path / "README.md")
    shown = re.findall(r"^!\[.+\]\((.+)\)$", (tmp_path / "README.md").read_text(), re.M)
    drawn = [str(file.relative_to(rendered / "figures")) for file in rendered.rglob("*.png")]
    assert sorted(shown) == sorted([*drawn, "partition.gif"])


def test_the_text_reads_every_number_table_and_figure(rendered):
    text = "".join(file.read_text(encoding="utf-8") for file in prose(PAPER))
    macros = "".join(file.read_text() for file in rendered.glob("tables/*/macros.tex"))
    defined = re.findall(r"\\setval{(.*?)}", macros)
    assert set(defined) - set(re.findall(r"val[{@](.*?)}", text)) == set()
    files = [*rendered.glob("tables/*/*.tex"), *rendered.glob("figures/*/*.pdf")]
    unread = {file.stem for file in files if f"{file.parent.name}/{file.stem}}}" not in text}
    assert unread == {"overview", "macros"}


def test_it_is_typeset_cleanly_and_a_failed_headline_gets_its_box(rendered):
    with (rendered / "tables/verdicts/macros.tex").open("a") as macros:
        macros.write(r"\setval{verdicts.failed}{\typeout{IN THE BOX}}")
    typeset(PAPER, rendered, files_in(rendered))
    logs = [file.read_text(errors="replace") for file in rendered.glob("logs/*.tex.log")]
    assert re.findall(r".*(?:Overfull|undefined|multiply.defined|too large).*", "".join(logs)) == []
    assert "IN THE BOX" in "".join(logs)
