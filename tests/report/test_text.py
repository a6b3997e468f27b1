"""Labels, numbers and macros on their way into LaTeX and Matplotlib."""

import shutil
import subprocess

import matplotlib
import pytest
from matplotlib.backends.backend_svg import FigureCanvasSVG
from matplotlib.figure import Figure

from cnrga.report import latex, plotting
from cnrga.report.output import Output
from cnrga.support.files import PROJECT

LABEL = r"_a_b 5% & $x$ \emph{c} #1 ~^"
needs_tex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")


def typeset(folder, macros, body):
    (folder / "tables").mkdir()
    (folder / "tables/macros.tex").write_text(macros, encoding="utf-8")
    shutil.copy(PROJECT / "paper/preamble.tex", folder)
    start = r"\documentclass{article}\input{preamble}\begin{document}"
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
    fig = Figure()
    fig.subplots().plot([0, 1], label=plotting.text(LABEL))
    fig.legend()
    with matplotlib.rc_context({"svg.fonttype": "none"}):
        FigureCanvasSVG(fig).print_svg(tmp_path / "figure.svg")
    assert LABEL.replace("&", "&amp;") in (tmp_path / "figure.svg").read_text(encoding="utf-8")


@needs_tex
def test_latex_takes_any_label(tmp_path):
    label = latex.escape("[" + LABEL + "".join(map(chr, range(32, 0x400))) + latex.READABLE)
    body = r"\begin{tabular}{l}a\\ \val{a_b.label}\end{tabular}"
    done = typeset(tmp_path, rf"\setval{{a_b.label}}{{{label}}}", body)
    assert done.returncode == 0, done.stdout[-3000:]


@needs_tex
def test_an_unknown_key_stops_latex(tmp_path):
    done = typeset(tmp_path, "", r"\val{a_b.x}")
    assert done.returncode != 0 and "Unknown value `a_b.x'" in done.stdout


def test_a_key_is_defined_once(tmp_path):
    out = Output("topic", tmp_path)
    out.value("rank", 1)
    with pytest.raises(ValueError, match="comes twice"):
        out.value("rank", 2)
