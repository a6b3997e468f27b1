"""The page as a reviewer meets it, in Chromium."""

import csv
import io
import json
import re
import shlex
from contextlib import redirect_stdout
from decimal import Decimal

import pytest
from playwright.sync_api import expect

from cnrga.cli import main
from cnrga.record.reader import Record
from cnrga.report.html.tables import OWNERS

pytestmark = pytest.mark.xdist_group("page")
expect.set_options(timeout=20_000)
TITLE = "#cell-title"


def cnrga(*arguments):
    with redirect_stdout(io.StringIO()) as printed:
        assert main([*map(str, arguments)]) == 0
    return printed.getvalue()


@pytest.fixture(scope="module")
def shipped(tmp_path_factory):
    file = tmp_path_factory.mktemp("page") / "a réplication.html"
    return file, json.loads(cnrga("check", "--json", "--html", file))


def rounds_to(text, value):
    shown = Decimal(text.replace("−", "-"))
    return abs(shown - Decimal(value)) <= Decimal("0.5").scaleb(shown.as_tuple().exponent)


def saved(page):
    with page.expect_download() as download:
        page.click("#save")
    return download.value.path()


def rows_of(file):
    with file.open(encoding="utf-8-sig", newline="") as text:
        return list(csv.DictReader(text))


def test_a_click_opens_a_cell_and_back_closes_it(visit, shipped):
    file, _ = shipped
    assert file.stat().st_size < 10**7
    page = visit(file)
    page.check("[value=fair]")
    page.get_by_role("link", name="DE on f9: −15568.75").click()
    assert page.url.endswith("#fair/f9/de")
    expect(page.locator(TITLE)).to_have_text("DE on f9, rippled Schwefel 2.26")
    runs, curves = page.locator("dialog [data-figure]").all()
    expect(runs.locator(".trace").first.locator(".point")).to_have_count(100)
    curves.scroll_into_view_if_needed()
    expect(curves.locator(".legendtext")).to_have_count(8)

    page.locator("dialog nav").get_by_text("as-run").click()
    expect(page.locator(".settings")).to_contain_text("0.05 inferred; stated: 0.95")
    page.go_back()
    expect(page.locator("dialog [aria-current]")).to_contain_text("fair")
    page.go_back()
    expect(page.locator("dialog")).to_be_hidden()
    expect(page.locator("[value=fair]")).to_be_checked()
    page.go_forward()
    expect(page.locator(TITLE)).to_be_visible()


def test_the_tables_and_the_claims_are_those_of_the_json(visit, shipped):
    file, found = shipped
    page = visit(file)
    for study, counts in found["counts"].items():
        page.check(f"[value={study}]")
        expect(page.locator("#meaning strong")).to_have_text(study)
        entries = page.locator(".means a:has(.printed)").evaluate_all(
            """(links) => Object.fromEntries(links.map((link) => [link.hash.slice(1),
                [".printed", "[data-field=mean]", ".badge"].map(
                    (field) => link.querySelector(field).textContent)]))"""
        )
        cells = [cell for cell in found["cells"] + found["cells_2011"] if cell["study"] == study]
        cells += [cell for cell in found["cells_predicted"] if OWNERS[cell["study"]] == study]
        assert len(cells) == 86 + 35 + (0 if study == "as-written" else 75 + 67)
        addresses = {"#{study}/{function}/{algorithm}".format(**cell): cell for cell in cells}
        misses = page.locator(".misses a").evaluate_all("(links) => links.map(({hash}) => hash)")
        assert sorted(misses) == sorted(at for at in addresses if not addresses[at]["reproduced"])
        for cell in cells:
            printed, ours, verdict = entries.pop("{study}/{function}/{algorithm}".format(**cell))
            assert float(printed.replace("−", "-")) == cell["printed_mean"]
            assert ours == "not finite" if cell["mean"] is None else rounds_to(ours, cell["mean"])
            assert verdict[2:] == cell["verdict"]
        assert not entries
        for group, count in counts.items():
            score, chance, *_ = page.locator(f"[data-count={group}] td").all_text_contents()
            assert score == "{reproduced} of {judged}".format(**count)
            assert rounds_to(chance, count["by_chance"]["mean"])
        said = "{reproduced} of {judged} published means, of which {matches} match; a mismatched "
        said += "algorithm would get {0:.0f}."
        expect(page.locator("#answer")).to_contain_text(
            said.format(found["by_chance"][study]["mean"], **counts["all"])
        )
    for claim in found["claims"]:
        outcome = page.locator(f"[data-claim='{claim['number']}/{claim['study'] or ''}'] > span")
        assert outcome.text_content()[2:] == claim["outcome"] + "*" * claim["by_allowance"]
        assert claim["figure"] in page.locator(".claim").nth(claim["number"] - 1).text_content()


