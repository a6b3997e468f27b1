"""The Python blocks of each page run in order, as one script in an empty folder."""

import doctest
import re
from pathlib import Path

import pytest
from scipy.optimize import minimize

import cnrga
from cnrga.ga.genetic import GeneticAlgorithm

ROOT = Path(__file__).parents[2]
BLOCK = re.compile(r"^```python\n(.*?)^```", re.MULTILINE | re.DOTALL)
OPTIMISER = ROOT / "docs/optimiser.md"
# The blocks of extending.md are files, which test_extending.py runs. The manual has its own test.
PAGES = [
    page
    for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
    if page.name not in ("extending.md", OPTIMISER.name)
    and "```python" in page.read_text(encoding="utf-8")
]


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(page):
    text, names = page.read_text(encoding="utf-8"), {"__name__": "__main__"}
    blocks = list(BLOCK.finditer(text))
    assert len(blocks) == text.count("```python"), "a block is indented or not closed"
    for block in blocks:
        padding = "\n" * text.count("\n", 0, block.start(1))  # Tracebacks name the page's lines.
        exec(compile(padding + block[1], page, "exec"), names)
    return names


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_examples_run(page):
    run(page)


def test_the_interrupted_fit_ends_where_another_method_does(capsys):
    names = run(OPTIMISER)
    assert re.search(r"saved 20\d evaluations", capsys.readouterr().out)
    reference = minimize(names["misfit"], [1, 1], method="Nelder-Mead")
    assert names["resumed"].x == pytest.approx(reference.x, rel=1e-3)


@pytest.mark.parametrize("public", [cnrga.minimize, cnrga.Optimizer, GeneticAlgorithm])
def test_the_example_in_a_docstring(public):
    examples, *_ = doctest.DocTestFinder().find(public, public.__name__, globs={})
    failed, tried = doctest.DocTestRunner().run(examples)
    assert tried > 0 and not failed


def test_every_link_leads_somewhere():
    def anchors(page):
        headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.M)
        return {"", *(re.sub(r"[^\w -]", "", text.lower()).replace(" ", "-") for text in headings)}

    folders = "config", "docs", "figures", "record"
    for page in [*ROOT.glob("*.md"), *(p for f in folders for p in ROOT.glob(f"{f}/**/*.md"))]:
        links = re.findall(r"\]\(([^)#:]*)(?:#([^)]*))?\)", page.read_text(encoding="utf-8"))
        for name, anchor in links:
            target = page.parent / (name or page.name)
            assert target.exists() and (not anchor or anchor in anchors(target)), (
                page,
                name,
                anchor,
            )
