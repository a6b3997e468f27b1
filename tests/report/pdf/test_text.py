"""Labels, numbers and macros on their way into LaTeX and Matplotlib."""

import shutil
import subprocess

import matplotlib
import pytest
from matplotlib.backends.backend_svg import FigureCanvasSVG

from cnrga.report.pdf import latex, plotting
from cnrga.report.pdf.output import Output
from cnrga.support.files import PROJECT

LABEL = r"_a_b 5% & $x$ \emph{c} #1 ~^"
needs_tex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")


def typeset(folder, out, body):
    out.close()
    shutil.copy(PROJECT / "paper/preamble.tex", folder)
    start = r"\documentclass{article}\input{preamble}\input{tables/a_b/macros}\begin{document}"
    (folder / "test.tex").write_text(start + body + r"\end{document}", encoding="utf-8")
    command = ["pdflatex", "-interaction=nonstopmode", "test"]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (0.012345, "0.0123"),
        (9.996, "10.0"),
        (12345.6, "12{,}300"),
        (-2.5, r"\ensuremath{-}2.50"),
        (99_999, r"\ensuremath{1.00\times10^{5}}"),
        (2e-7, r"\ensuremath{2.00\times10^{-7}}"),
        (0, "0"),
        (float("nan"), "--"),
    ],
)
def test_numbers_have_three_significant_digits(value, text):
    assert latex.number(value) == text


def test_a_label_is_escaped_once():
    assert latex.escape(r"a_b & 5% \x") == r"a\_b \& 5\% \textbackslash{}x"
    assert latex.escape("σ é 中") == r"$\sigma$ é {[}U+4E2D]"


def test_a_label_keeps_the_letters_of_european_languages():
    assert latex.escape("(\N{MICRO SIGN}+λ) ΔΑ") == r"($\mu$+$\lambda$) $\Delta$A"
    assert latex.escape("“Łódź” Ørsted Le\N{COMBINING ACUTE ACCENT}vy") == "“Łódź” Ørsted Lévy"


def test_a_figure_shows_a_label_as_it_reads(tmp_path):
    fig = plotting.figure(1)
    fig.subplots().plot([0, 1], label=plotting.text(LABEL))
    fig.legend()
    with matplotlib.rc_context({"svg.fonttype": "none"}):
        FigureCanvasSVG(fig).print_svg(tmp_path / "figure.svg")
    assert LABEL.replace("&", "&amp;") in (tmp_path / "figure.svg").read_text(encoding="utf-8")


@needs_tex
def test_latex_takes_any_label_and_prints_one_branch_of_a_finding(tmp_path):
    out = Output("a_b", tmp_path)
    out.value(
        "label", latex.escape("[" + LABEL + "".join(map(chr, range(32, 0x400))) + latex.READABLE)
    )
    out.finding("yes", True)
    out.finding("no", False)
    body = r"""\begin{tabular}{l}a\\ \val{a_b.label}\end{tabular}
        \finding{a_b.yes}{\typeout{FIRST}}{\val{absent}}
        \finding{a_b.no}{\val{absent}}{\typeout{SECOND}}
        \finding{a_b.yes,
          !a_b.no}{\finding{!a_b.yes, absent}{\val{absent}}{\typeout{THIRD}}}{\val{absent}}"""
    done = typeset(tmp_path, out, body)
    assert done.returncode == 0, done.stdout[-3000:]
    assert all(word in done.stdout for word in ("FIRST", "SECOND", "THIRD"))


@needs_tex
def test_an_unknown_key_stops_latex(tmp_path):
    done = typeset(tmp_path, Output("a_b", tmp_path), r"\val{a_b.x} \finding{a_b.y}{a}{b}")
    assert done.returncode != 0
    assert "Unknown value `a_b.x'" in done.stdout
    assert "Unknown finding `a_b.y'" in done.stdout


def test_a_key_is_defined_once(tmp_path):
    out = Output("topic", tmp_path)
    out.value("rank", 1)
    with pytest.raises(ValueError, match="comes twice"):
        out.value("rank", 2)