def test_an_address_leads_to_the_numbers_of_the_json(visit, shipped):
    file, found = shipped
    page = visit(file, "as-written/f9/rp-ogf", reload=True)
    expect(page.locator("dialog")).to_contain_text("it lies below the optimum")
    for cell in found["cells"][::23] + found["cells_2011"][::31]:
        address = "{study}/{function}/{algorithm}".format(**cell)
        page.evaluate("(address) => location.hash = address", address)
        page.wait_for_selector(f"[data-figure='runs/{address}']")
        shown = page.locator("dialog [data-field]").evaluate_all(
            "(all) => Object.fromEntries(all.map((one) => [one.dataset.field, one.textContent]))"
        )
        if cell["mean"] - cell["optimum"] < 1e-8:  # The page has words in its place.
            cell = cell | {"ratio": None}
        for name in ("mean", "sd", "runs", "printed_mean", "optimum", "ratio"):
            assert name not in shown if cell[name] is None else rounds_to(shown[name], cell[name])
        for name in ("passes_size", "passes_chance"):
            assert shown[name].startswith("✓ passes" if cell[name] else "✗ fails")
        assert shown["verdict"][2:] == cell["verdict"]
    page.evaluate("location.hash = 'fair/f99/<b>%'")
    expect(page.locator("dialog p")).to_contain_text("no runs at the address #fair/f99/")


def test_the_saved_runs_are_the_records_and_the_command_gives_them(visit, shipped):
    page = visit(shipped[0], "as-run/f14/de")
    rows = rows_of(file := saved(page))
    runs = Record.shipped().runs.query("study == 'as-run' & function == 'f14' & algorithm == 'de'")
    assert [float(row["best"]) for row in rows] == runs["best"].tolist()
    [judged] = json.loads(cnrga("check", file, "--json"))["cells"]
    assert judged in shipped[1]["cells"]

    page.click("#copy")
    expect(page.locator("#status")).to_have_text("The command is copied.")
    command = page.evaluate("navigator.clipboard.readText()")
    assert command == "cnrga run --study as-run --algorithm de --function f14"
    again = csv.DictReader(cnrga(*shlex.split(command)[1:]).splitlines())
    assert [row["best"] for row in again] == [row["best"] for row in rows]


def test_the_keyboard_alone_reaches_a_cell_and_returns_on_a_phone(visit, shipped):
    page = visit(shipped[0], "as-run", width=360, reload=True)
    page.keyboard.press("Tab")
    page.keyboard.press("ArrowLeft")
    expect(page.locator("#meaning strong")).to_have_text("fair")
    for key in ("Tab", "Tab", "Tab", "Enter"):
        page.keyboard.press(key)
    expect(page.locator(TITLE)).to_be_focused()
    assert page.url.endswith("#fair/f8/rp-ogf")
    page.wait_for_selector("dialog .trace")
    for part in ("html", "dialog"):
        assert page.locator(part).evaluate("(part) => part.scrollWidth <= part.clientWidth")
    page.keyboard.press("Escape")
    expect(page.locator(".means a").first).to_be_focused()
    page.wait_for_url("**#fair")


