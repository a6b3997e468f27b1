import cocoex
import numpy as np
import pytest

from cnrga.experiments import bbob


@pytest.mark.parametrize("optimizer", bbob.OPTIMIZERS)
def test_every_optimizer_gets_the_same_budget_and_is_scored_on_its_own_calls(
    optimizer, monkeypatch
):
    values, call = [], bbob.Trial.__call__
    problem = cocoex.Suite("bbob", "instances: 3", "dimensions: 2 function_indices: 24")[0]
    monkeypatch.setattr(
        bbob.Trial, "__call__", lambda trial, x: values.append(problem(x)) or call(trial, x)
    )
    before = np.random.get_state()  # noqa: NPY002
    (row,) = bbob.bbob(7, optimizer, [2], [24], [3], 150)
    errors = np.array(values) - cocoex.BareProblem("bbob", 24, 2, 3).best_value()
    assert row["evaluations"] == problem.evaluations == 300
    assert row["error"] == pytest.approx(errors.min(), rel=1e-5)
    for column, best in [("reached", errors.min()), ("reached_5", errors[:10].min())]:
        assert row[column] == sum(best <= 10 ** (2 - k / 5) for k in range(51))
    assert bbob.bbob(7, optimizer, [2], [24], [3], 150) == [row]
    np.testing.assert_equal(np.random.get_state(), before)  # noqa: NPY002


def test_a_trial_ends_at_the_last_target():
    (row,) = bbob.bbob(7, "cnrga", [2], [1], [101], 1000)
    assert row["reached"] == row["reached_700"] == 51 and row["evaluations"] < 1000
