import re
from html import unescape

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cnrga.report.pdf import latex
from cnrga.report.pdf.web_tables import page

HEAD = [["", latex.span("mean", 2)], r"\cmidrule(lr){2-3}"]
ROWS = [[latex.function("f9"), latex.bold(latex.fixed(-18338)), latex.number(2.5e-7)], r"\midrule"]


@pytest.mark.parametrize(
    "tex", [latex.tabular("lrr", HEAD, ROWS), latex.longtable("lrr", HEAD, ROWS, "tab")]
)
def test_a_table_by_hand(tex):
    assert re.findall("<tr>(.*)</tr>", page("title", tex)) == [
        '<th></th><th colspan="2">mean</th>',
        "<td>f<sub>9</sub></td><td><b>-18,338</b></td><td>2.50×10<sup>-7</sup></td>",
    ]


@given(st.text("ab<>&%_\\{}$^~[* αé", min_size=1).map(lambda text: " ".join(text.split())))
def test_a_label_stays_text(label):
    tex = latex.tabular("ll", [], [[latex.escape(label), "next"]])
    cells = re.findall("<td>([^<>]*)</td>", page("title", tex))
    assert list(map(unescape, cells)) == [label, "next"]
