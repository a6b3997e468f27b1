import pytest

from cnrga.report.typeset import ENGINES, typeset


def test_without_tex_the_message_says_what_to_install(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(ValueError, match="texlive-latex-recommended latexmk lmodern"):
        typeset(tmp_path, tmp_path, [])


def test_a_part_of_a_tex_is_told_what_it_lacks(tmp_path, monkeypatch):
    (tmp_path / "paper").mkdir()
    (tmp_path / "paper/report.tex").write_text(r"\documentclass{article}\usepackage{absent}\relax")
    monkeypatch.setattr("cnrga.report.typeset.ENGINES", {"latexmk": ENGINES["latexmk"]})
    with pytest.raises(ValueError, match=r"lacks absent\.sty"):
        typeset(tmp_path / "paper", tmp_path, [])


def test_a_users_latexmkrc_is_ignored(tmp_path, monkeypatch):
    (tmp_path / "paper").mkdir()
    for name in ("report", "supplement"):
        text = r"\documentclass{article}\begin{document}A\end{document}"
        (tmp_path / f"paper/{name}.tex").write_text(text)
    (tmp_path / ".latexmkrc").write_text("$out_dir = 'elsewhere';\n")
    monkeypatch.setenv("HOME", str(tmp_path))
    typeset(tmp_path / "paper", tmp_path, [])
    assert (tmp_path / "report.pdf").read_bytes().startswith(b"%PDF")
