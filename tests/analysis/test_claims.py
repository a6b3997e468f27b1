import pandas as pd
import pytest

from cnrga.analysis.claims import Balance, Claim, gains, pruning_pays, study_claims
from cnrga.published.results import FUNCTIONS

OPTIMA = dict.fromkeys(FUNCTIONS, 0.0)
# Places that agree with the paper's counts.
PROPOSED = [1] * 7 + [2] * 3 + [3] * 6 + [4] * 3
CMA_ES = [3, 4, 4, 5, 6, 6, 7] + [1] * 10 + [5] * 2


def runs_ranked(proposed=PROPOSED, cma_es=CMA_ES, step=200.0, spread=0.001):
    """Runs whose error is step ** rank. The others take turns; cNrGA is behind where it can be."""
    rows = []
    for turn, (function, ours, theirs) in enumerate(zip(FUNCTIONS, proposed, cma_es, strict=True)):
        free = [rank for rank in range(1, 8) if rank not in (ours, theirs)]
        behind = [rank for rank in free if rank > ours] or free
        free.remove(original := behind[0 if turn % 2 else -1])
        rest = free[turn % 4 :] + free[: turn % 4]
        names = ("rp-ogf", "cma-es", "cnrga", "de", "ode", "dpso", "sepso")
        for name, rank in zip(names, [ours, theirs, original, *rest], strict=True):
            rows += [(function, name, step**rank * (1 + spread * k)) for k in (-1, 0, 1)]
    return pd.DataFrame(rows, columns=["function", "algorithm", "best"])


def claim(number, runs):
    found = study_claims(runs, OPTIMA)[number - 1]
    return found.outcome, found.deciding_figure


def with_original(runs, factor, functions):
    """On those functions, cNrGA's results become `factor` times those of cNrGA/RP/OGF."""
    runs, chosen = runs.copy(), runs["function"].isin(functions)
    ours = runs.loc[chosen & (runs["algorithm"] == "rp-ogf"), "best"].to_numpy()
    runs.loc[chosen & (runs["algorithm"] == "cnrga"), "best"] = factor * ours
    return runs


def test_all_five_hold_on_runs_like_the_papers_whatever_else_is_added():
    runs = runs_ranked()
    added = runs[runs["algorithm"] == "de"].assign(algorithm="mine", best=0.0)
    claims = study_claims(pd.concat([runs, added]), OPTIMA, "fair")
    assert [(each.study, each.outcome) for each in claims] == [("fair", "holds")] * 5
    assert claims[4].parts[1].figure == "mean rank 2.263"


def test_claim_1_allows_two_losses_and_needs_confidence():
    assert claim(1, with_original(runs_ranked(), 0.5, FUNCTIONS[:2]))[0] == "holds"
    assert claim(1, with_original(runs_ranked(), 0.5, FUNCTIONS[:3])) == ("fails", "better on 16")
    assert claim(1, runs_ranked(spread=0.9)) == ("holds in part", "at 99.95% on 0")


def test_what_holds_only_by_the_allowance_says_so():
    exact = study_claims(runs_ranked(), OPTIMA)
    assert not any(part.by_allowance for each in exact[1:] for part in each.parts)
    for losses, excused in {0: False, 1: True, 2: True, 3: False}.items():
        found = study_claims(with_original(runs_ranked(), 0.5, FUNCTIONS[:losses]), OPTIMA)[0]
        assert found.parts[0].by_allowance == excused
    assert found.outcome == "fails" and not found.by_allowance
    nearly = study_claims(runs_ranked([2, *PROPOSED[1:]]), OPTIMA)
    assert [(each.outcome, each.by_allowance) for each in nearly[2::2]] == [("holds", True)] * 2


def test_claim_2_needs_a_factor_of_100_and_the_two_examples():
    short = with_original(runs_ranked(), 99.9, ["f1"])
    assert claim(2, short) == ("holds in part", "factor 99 on f1")
    assert claim(2, with_original(short, 99.9, FUNCTIONS)) == ("fails", "factor 100 on 0")


def test_a_gain_is_a_ratio_of_errors():
    cells = pd.DataFrame({"function": "f9", "algorithm": ["rp-ogf", "cnrga"], "mean": [-9, -4]})
    assert gains(cells, {"f9": -10})["f9"] == 6


def test_claim_3():
    assert claim(3, runs_ranked([*PROPOSED[:-1], 6])) == ("holds in part", "worst rank 6")
    assert claim(3, runs_ranked([1] * 4 + [2] * 15)) == ("fails", "first on 4")


def test_claim_4():
    steadier = runs_ranked(cma_es=[2] * 7 + CMA_ES[7:])
    assert claim(4, steadier) == ("holds in part", "in the top three on 17")
    assert claim(4, runs_ranked(cma_es=[5] * 19)) == ("fails", "first on 0")


def test_claim_5():
    assert claim(5, runs_ranked([1] * 19, [2] * 19)) == ("holds in part", "mean rank 1.000")
    assert claim(5, runs_ranked([2] * 19, [1] * 19)) == ("fails", "2.00, CMA-ES 1.00")
    assert claim(5, runs_ranked(cma_es=[5] * 19)) == ("holds in part", "ranks 1-4, CMA-ES 5-5")


@pytest.mark.parametrize(
    ("keep", "judged"),
    [
        ("algorithm != 'de'", [1, 2]),
        ("function != 'f7'", []),
        ("index % 3 == 0", [2, 3, 4, 5]),
        ("best < 0", []),
    ],
)
def test_a_claim_without_its_data_says_what_it_needs(keep, judged):
    for each in study_claims(runs_ranked().query(keep), OPTIMA):
        assert (each.outcome != "not judged") == (each.number in judged)
        assert each.deciding_figure.startswith("needs") == (each.number not in judged)


@pytest.mark.parametrize(
    ("nodes", "seconds", "outcome", "figure"),
    [
        (500, 0.001, "holds", "500 nodes against 1,999 at 1,000 points"),
        (500, 0.003, "holds in part", "3 ms against 2 at 1,000 points"),
        (1999, 0.001, "fails", "1,999 nodes against 1,999 at 1,000 points"),
    ],
)
def test_claim_7(nodes, seconds, outcome, figure):
    table = pd.DataFrame({"method": ["full", "a1"] * 2, "archive": [10, 10, 1000, 1000]})
    cost = table.assign(nodes=[19, 19, 1999, nodes])
    found = Claim(7, pruning_pays(cost, table.assign(seconds=[1, 1, 0.002, seconds])))
    assert (found.outcome, found.deciding_figure) == (outcome, figure)


def test_a_claim_that_fails_with_the_stated_settings_counts_as_failing():
    behind = runs_ranked([7] * 19, [1] * 19)
    fifth = [study_claims(behind, OPTIMA, study)[4] for study in ("as-written", "fair")]
    fitted = study_claims(runs_ranked(), OPTIMA, "as-run")[4]
    assert fitted.outcome == "holds"
    assert Balance.of([*fifth, fitted]) == (0, 1, 0, 8)
