import json
import shutil
from collections import Counter

import pytest

from cnrga.analysis.findings import Findings
from cnrga.check.command import check
from cnrga.check.runs_file import findings_of
from cnrga.record.layout import PLACE
from cnrga.record.reader import Record


def strict(**options):
    return json.loads(check(as_json=True, **options), parse_constant=pytest.fail)


@pytest.fixture
def file_of(tmp_path):
    def write(rows, header="function,algorithm,best"):
        path = tmp_path / "runs.csv"
        path.write_text("\n".join([header, *rows]))
        return path

    return write


# cNrGA on f8 is printed as 3.468 with a deviation of 2.122.
@pytest.mark.parametrize(
    ("values", "verdict"),
    [
        ([3.4, 3.5] * 15, "matches"),
        ([3.5], "close"),
        ([6.0] * 30, "close"),
        ([0.0] * 29 + [300.0], "inconclusive"),
        ([0.1] * 30, "differs"),
        ([1e308] * 30, "differs"),
        ([1e200, 1.01e200] * 15, "differs"),
    ],
)
def test_each_verdict_on_a_file(file_of, values, verdict):
    (cell,) = strict(runs=file_of(f"F8,cNrGA,{value}" for value in values))["cells"]
    assert (cell["function"], cell["algorithm"], cell["verdict"]) == ("f8", "cnrga", verdict)


def test_the_study_chooses_the_suite(file_of):
    path = file_of(["f9,rp-ogf,-18324.08"] * 30)
    assert strict(runs=path)["cells"][0]["verdict"] == "matches"
    with pytest.raises(ValueError, match=r"line 2: best .* is too low, but f9 is"):
        strict(runs=path, study="as-written")
    assert strict(runs=file_of(["f9,rp-ogf,-16000"]), study="as-written")["cells"][0]["impossible"]


def test_what_is_not_judged_is_said(file_of):
    rows = ["fair,f2,cnrga,1", "fair,f2,de,1", "ablation,f1,incremental-gene-always,1"]
    path = file_of(rows, "study,function,algorithm,best")
    found = strict(runs=path)
    assert (len(found["cells"]), len(found["cells_2011"])) == (0, 1)
    assert {claim["outcome"] for claim in found["claims"]} == {"not judged"}
    text = check(runs=path)
    assert "study ablation" in text
    assert "cnrga on f2" in text
    assert "No claim can be judged" in text
    with pytest.raises(ValueError, match="no runs of as-run, only of fair, ablation"):
        check(runs=path, study="as-run")


def test_a_file_without_any_printed_cell(file_of):
    assert "random on f1" in check(runs=file_of(["f1,random,3"]))


@pytest.fixture
def its_runs(smoke_build, file_of):
    """The results of the smoke build, without what was added to the paper's."""
    runs = Record(smoke_build).table("runs")
    runs = runs.query("algorithm != 'hill' and function != 'bent-cigar'")
    columns = ["study", "function", "algorithm", "reported"]
    rows = (",".join(map(str, row)) for row in runs[columns].itertuples(index=False))
    return file_of(rows, "study,function,algorithm,best")


def test_the_json_of_a_record(smoke_build, its_runs):
    found, studies = strict(record=smoke_build), ("as-written", "fair", "as-run")
    assert Counter(cell["study"] for cell in found["cells"]) == dict.fromkeys(studies, 86)
    assert Counter(cell["study"] for cell in found["cells_2011"]) == dict.fromkeys(studies, 35)
    assert [claim["number"] for claim in found["claims"]] == [1, 2, 3, 4, 5] * 3 + [6, 7, 8, 9]
    assert strict(runs=its_runs)["cells"] == found["cells"]
    assert list(found["by_chance"]) == list(studies)
    for study, chance in found["by_chance"].items():
        assert list(chance) == ["mean", "best", "random", "p"]
        assert chance["mean"] <= chance["best"]
        counts = found["counts"][study]
        assert counts["fitted"]["reproduced"] + counts["held_out"]["reproduced"] == sum(
            cell["reproduced"] for cell in found["cells"] if cell["study"] == study
        )


def test_one_algorithm_has_no_count_by_chance(file_of):
    path = file_of(["f8,cnrga,3.5"])
    assert strict(runs=path)["by_chance"] == {
        "as-run": dict.fromkeys(["mean", "best", "random", "p"])
    }
    assert "1 of 1 (?)" in check(runs=path)


