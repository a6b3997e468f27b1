import numpy as np
import pytest

from cnrga.baselines.cmaes import CMAES, into_box
from cnrga.baselines.pycma import cma, options
from cnrga.functions import get_problem
from cnrga.study.loop import spend


def ours_for(problem, **settings):
    start = np.random.default_rng(0).uniform(problem.lower, problem.upper, (1, problem.dimension))
    return CMAES(problem.lower, problem.upper, start, 10_000, np.random.default_rng(1), **settings)


def test_mirroring():
    samples = np.array([-2.25, -0.25, 0, 0.25, 1, 1.25, 2.25, 3.25])
    points = into_box(samples[None], np.zeros(8), np.ones(8), True)
    assert points[0].tolist() == [0.25, 0.25, 0, 0.25, 1, 0.75, 0.25, 0.75]


@pytest.mark.parametrize(("dimension", "size"), [(2, 6), (10, 10), (40, 15)])
def test_population_is_the_papers(dimension, size):
    assert ours_for(get_problem("f1", dimension=dimension)).ask().shape == (size, dimension)


def side_by_side(problem, generations, settings, own_options):
    """Tell both the same values until either stops. Returns their reasons."""
    ours = ours_for(problem, **settings)
    own_options = options(problem.dimension, np.random.default_rng(1)) | own_options
    plain = cma.CMAEvolutionStrategy(ours.strategy.es.mean, ours.strategy.es.sigma, own_options)
    for generation in range(generations):
        points = ours.ask()
        reasons = dict(plain.stop()) if generation % 10 == 0 else {}
        if reasons or not len(points):
            return ({} if len(points) else dict(ours.strategy.es.stop())), reasons
        samples = plain.ask()
        # Late in a run, rounding in the mean is no longer small beside the step size.
        tolerance = 1e-5 * plain.sigma + 1e-13
        np.testing.assert_allclose(ours.strategy.samples, samples, rtol=0, atol=tolerance)
        values = problem(points)
        ours.tell(points, values)
        plain.tell(samples, values.tolist())
    return {}, {}


@pytest.mark.parametrize(
    ("name", "dimension", "settings", "own_options"),
    [
        ("f5", 40, {}, {"maxstd": 1 / 3}),
        ("f4", 40, {"step": 0.33}, {"maxstd": 1 / 3}),  # Runs into the limit.
        ("f1", 10, {"step": 1e-3}, {"maxstd": 1 / 3}),  # The step size grows, and the path stalls.
        ("f15", 10, {"repair": "none", "step": 0.5}, {}),
        ("f15", 10, {"repair": "none", "learning": 0.75}, {"CMA_on": 0.75}),
    ],
)
def test_every_generation_is_the_plain_packages(name, dimension, settings, own_options):
    problem = get_problem(name, dimension=dimension)
    assert side_by_side(problem, 120, settings, own_options) == ({}, {})


@pytest.mark.parametrize(("name", "dimension"), [("f14", 2), ("f7", 10), ("f6", 3)])
def test_it_stops_when_and_why_the_plain_package_stops(name, dimension):
    problem = get_problem(name, dimension=dimension, rng=0)
    ours, plain = side_by_side(problem, 2000, {}, {"maxstd": 1 / 3})
    assert ours == plain != {}


def test_spread_is_limited_as_under_the_packages_own_bounds():
    bounded = cma.CMAEvolutionStrategy([0.5] * 10, 0.3, {"bounds": [0, 1], "verbose": -10})
    ours, noise = ours_for(get_problem("f1", dimension=10)), np.random.default_rng(0)
    widest = 0
    for _ in range(100):
        ours.tell(ours.ask(), noise.random(10))
        widest = max(widest, ours.strategy.es.stds.max())
    assert widest == pytest.approx(np.max(bounded.opts["maxstd"]), rel=1e-3)


def test_it_solves_a_rotated_ellipsoid_and_leaves_no_trace(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    problem, state = get_problem("f15", "listed", 5), np.random.get_state()  # noqa: NPY002
    values = spend(ours_for(problem), problem, 10_000)
    assert values.min() < 1e-9
    assert len(values) < 10_000
    np.testing.assert_equal(np.random.get_state(), state)  # noqa: NPY002
    assert not any(tmp_path.iterdir())
    assert capsys.readouterr() == ("", "")


def test_the_rates_of_2007_by_hand():
    def strategy(dimension):
        start, rng = np.full((1, dimension), 0.5), np.random.default_rng(0)
        return CMAES(0 * start[0], 2 * start[0], start, 9, rng, rates="hansen-2007").strategy

    logs = np.log([4, 2, 4 / 3])
    assert strategy(2).weights == pytest.approx(logs / logs.sum())
    # At D = 40, μ_eff = 4.541 and c_cov = 0.000257 + 0.003563, of which c₁ is a share of 1/μ_eff.
    large = strategy(40)
    found = large.rank_one, large.rank_mu, large.es.sp.cc
    assert found == pytest.approx((0.000841, 0.002979, 1 / 11), rel=1e-3)
