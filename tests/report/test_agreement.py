"""The terminal, the page and the PDF say the same of a study to which a user added an algorithm."""

import json
import re

import pytest

from cnrga.published.results import FUNCTIONS, NAMES, printed
from cnrga.record.reader import Record

STUDIES = "as-written", "as-run", "fair"


@pytest.fixture(scope="module")
def shown(smoke_build):
    """The terminal's text, the page's text and the report's tables."""
    page = (smoke_build / "check.html").read_text(encoding="utf-8").partition("<script")[0]
    return (
        (smoke_build / "check.txt").read_text(encoding="utf-8"),
        " ".join(re.sub("<.*?>", " ", page).split()),
        (smoke_build / "tables/answers/verdicts.tex").read_text(encoding="utf-8"),
    )


def test_the_rank_is_that_among_the_papers_seven(smoke_build, shown):
    terminal, page, _ = shown
    runs = Record(smoke_build).runs.query("study == 'fair'")
    means = runs.pivot_table("best", "function", "algorithm").loc[list(FUNCTIONS)]
    of_seven, of_eight = (
        means[names].rank(axis=1, method="min").mean() for names in ([*NAMES], [*NAMES, "hill"])
    )
    rank, place = of_seven["rp-ogf"], int(of_seven.rank(method="min")["rp-ogf"])
    assert of_eight["rp-ogf"] > rank + 0.1  # So counting the added algorithm would show.
    assert re.search(
        rf"mean rank \(place\).* {rank:.3f} \({place}\) +[\d.]+ \([^)]+\)$", terminal, re.M
    )
    assert re.search(rf"cNrGA/RP/OGF [\d.]+ {rank:.2f} ", page)
    assert f", {place} in fair and" in page


@pytest.mark.parametrize("study", STUDIES)
def test_the_counts_are_those_of_the_verdicts(smoke_build, shown, study):
    terminal, page, report = shown
    cells = json.loads((smoke_build / "check.json").read_text())["cells"]
    count = sum(cell["reproduced"] for cell in cells if cell["study"] == study)
    assert re.search(rf"^{study} .* {count} of 86 ", terminal, re.M)
    assert re.search(rf"{study} has [^.]*\. It reproduces (\d+) of 86", page)[1] == str(count)
    assert re.search(rf"^{study}( & \d+)+ & {count} & [\d.]+ \\", report, re.M)


def test_the_claims_have_the_same_outcomes(smoke_build, shown):
    terminal, _, _ = shown
    claims = json.loads((smoke_build / "check.json").read_text())["claims"]
    claims.sort(key=lambda claim: claim["number"])
    expected = [claim["outcome"].replace("holds in", "in") for claim in claims]
    outcome = r"in part|holds(?! in)|fails|not judged|undecided"
    lines = re.findall(r"^\d .*", terminal.partition("Claims")[2], re.M)
    assert re.findall(outcome, " ".join(lines)) == expected
    table = (smoke_build / "tables/build/claims.tex").read_text(encoding="utf-8")
    assert re.findall(outcome, table) == expected
    page = (smoke_build / "check.html").read_text(encoding="utf-8")
    badges = re.findall(r"data-claim=.*?</span></span>", page, re.S)
    assert re.findall(outcome, " ".join(re.sub("<.*?>", "", badge) for badge in badges)) == expected


def test_the_printed_means_in_a_table_are_the_papers(smoke_build):
    table = (smoke_build / "tables/results/table3.tex").read_text(encoding="utf-8")
    rows = re.findall(r"^mean & published & (.*) \\\\", table.replace(r"\ensuremath{-}", "-"), re.M)
    paper = printed().query("function == 'f9'").set_index("algorithm")["mean_text"]
    on_f9 = [re.search(r"[-\d.]+", row.split(" & ")[1])[0] for row in rows]
    assert on_f9 == paper[list(NAMES)].tolist()