def test_variants_are_compared_function_by_function(visit, shipped):
    page = visit(shipped[0])
    page.get_by_role("link", name="The variants", exact=True).click()
    expect(page.locator("#comparison h3")).to_be_in_viewport()
    page.select_option("#function", "f7")
    expect(page.locator("#comparison h3")).to_have_text("f7, Rastrigin")
    runs = Record.shipped().runs.query("study == 'archive' & function == 'f7'")
    typical = runs.groupby("algorithm")["error"].agg(lambda e: e.prod() ** (1 / len(e)))
    row = page.locator("tr", has=page.locator("[href='#archive/f7/whole-spread-always']"))
    error, gain, _ = row.locator("td").all_text_contents()
    assert rounds_to(error, typical["whole-spread-always"])
    factor = typical["reshuffled-gene-always"] / typical["whole-spread-always"]
    assert rounds_to(gain.split()[0], factor)
    page.wait_for_selector("#comparison .trace .point")
    row.locator("a").click()
    expect(page.locator("#command")).to_contain_text("--function f7 --runs 30")


def test_a_users_labels_stay_text(visit, build, tmp_path):
    label = '=1+"</script><script>alert(1)</script>", <b>&amp; {{ 7*7 }}'
    own = {"callable": "cnrga.baselines.de:DE", "label": label}
    bowl = {"callable": "math:fsum", "dimension": 2, "lower": 0, "upper": 1, "optimum": 0}
    mine = {"algorithms": {"own": own}, "problems": {"bowl": bowl | {"label": f"@{label}"}}}
    record = build(tmp_path / "build", study=["de", "own"], functions="f8,bowl", **mine)
    cnrga("check", "--record", record.folder, "--html", file := tmp_path / "check.html")
    page = visit(file)
    expect(page.locator("#answer")).to_contain_text("This build is preliminary")
    expect(page.locator("#variants")).to_contain_text("this build has no runs of the ablation")
    expect(page.locator(".means").last.locator("tbody th")).to_have_text([label, "DE"])
    page.click("[href='#fair/bowl/own']")
    expect(page.locator(TITLE)).to_have_text(f"{label} on bowl, @{label}")
    expect(page.locator("#command")).to_have_count(0)
    page.locator("[data-own]").scroll_into_view_if_needed()
    expect(page.locator(".legendtext")).to_have_text(["DE", label])
    row, *_ = rows_of(saved(page))
    assert (row["algorithm_label"], row["function_label"]) == (f"'{label}", f"'@{label}")
    page.evaluate("location.hash = 'fair/f8/de'")
    expect(page.locator("dialog")).to_contain_text("so it gives other runs")


def test_a_file_with_one_algorithm_says_what_is_missing(visit, tmp_path):
    runs, file = tmp_path / "runs.csv", tmp_path / "check.html"
    runs.write_text("function,algorithm,best\nf8,DE,1.2\nf8,DE,1.1\nf9,DE,-5\n")
    cnrga("check", runs, "--html", file)
    page = visit(file)
    for missing in (
        "too few to judge any of the paper's claims",
        "we cannot say what a mismatched algorithm would get, since some function",
        "1 of 2 published means",
        "with the settings that it states. Its runs are missing",
        "Claims 6 to 9 are missing",
        "this page was made from a file of runs",
    ):
        expect(page.locator("main")).to_contain_text(missing)
    expect(page.locator(".means a")).to_have_count(2)
    page.click("[href='#as-run/f9/de']")
    expect(page.locator("dialog")).to_contain_text("A file of runs has no curves")
    page.wait_for_selector("dialog .trace .point")