def test_the_summary_fits_a_screen(smoke_build, its_runs):
    for text in (check(record=smoke_build), check(runs=its_runs)):
        assert len(text.splitlines()) <= 24
        assert max(map(len, text.splitlines())) <= 80


def test_detail_on_request(smoke_build):
    cells = strict(record=smoke_build, algorithm="CMA-ES", function="F9")["cells"]
    assert [(cell["function"], cell["algorithm"]) for cell in cells] == [("f9", "cma-es")] * 3
    assert "Both mechanisms contribute" in check(record=smoke_build, study="ablation")
    assert check(record=smoke_build, study="fair", function="f9").count("\nfair   f9") == 7


def test_a_changed_record_is_refused(smoke_build, tmp_path):
    for file in [*smoke_build.glob("*.csv"), smoke_build / "provenance.json"]:
        shutil.copy(file, tmp_path)
    runs = tmp_path / "runs.csv"
    runs.write_text("".join(runs.read_text().splitlines(keepends=True)[:-1]))
    with pytest.raises(ValueError, match=r"runs\.csv does not match its checksum"):
        check(record=tmp_path)


def test_one_number_gets_its_verdict_and_the_reason(file_of):
    text = check(runs=file_of(["f8,cnrga,6.0"] * 30), algorithm="cnrga", function="f8")
    assert " ".join(text.split()) == (
        "cNrGA on f8: the paper has a mean of 3.468 ± 2.122. as-run: 6.000000, close "
        "From 30 runs with the authors' own functions. The error is 1.7 times "
        "the published one, which is within a factor of two. Sampling error cannot explain the "
        "gap. Note: assumed: the authors suite, and 40 variables with 40,000 evaluations."
    )


def test_one_claim_has_the_outcomes_of_the_whole_check(smoke_build):
    claims = [claim for claim in strict(record=smoke_build)["claims"] if claim["number"] == 5]
    text = check(record=smoke_build, claim=5)
    assert all(f"\n{claim['study']}: {claim['outcome']}\n" in text for claim in claims)
    assert text.count("Claim") == 1 and len(claims) == 3


def test_a_users_mistakes(tmp_path):
    for options, message in [
        ({"runs": tmp_path / "none.csv"}, "cannot be read"),
        ({"runs": tmp_path}, "--record"),
        ({"record": tmp_path}, "no record"),
        ({"runs": tmp_path, "record": tmp_path}, "not both"),
        ({"study": "unfair"}, "as-written, fair, as-run"),
        ({"algorithm": "ga"}, "rp-ogf"),
        ({"function": "f0"}, "f1, f2"),
        ({"claim": 10}, "from 1 to 9"),
    ]:
        with pytest.raises(ValueError, match=message):
            check(**options)


@pytest.mark.parametrize("count", [5, 10, 30, 100])
def test_every_cell_of_the_record_is_judged_as_a_plain_file(tmp_path, count):
    findings = Findings(Record.shipped())
    runs = findings.record.runs.query("run < @count").merge(findings.cells[PLACE])
    runs.assign(best=runs["reported"])[[*PLACE, "best"]].to_csv(tmp_path / "a.csv", index=False)
    judged = findings_of(tmp_path / "a.csv", None).cells.set_index(PLACE).sort_index()
    ours = findings.cells.set_index(PLACE).sort_index()
    assert judged.index.equals(ours.index) and set(judged["runs"]) == {count}
    assert count < 100 or judged["verdict"].equals(ours["verdict"])


@pytest.mark.parametrize(
    ("settings", "cause"),
    [({"population": 5}, "population 5, and not 100"), ({"crossover_rate": 0.1}, "rate 0.1, and")],
)
def test_other_settings_get_no_verdict_in_a_build_or_its_file(build, tmp_path, settings, cause):
    options = {"preset": "quick", "runs": 2, "algorithms": {"de": {"settings": settings}}}
    build(tmp_path, study=["de", "dpso"], functions="f8", **options)
    by_record, by_file = (
        strict(record=tmp_path, html=tmp_path / "a.html"),
        strict(runs=tmp_path / "runs.csv"),
    )
    assert [cell["algorithm"] for cell in by_record["cells"]] == ["dpso"]
    assert by_file["cells"] == by_record["cells"]
    assert cause in " ".join(by_record["notes"]) and "departure" in " ".join(by_file["notes"])
