import re
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from cnrga.questions import QUESTIONS
from cnrga.questions.variants import VARIANTS
from cnrga.report.topics.answers import answer_to


def planted(gain, functions=("f1", "f2", "f3", "f4", "f11", "f12"), runs=20, config=()):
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
    rows["reported"] = rows["error"]
    return SimpleNamespace(
        runs=rows, cells=rows, config=dict(config), sizes_of=lambda study: [study]
    )


def ogf(record):
    return answer_to(record, "ablation_ogf")


def usual(r, o, function):
    return np.log10(0.5 if r and not o else 4**o * 5 ** (r and o))


def test_the_open_question_is_answered_for_each_size_and_one_way_round():
    def gain(r, o, function):
        return -o if function in ("f11", "f12") else usual(r, o, function)

    answer = answer_to(planted(gain), "ablation_reshuffling")
    assert answer.conclusion == (
        "On 4 functions of 40 variables, re-partitioning alone multiplies the error by 2.0, and on "
        "top of one-gene-flip it divides the error by 5.0"
    )
    plane, caveat = ogf(planted(gain)).sentences
    assert "depend on the budget" in caveat and caveat in answer.sentences
    assert plane.startswith(
        "On f11 and f12 (2 variables), one-gene-flip alone multiplies the error by 10"
    )
    assert answer.table["gain"][:4].tolist() == pytest.approx([0.5, 4, 20, 5], rel=0.01)


def test_no_sentence_claims_an_effect_that_the_runs_lack():
    nothing = ogf(planted(lambda *_: 0, ["f1", "f2", "f3"]))
    assert nothing.conclusion.count("has no significant effect") == 2
    mixed = ogf(planted(lambda r, o, f: o * (-1 if f == "f1" else 1), ["f1", "f2", "f3"]))
    assert (
        "is better on 2 and worse on 1 of 3 (mean error ratio 2.2, not significant)"
        in mixed.conclusion
    )
    few = ogf(planted(usual, ["f7"], runs=2))
    assert few.conclusion == "With 2 runs on 1 function, nothing can be decided"


@pytest.mark.parametrize("question", QUESTIONS)
def test_each_answer_is_short(everything, question):
    answer = answer_to(everything, question)
    assert len(answer.sentences) <= 4 and 0 < len(answer.table) <= 14 and len(answer.details)
    assert not re.search(r"\bnan\b|None|\?", " ".join([answer.conclusion, *answer.sentences]))


def test_the_answer_on_bbob_has_the_shares_of_the_runs(ask):
    few = {"bbob": {"algorithms": ["bbob.minimize", "bbob.de"]}}
    folder = ask("bbob", preset="smoke", studies=few, dimension=3)
    runs = pd.read_csv(folder.parents[1] / "questions/bbob/side_runs.csv")
    reached = runs["best"].map(lambda best: sum(best <= 10 ** (2 - k / 5) for k in range(51)))
    shares = 100 * reached.groupby(runs["algorithm"]).mean() / 51
    assert pd.read_csv(folder / "table.csv")["all"].tolist() == pytest.approx(sorted(shares)[::-1])
    assert f"minimize reaches {shares['bbob.minimize']:.0f}%" in (folder / "answer.txt").read_text()


@pytest.mark.parametrize("question", ["ablation_order", "ablation_scale", "ablation_archive"])
def test_an_ablation_answers_on_a_users_function_at_the_chosen_size(ask, question):
    own = {"callable": "math:fsum", "dimension": 5, "lower": 0, "upper": 1, "optimum": 0}
    options = {"functions": "sum,f7", "dimension": 5, "budget": 1500, "runs": 2}
    text = (ask(question, problems={"sum": own}, **options) / "answer.txt").read_text()
    assert "sum with 5 variables and 1,500 evaluations" in " ".join(text.split())


def test_each_dimension_gets_its_own_gains(ask):
    folder = ask("ablation_ogf", functions="f1", dimension="3,6", budget=600, runs=4)
    runs = pd.read_csv(folder.parents[1] / "questions/ablation_ogf/runs.csv")
    logs = np.log(runs["best"]).groupby([runs["algorithm"], runs["study"]]).mean()
    gains = np.exp(logs["incremental-box-revisit"] - logs["incremental-gene-revisit"])
    table = pd.read_csv(folder / "table.csv").query("change == 'one-gene-flip alone'")
    assert table["on"].tolist() == ["f1 (3 variables)", "f1 (6 variables)"]
    assert table["gain"].tolist() == pytest.approx(gains.tolist())


def test_a_few_chosen_functions_are_judged_over_their_runs():
    def gain(r, o, function):
        return r * o * {"f1": 4, "f7": 1}[function]

    sample, chosen = (
        ogf(planted(gain, ("f1", "f7"), config=config)).table.set_index("change")["effect"]
        for config in ({}, {"functions": ["f1", "f7"]})
    )
    assert "helps" not in set(sample) and "helps" in set(chosen)