def test_an_account_quotes_the_ratio_of_the_runs_that_it_names(visit, shipped):
    """The error of DPSO in `fair` is far below one unit of the printed mean's last digit."""
    page = visit(shipped[0], "fair/f13/dpso")
    ratio = page.locator("dialog [data-field=ratio]").text_content()
    [cell] = (c for c in shipped[1]["cells"] if [*c.values()][:3] == ["fair", "f13", "dpso"])
    assert rounds_to(ratio, cell["ratio"]) and cell["ratio"] < 1e-4
    page = visit(shipped[0], "as-run/f13/dpso")
    stated = page.locator("dialog li", has_text="as stated: a mean of")
    expect(stated).to_contain_text(f"which is {ratio} times the published error")
    page = visit(shipped[0], "as-run/f9/cma-es")
    expect(page.locator("[data-field=passes_size]")).to_contain_text("which is below the optimum")
    page = visit(shipped[0], "as-run/f12/cma-es")
    expect(page.locator("[data-field=passes_size]")).to_contain_text("the optimum, up to rounding")


def test_a_further_function_has_its_cell_and_its_forecasts(visit, shipped):
    page = visit(shipped[0], "as-run")
    page.get_by_role("link", name="The further functions").click()
    expect(page.locator("#forecasts")).to_be_in_viewport()
    de = [c for c in shipped[1]["cells_predicted"] if c["study"] == "further-inferred"]
    de = [cell["reproduced"] for cell in de if cell["algorithm"] == "de"]
    row = page.locator("#forecasts tr", has=page.get_by_role("rowheader", name="DE", exact=True))
    assert row.locator("td").all_text_contents()[:2] == [str(len(de)), str(sum(de))]
    page.click("[href='#further-inferred/f20/de']")
    expect(page.locator("dialog")).to_contain_text("their article of 2011 uses it")
    expect(page.locator("dialog nav a")).to_contain_text(["further-stated", "further-inferred"])


@pytest.mark.parametrize("address", ["prediction-inferred/f9/cma-es", "further-stated/f30/de"])
def test_the_saved_runs_of_a_prediction_get_its_verdict(visit, shipped, address, tmp_path):
    file, again = saved(visit(shipped[0], address)), tmp_path / "again.html"
    [judged] = json.loads(cnrga("check", file, "--json"))["cells_predicted"]
    assert judged in shipped[1]["cells_predicted"]
    assert judged["verdict"] in cnrga("check", file, "--html", again)
    expect(visit(again, address).locator("[data-field=verdict]").last).to_contain_text(
        judged["verdict"]
    )


def test_the_best_variant_comes_first_and_is_named(visit, shipped):
    page = visit(shipped[0], "variants/all")
    best = page.locator("#best code").text_content()
    expect(page.locator("#answer")).to_contain_text(f"the best of them is {best}")
    page.wait_for_selector("#comparison .trace .point")
    chart = page.locator("#comparison [data-figure]")
    labels = chart.evaluate("(chart) => chart.layout.yaxis.ticktext")
    gains = chart.evaluate("(chart) => chart.data.filter((t) => t.marker).map((t) => t.x[0])")
    on_authors = [gain for gain, label in zip(gains, labels, strict=True) if "(" not in label]
    assert labels[0] == best and gains[0] == max(on_authors)
    assert gains[:6] == sorted(gains[:6], reverse=True)


def test_back_restores_the_study_and_the_function(visit, shipped):
    page = visit(shipped[0], reload=True)
    page.check("[value=fair]")
    page.go_back()
    expect(page.locator("#meaning strong")).to_have_text("as-run")
    page.select_option("#function", "f7")
    expect(page.locator("#comparison h3")).to_have_text("f7, Rastrigin")
    page.go_back()
    expect(page.locator("#comparison h3")).to_have_text("All functions together")


def test_back_from_a_cell_returns_to_the_same_place(visit, shipped):
    page = visit(shipped[0], reload=True)
    link = page.locator(".means [href='#as-run/f17/de']")
    link.evaluate("(link) => link.scrollIntoView({block: 'center'})")
    before = page.evaluate("scrollY")
    link.click()
    expect(page.locator(TITLE)).to_be_visible()
    page.go_back()
    expect(link).to_be_focused()
    assert page.evaluate("scrollY") == pytest.approx(before, abs=1) and before > 1000


