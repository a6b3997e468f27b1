"""The `cma` package's evolution strategy, without the costs that a batch of runs has no use for."""

import importlib
import math
import sys
import warnings
from types import ModuleType
from typing import Any

import numpy as np

from cnrga.baselines.step_size import StepSizePath
from cnrga.support.arrays import Floats
from cnrga.support.jit import kernel

GENERATIONS_PER_STOP_TEST = 10


def _import_cma() -> ModuleType:
    """Import it without the optional modules for plots and surrogates, which take over a second."""
    optional = [name for name in ("matplotlib.pyplot", "scipy.stats") if name not in sys.modules]
    modules: dict[str, Any] = sys.modules
    modules.update(dict.fromkeys(optional))  # None there makes an import fail at once.
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Could not import matplotlib")
            return importlib.import_module("cma")
    finally:
        for name in optional:
            del modules[name]


cma = _import_cma()


def options(dimension: int, rng: np.random.Generator) -> dict[str, Any]:
    """Where we leave the package's defaults."""
    return {
        # As in 2007. The last three matter only in extreme dimensions, or for an extreme C.
        "CMA_active": False,
        "CMA_mirrors": 0,
        "AdaptSigma": cma.sigma_adaptation.CMAAdaptSigmaCSA,
        "conditioncov_alleviate": False,
        "randn": lambda *shape: rng.standard_normal(shape),
        "seed": np.nan,  # Leaves NumPy's global generator alone.
        # C changes by about 5% in that many generations at D = 40, and decomposing it is slow.
        "updatecovwait": dimension / 4,
        "verbose": -10,  # Neither writes nor reads a file.
    }


