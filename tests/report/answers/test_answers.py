import re
import shutil
import subprocess
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from cnrga.report.answers import ablation
from cnrga.report.answers.write import REPLIES
from scipy.stats import mannwhitneyu

from cnrga.analysis.ablation import VARIANTS
from cnrga.record.reader import Record
from cnrga.study.config import load


def planted(gain, functions=("f1", "f2", "f3", "f4", "f11", "f12"), runs=20):
    """`gain(reshuffled, one gene, function)` decades off the error."""
    rng = np.random.default_rng(0)
    rows = pd.DataFrame(
        {"study": "ablation", "function": function, "algorithm": name, "run": run}
        | {"dimension": 2 if function in ("f11", "f12") else 40}
        | {"error": 10 ** (rng.normal(0, 0.003) - gain("resh" in name, "gene" in name, function))}
        for function in functions
        for name in VARIANTS
        for run in range(runs)
    )
    return SimpleNamespace(runs=rows, cells=rows)


def usual(r, o, function):
    return np.log10(0.5 if r and not o else 4**o * 5 ** (r and o))


def test_the_open_question_and_where_it_turns():
    def gain(r, o, function):
        return -o if function in ("f11", "f12") else usual(r, o, function)

    assert ablation.reshuffling(planted(gain)).sentences == [
        "On 4 functions of 40 variables, reshuffling alone multiplies cNrGA's error by 2.0, "
        "one-gene-flip alone divides it by 4.0, and the pair divides it by 20.",
        "Once one-gene-flip is there, adding reshuffling divides the error by 5.0.",
        "On f11 and f12 (2 variables) the effect turns: one-gene-flip alone multiplies the error "
        "by 10 and the pair multiplies the error by 10.",
    ]


def test_the_sentences_follow_the_functions_and_the_runs():
    first, second = ablation.ogf(planted(usual, ["f7"])).sentences
    assert first.startswith("On f7 (40 variables), reshuffling alone multiplies")
    assert second.endswith("adding one-gene-flip divides the error by 40.")
    assert ablation.ogf(planted(lambda *_: 0)).sentences[0].count("no clear difference") == 3
    few = ablation.ogf(planted(usual, ["f7"], runs=2))
    assert few.sentences[0] == "With 2 runs on 1 function, nothing can be decided."


def test_every_question_of_the_config_has_an_answer_of_its_own():
    assert REPLIES.keys() == load()["questions"].keys()


@pytest.mark.parametrize("question", REPLIES)
def test_each_answer_is_short(smoke_build, question):
    reply = REPLIES[question](Record(smoke_build))
    assert 2 <= len(reply.sentences) <= 3 and 0 < len(reply.table) <= 14
    assert not re.search(r"\bnan\b|None", " ".join(reply.sentences))
    assert reply.figure.legends and reply.figure.texts[0].get_text().startswith(reply.question[:20])


def test_a_question_of_ones_own_against_scipy_and_in_another_document(ask):
    odd = {"callable": "cnrga.baselines.uniform:UniformSampling", "label": r"odd_1 5% & $\x$ σ"}
    mine = {"studies": {"fair": ["rp-ogf", "odd"]}, "functions": ["f1", "f7"]}
    folder = ask("mine", preset="smoke", runs=8, algorithms={"odd": odd}, questions={"mine": mine})
    traces = pd.read_csv(folder / "traces.csv")
    ends = traces.groupby(["function", "algorithm", "run"])["best"].last()
    table = pd.read_csv(folder / "table.csv").dropna().set_index("function")
    tests = {f: mannwhitneyu(ends[f, "rp-ogf"], ends[f, "odd"]) for f in table.index}
    assert table["median error"]["f1"] == pytest.approx(ends["f1", "odd"].median())
    assert table["A"].to_dict() == {f: test.statistic / 64 for f, test in tests.items()}
    assert table["p"].min() == pytest.approx(2 * min(test.pvalue for test in tests.values()))
    assert "is significantly worse on f1" in (folder / "answer.txt").read_text(encoding="utf-8")
    if shutil.which("pdflatex"):
        document = r"\documentclass{article}\usepackage{booktabs}\begin{document}\input{table}"
        (folder / "other.tex").write_text(document + r"\end{document}")
        command = ["pdflatex", "-interaction=nonstopmode", "other"]
        assert subprocess.run(command, cwd=folder, capture_output=True).returncode == 0


def test_compare_takes_the_records_runs_and_says_what_they_lack(ask):
    folder = ask("compare", compare="de,random", functions="f12", runs=3, reuse=True)
    text = " ".join((folder / "answer.txt").read_text(encoding="utf-8").split())
    assert "With 3 runs, no difference can be significant." in text
    assert "come from the record" in text
    stored = Record.shipped().runs.query("study == 'fair' & function == 'f12' & run < 3")
    traces = pd.read_csv(folder / "traces.csv", converters={"best": float})
    assert len(traces.merge(stored, on=["algorithm", "run", "best"])) >= 6