@pytest.mark.parametrize(
    ("cell", "link", "goal"),
    [
        ("as-run/f9/de", "as-run", "#switch"),
        ("archive/f7/whole-spread-always", "The variants", "#best"),
    ],
)
def test_the_opening_answer_leads_on_after_a_cell_was_closed(visit, shipped, cell, link, goal):
    page = visit(shipped[0], cell)
    page.get_by_role("button", name="Close").click()
    for _ in range(2):  # The second time, the address stays the same.
        page.locator("#answer").get_by_role("link", name=link, exact=True).click()
        expect(page.locator(goal)).to_be_in_viewport()
        expect(page.locator("#answer")).not_to_be_in_viewport()


def test_a_selection_may_end_outside_the_cell_but_a_click_there_closes_it(visit, shipped):
    page = visit(shipped[0], "as-run/f9/de")
    page.hover(TITLE)
    page.mouse.down()
    page.mouse.move(20, 300)
    page.mouse.up()
    assert page.locator("dialog").evaluate("(dialog) => dialog.open")
    page.mouse.click(20, 300)
    expect(page.locator("dialog")).to_be_hidden()


@pytest.mark.parametrize(
    ("typed", "title"), [("as-run/F9/DE/", "DE on f9"), ("Fair/f8/cNrGA/RP/OGF", "OGF on f8")]
)
def test_an_address_may_be_typed_loosely(visit, shipped, typed, title):
    expect(visit(shipped[0], typed).locator(TITLE)).to_contain_text(title)


BROKEN_WORDS = """(part) => {
  const broken = [], walker = document.createTreeWalker(part, NodeFilter.SHOW_TEXT);
  for (let node; node = walker.nextNode();) {
    for (const { 0: word, index } of node.data.matchAll(/[A-Za-z]+/g)) {
      const range = new Range();
      range.setStart(node, index);
      range.setEnd(node, index + word.length);
      if (range.getClientRects().length > 1) broken.push(word);
    }
  }
  return broken;
}"""


def test_on_a_phone_no_word_breaks_and_close_has_a_row_of_its_own(visit, shipped):
    page = visit(shipped[0], "as-run/f12/rp-ogf", width=360)
    expect(page.locator(TITLE)).to_contain_text("on f12")
    for part in ("main", "dialog"):
        assert page.locator(part).evaluate(BROKEN_WORDS) == []
    bar, title = (page.locator(part).bounding_box() for part in ("dialog form", TITLE))
    assert bar["width"] > title["width"] and bar["y"] + bar["height"] <= title["y"]
    expect(page.locator("dialog form")).to_have_css("background-color", "rgb(255, 255, 255)")


def test_a_page_of_somebodys_runs_has_words_that_fit(visit, tmp_path):
    runs, file = tmp_path / "runs.csv", tmp_path / "check.html"
    runs.write_text("function,algorithm,best\nf8,DE,1.2\nf10,DE,-0.004\nf10,DE,0.001\nf10,DE,3\n")
    cnrga("check", runs, "--html", file)
    page = visit(file, "as-run/f8/de")
    page.wait_for_selector("dialog .trace .point")
    expect(page.locator("[data-field=passes_chance]")).to_contain_text("not run")
    text = page.locator("main").text_content() + page.locator("dialog").text_content()
    assert [words for words in ("`", "1 runs", "settings that we infer") if words in text] == []

    page = visit(file, "as-run/f10/de")
    expect(page.locator("dialog .warning")).to_contain_text("1 run lies below the optimum")
    expect(page.locator("dialog .xtitle")).to_contain_text("left of 0 is below the optimum")
    drawn = page.locator("dialog [data-figure]").evaluate("(chart) => chart.data[0].x")
    assert drawn == [-0.004, 0.001, 3]