def weights_of_2007(dimension: int) -> list[float]:
    """ln(μ + 1) − ln i for the better half. The package has ln((λ + 1)/2) − ln i."""
    size = 4 + int(3 * math.log(dimension))
    return [max(0.0, math.log((size // 2 + 1) / rank)) for rank in range(1, size + 1)]


def rates_of_2007(dimension: int, parents: float) -> dict[str, float]:
    """Those of Hansen's listings of that time. `parents` is the effective number, μ_eff."""
    rank_mu = min(1, (2 * parents - 1) / ((dimension + 2) ** 2 + parents))
    total = 2 / (dimension + math.sqrt(2)) ** 2 / parents + (1 - 1 / parents) * rank_mu
    return {"cc": 4 / (dimension + 4), "c1": total / parents, "cmu": total * (1 - 1 / parents)}


class Strategy:
    """The package's strategy, with a short `ask` and `tell` in place of its own.

    Its parameters, sampler and stopping criteria do the work. Its own `tell` spends most of its
    time on archives, bounds, integers and injected points, and we have none of those.
    This takes some private parts of the package, whose version is therefore pinned. The tests run
    both side by side and compare every generation.
    """

    def __init__(
        self,
        mean: Floats,
        step: float,
        rng: np.random.Generator,
        widest: float,
        learning: float,
        as_in_2007: bool = False,
    ) -> None:
        """`widest` limits each coordinate's standard deviation; `learning` scales both rates."""
        self.widest, settings = widest, options(len(mean), rng) | {"maxstd": widest}
        if as_in_2007:
            settings["CMA_recombination_weights"] = weights_of_2007(len(mean))
        self.es = es = cma.CMAEvolutionStrategy(mean, step, settings)
        self.weights = np.array(es.sp.weights.positive_weights)
        rates = es.sm.parameters(mueff=es.sp.weights.mueff, lam=es.popsize)
        if as_in_2007:
            rates = rates_of_2007(len(mean), es.sp.weights.mueff)
            es.sp.cc = rates["cc"]
        self.rank_one, self.rank_mu = learning * rates["c1"], learning * rates["cmu"]
        es._stoptolxstagnation.set_params(es.opts["tolxstagnation"])
        self.rates = np.append(self.rank_one, self.rank_mu * self.weights)  # Those of `_steps`.
        self.scaling = es.sigma_vec.scaling * np.ones(len(mean))
        rule, random_length = es.adapt_sigma, cma.utilities.math.Mh.chiN(len(mean))
        self.step_path = StepSizePath(len(mean), float(rule.cs), float(rule.damps), random_length)
        self.samples: Floats = np.empty((0, len(mean)))

    def stopped(self) -> bool:
        """The package's criteria, tested now and then because they are slow."""
        if self.es.countiter % GENERATIONS_PER_STOP_TEST:
            return False
        self.es._updateBDfromSM()
        return bool(self.es.stop())

    def ask(self) -> Floats:
        es = self.es
        self.samples = _around(es.mean, es.sigma, self.scaling, es.sm.sample(es.popsize))
        return self.samples

    def tell(self, values: Floats) -> None:
        """Hansen's update of the mean, the path, the covariance matrix and the step size."""
        es, order = self.es, values.argsort()
        es.countiter += 1
        self._note(values[order].tolist())
        parents = self.samples.take(order[: len(self.weights)], axis=0)
        es.mean_old, es.mean = es.mean, self.weights @ parents
        es._stoptolxstagnation.update(es.mean)

        axes, mu_eff = es.sm.B, es.sp.weights.mueff
        along_axes = axes.T.dot((es.mean - es.mean_old) / self.scaling)
        self.step_path.advance(axes.dot(along_axes / es.sm.D), mu_eff**0.5 / es.sigma)

        gain = es.sp.cc * (2 - es.sp.cc)
        # The path of C stalls while the step size grows fast, and C makes up for the loss.
        pull, kept = (0.0, 1 - gain) if self.step_path.is_long else (math.sqrt(gain * mu_eff), 1.0)
        scale = es.sigma * self.scaling
        steps = _steps(es.pc, es.mean, es.mean_old, parents, scale, 1 - es.sp.cc, pull, kept)
        self.rates[0] = self.rank_one * kept
        _blend(es.sm.C, np.dot(self.rates * steps.T, steps), self.rates)
        es.sm.count_tell += 1
        es.sigma *= self.step_path.factor
        if _may_exceed(es.sm.C, es.sigma, self.widest) and es.stds.max() > self.widest:
            self.scaling = self.scaling * np.minimum(1, self.widest / es.stds)
            es.sigma_vec.scaling = self.scaling

    def _note(self, ranked: list[float]) -> None:
        """Keep the histories that the stopping criteria read."""
        es, fit, size = self.es, self.es.fit, len(ranked)
        if ranked[0] < es.best.f:
            es.best.f, es.best.evals = ranked[0], es.countevals + 1
        es.countevals += size
        median = (ranked[(size - 1) // 2] + ranked[size // 2]) / 2
        fit.fit = fit.fvals = ranked
        fit.hist = [ranked[0], *fit.hist[: int(9 + 30 * es.N / size)]]
        if es.countiter % 5 == 0:
            fit.histbest.insert(0, ranked[0])
            fit.histmedian.insert(0, median)
        if fit.median0 is None:
            fit.median0 = median
        fit.median_min = min(fit.median_min, median)


# On arrays this small, NumPy would spend most of its time on being called.


@kernel
def _around(mean: Floats, sigma: float, scaling: Floats, draws: Floats) -> Floats:
    samples = np.empty(draws.shape)
    for i, j in np.ndindex(draws.shape):
        samples[i, j] = mean[j] + sigma * (scaling[j] * draws[i, j])
    return samples


@kernel
def _steps(
    path: Floats,
    mean: Floats,
    old_mean: Floats,
    parents: Floats,
    scale: Floats,
    decay: float,
    pull: float,
    kept: float,
) -> Floats:
    """Advance the path in place. Returns what C learns from: the path, and each parent's step."""
    steps = np.empty((1 + len(parents), len(mean)))
    for j in range(len(mean)):
        path[j] = decay * path[j] + pull / scale[j] * (mean[j] - old_mean[j])
        steps[0, j] = path[j] / math.sqrt(kept)
        for i in range(len(parents)):
            steps[1 + i, j] = (parents[i, j] - old_mean[j]) / scale[j]
    return steps


@kernel
def _blend(covariance: Floats, learned: Floats, rates: Floats) -> None:
    """In place. What is learned has its rates in it already."""
    decay = 1 - rates.sum()
    for i in range(len(covariance)):
        for j in range(len(covariance)):
            covariance[i, j] = covariance[i, j] * decay + learned[i, j]


@kernel
def _may_exceed(covariance: Floats, sigma: float, widest: float) -> bool:
    """A quick bound on the package's `stds`: no scaling is above 1."""
    largest = 0.0
    for j in range(len(covariance)):
        largest = max(largest, covariance[j, j])
    return sigma * math.sqrt(largest) > widest
