import pkgutil
import re
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from cnrga.analysis.ablation import VARIANTS
from cnrga.record.reader import Record
from cnrga.report.topics import ANSWERS, ablation
from cnrga.study.config import load


def planted(gain, functions=("f1", "f2", "f3", "f4", "f11", "f12"), runs=20):
    """`gain(reshuffled, one gene, function)` decades off the error."""
    rng = np.random.default_rng(0)
    rows = pd.DataFrame(
        {"study": "ablation", "function": function, "algorithm": name, "run": run}
        | {"dimension": 2 if function in ("f11", "f12") else 40, "suite": "authors"}
        | {"error": 10 ** (rng.normal(0, 0.003) - gain("resh" in name, "gene" in name, function))}
        for function in functions
        for name in VARIANTS
        for run in range(runs)
    )
    return SimpleNamespace(runs=rows, cells=rows, config={})


def usual(r, o, function):
    return np.log10(0.5 if r and not o else 4**o * 5 ** (r and o))


def test_the_open_question_is_answered_for_each_size_and_one_way_round():
    def gain(r, o, function):
        return -o if function in ("f11", "f12") else usual(r, o, function)

    answer = ablation.reshuffling(planted(gain))
    assert answer.conclusion == (
        "On 4 functions of 40 variables, reshuffling alone does harm (gain 0.50), and on top of "
        "one-gene-flip it helps (gain 5.0)"
    )
    [plane] = ablation.ogf(planted(gain)).sentences
    assert plane.startswith(
        "On f11 and f12 (2 variables), one-gene-flip alone does harm (gain 0.10"
    )
    assert answer.table["gain"][:4].tolist() == pytest.approx([0.5, 4, 20, 5], rel=0.01)


def test_no_sentence_claims_an_effect_that_the_runs_lack():
    nothing = ablation.ogf(planted(lambda *_: 0, ["f1", "f2", "f3"]))
    assert nothing.conclusion.count("has no clear effect") == 2
    mixed = ablation.ogf(planted(lambda r, o, f: o * (-1 if f == "f1" else 1), ["f1", "f2", "f3"]))
    assert "is better on 2 and worse on 1 of 3 (mean gain 2.2, not significant)" in mixed.conclusion
    few = ablation.ogf(planted(usual, ["f7"], runs=2))
    assert few.conclusion == "With 2 runs on 1 function, nothing can be decided"


def test_every_question_of_the_config_has_an_answer_of_its_own():
    assert ANSWERS.keys() - {"verdicts", "ranking"} == load()["questions"].keys()


@pytest.mark.parametrize("question", [name for name in ANSWERS if name != "bbob"])
def test_each_answer_is_short(smoke_build, question):
    answer = pkgutil.resolve_name(f"cnrga.report.topics.{ANSWERS[question]}")(Record(smoke_build))
    assert len(answer.sentences) <= 4 and 0 < len(answer.table) <= 14
    assert not re.search(r"\bnan\b|None|\?", " ".join([answer.conclusion, *answer.sentences]))


def test_the_answer_on_bbob_has_the_shares_of_the_rows(ask):
    few = {"bbob": {"each": {"optimizer": ["cnrga-polish", "de"]}}}
    folder = ask("bbob", preset="smoke", experiments=few)
    rows = pd.read_csv(folder.parents[1] / "questions/bbob/bbob.csv").query("dimension == 5")
    shares = 100 * (rows["reached"] / rows["targets"]).groupby(rows["optimizer"]).mean()
    assert pd.read_csv(folder / "table.csv")["all"].tolist() == pytest.approx(sorted(shares)[::-1])
    assert f"minimize reaches {shares['cnrga-polish']:.0f}%" in (folder / "answer.txt").read_text()