def test_a_variants_ratio_is_that_of_its_means_and_a_floored_gain_is_a_bound(visit, shipped):
    runs = Record.shipped().runs.query("study == 'archive' & function == 'f18'")
    means = runs.groupby("algorithm")["error"].mean()
    page = visit(shipped[0], "archive/f18/whole-spread-always")
    ratio = re.search(r"is (\S+) times", page.locator("#ratio").text_content())[1]
    assert rounds_to(ratio, means["reshuffled-gene-always"] / means["whole-spread-always"])
    row = page.locator("tr", has=page.locator("[href='#archive/f18/whole-spread-always']"))
    expect(row.locator("td").nth(1)).to_contain_text("at least")


def test_the_result_of_a_last_generation_is_called_that(visit, shipped):
    page = visit(shipped[0], "as-run/f6/cma-es")
    expect(page.locator("dialog")).to_contain_text("the best value of its last generation")
    runs = Record.shipped().runs.query("study == 'as-run' & function == 'f6'")
    runs, rows = runs.query("algorithm == 'cma-es'"), rows_of(saved(page))
    for column in ("best", "reported"):
        assert [float(row[column]) for row in rows] == runs[column].tolist()


def test_runs_without_a_finite_value_get_words_and_their_file_a_verdict(visit, shipped):
    page = visit(shipped[0], "further-inferred/f28/cma-es")
    expect(page.locator("dialog")).to_contain_text("ended without a finite")
    assert not re.search("∞|± –", page.locator("dialog").text_content())
    [judged] = json.loads(cnrga("check", saved(page), "--json"))["cells_predicted"]
    assert judged["verdict"] == "differs"


def test_an_account_names_the_function_that_it_rests_on(visit, shipped):
    page = visit(shipped[0], "fair/f10/cma-es")
    account = page.locator("dialog h3:text('Why it is not reproduced') + p")
    expect(account).to_contain_text(re.compile("on f10 as\\s+the paper lists it|on Ackley"))


@pytest.mark.parametrize("study", ["as-written", "as-run", "fair"])
def test_every_miss_has_an_account_and_every_opening_link_a_goal(visit, shipped, study):
    page = visit(shipped[0], study)
    expect(page.locator("#meaning strong")).to_have_text(study)
    accounts = page.locator(".misses [data-head=account]").all_text_contents()
    assert accounts and all(map(str.strip, accounts))
    page.get_by_role("link", name="The further functions").click()
    expect(page.locator("#forecasts")).to_be_in_viewport()


@pytest.mark.parametrize("width", [1280, 360])
def test_closing_a_miss_far_down_the_list_keeps_the_place(visit, shipped, width):
    page = visit(shipped[0], "fair", width=width, reload=True)
    link = page.locator(".misses a").nth(70)
    link.evaluate("(link) => link.scrollIntoView({block: 'center'})")
    before = page.evaluate("scrollY")
    link.click()
    page.locator("dialog nav a").last.click()  # The same cell in another study, or in this one.
    page.locator("dialog nav a").nth(1).click()
    page.get_by_role("button", name="Close").click()
    expect(link).to_be_focused()
    assert page.evaluate("scrollY") == pytest.approx(before, abs=1)
    assert page.locator(".misses").evaluate("(list) => list.offsetWidth") <= width


def test_a_function_without_variants_says_why(visit, shipped):
    page = visit(shipped[0], "variants/f31")
    expect(page.locator("#comparison")).to_contain_text("all errors are alike")


def test_another_study_keeps_the_reader_in_the_list_of_misses(visit, shipped):
    page = visit(shipped[0], "as-run/misses")
    for study in ("as-written", "fair", "as-run"):
        page.check(f"#switch [value={study}]")
        expect(page.locator("#misses")).to_have_text(f"All misses of {study}")
        expect(page.locator("#misses")).to_be_in_viewport()
