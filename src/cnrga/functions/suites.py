"""The two suites of 19: the functions that the paper lists, and those in its authors' code."""

from dataclasses import replace
from functools import partial

import numpy as np

from cnrga.functions import formulas as f
from cnrga.functions.problem import Definition, Formula, PerGene, centred, plain
from cnrga.functions.transforms import Component, Hybrid, Noisy, Rotated, conditioned_matrix
from cnrga.support.arrays import Floats

AUTHORS_PI = 3.14159265
INSTANCE_SEED = 2005


def _planar(
    title: str, formula: Formula, lower: PerGene, upper: PerGene, optimum: float, at: PerGene
) -> Definition:
    return Definition(title, plain(formula), lower, upper, optimum, at, only_dimension=2)


def _rotated(
    title: str, formula: Formula, reach: float, number: int, condition: float, jitter: float = 0
) -> Definition:
    """Our instance of CEC 2005's function `number`, whose own data skip D = 40."""

    def build(dimension: int, noise: np.random.Generator) -> Formula:
        rng = np.random.default_rng([INSTANCE_SEED, number, dimension])
        shift = rng.uniform(-0.8 * reach, 0.8 * reach, dimension)
        return Rotated(formula, shift, partial(matrix, dimension, rng))

    def matrix(dimension: int, rng: np.random.Generator) -> Floats:
        exact = conditioned_matrix(dimension, condition, rng)
        return exact * (1 + jitter * np.abs(rng.standard_normal(exact.shape)))

    return Definition(title, build, -reach, reach)


def cec_hybrid(shifts: Floats) -> Hybrid:
    """CEC 2005's F15 without its bias, for ten shifts."""
    kinds: list[tuple[Formula, float]] = [
        (f.rastrigin, 1),
        (f.weierstrass, 1 / 10),
        (f.griewank, 60 / 5),
        (f.ackley, 32 / 5),
        (f.sphere, 100 / 5),
    ]
    components = [
        Component(*kinds[c // 2], origin=shift, centre=shift, reach=5, bias=100 * c)
        for c, shift in enumerate(shifts)
    ]
    return Hybrid(components, height=2000)


def _listed_hybrid(dimension: int, noise: np.random.Generator) -> Hybrid:
    rng = np.random.default_rng([INSTANCE_SEED, 15, dimension])
    return cec_hybrid(rng.uniform(-4, 4, (10, dimension)))


def _authors_hybrid(dimension: int, noise: np.random.Generator) -> Hybrid:
    # With an exact π the Weierstrass part would have size 0: the truncation sets the whole scale.
    kinds: list[tuple[Formula, float]] = [
        (partial(f.rastrigin, pi=AUTHORS_PI), 1),
        (partial(f.weierstrass, pi=AUTHORS_PI), 10),
        (f.griewank, 12),
        (partial(f.ackley, pi=AUTHORS_PI, divisor=30), 6.4),
        (f.sphere, 20),
    ]
    half = np.full(dimension, 0.5)
    components = [
        Component(*kind, origin=-c * half, centre=c * half, reach=5 + c / 2, bias=100 + 400 * c)
        for c, kind in enumerate(kinds)
    ]
    return Hybrid(components, height=4000)


def _rippled_schwefel(x: Floats) -> Floats:
    return f.schwefel_2_26(x) * f.ripple(x)


def _rippled_ackley(x: Floats) -> Floats:
    return f.ackley(x, AUTHORS_PI) * f.ripple(x)


def _authors_weierstrass(x: Floats) -> Floats:
    values: Floats = f.weierstrass_series(x, AUTHORS_PI) + 2 * x.shape[1]
    return values


LISTED = {
    "f1": centred("sphere", f.sphere, 100),
    "f2": centred("Schwefel 2.22", f.schwefel_2_22, 10),
    "f3": centred("Schwefel 1.2", f.schwefel_1_2, 100),
    "f4": centred("Schwefel 2.21", f.schwefel_2_21, 100),
    "f5": replace(centred("Rosenbrock", f.rosenbrock, 30, minimiser=1), least_dimension=2),
    "f6": Definition("noisy quartic", lambda _, noise: Noisy(f.quartic, 1, noise), -1.28, 1.28),
    "f7": centred("Rastrigin", f.rastrigin, 5.12),
    "f8": centred("Griewank", f.griewank, 600),
    "f9": replace(
        centred("Schwefel 2.26", f.schwefel_2_26, 500, minimiser=420.968746),
        optimum_per_gene=-418.9828872724338,
    ),
    "f10": centred("Ackley", f.ackley, 32),
    "f11": _planar("foxholes", f.foxholes, -65.536, 65.536, 0.99800383779445, at=-31.97834),
    "f12": _planar(
        "six-hump camel", f.six_hump_camel, -5, 5, -1.0316284534898774, at=(0.089842, -0.7126564)
    ),
    "f13": _planar("Branin", f.branin, (-5, 0), (10, 15), 10 / (8 * np.pi), at=(np.pi, 2.275)),
    "f14": _planar("Goldstein-Price", f.goldstein_price, -2, 2, 3, at=(0, -1)),
    "f15": _rotated("rotated elliptic", f.elliptic, 100, number=3, condition=1),
    "f16": _rotated("rotated Griewank", f.griewank, 600, number=7, condition=3, jitter=0.3),
    "f17": _rotated("rotated Rastrigin", f.rastrigin, 5, number=10, condition=2),
    "f18": _rotated("rotated Weierstrass", f.weierstrass, 0.5, number=11, condition=5),
    "f19": Definition("hybrid of ten", _listed_hybrid, -5, 5),
}

# f7 is shared: the truncated π moves its values by a few millionths, and not its optimum.
AUTHORS = LISTED | {
    "f1": replace(LISTED["f1"], lower=-10, upper=10),
    "f5": replace(LISTED["f5"], lower=-29, upper=31),
    "f6": replace(LISTED["f6"], build=lambda dimension, noise: Noisy(f.quartic, dimension, noise)),
    "f9": replace(
        centred("rippled Schwefel 2.26", _rippled_schwefel, 500, minimiser=417.87286),
        optimum_per_gene=-459.5354682719109,
    ),
    "f10": centred("rippled Ackley", _rippled_ackley, 32),
    "f11": _planar(
        "foxholes",
        partial(f.foxholes, columns=(*f.FOXHOLE_GRID, -32)),
        lower=-98,
        upper=34,
        optimum=0.9980037770617115,
        at=(-31.97834, -31.97565),
    ),
    "f12": replace(LISTED["f12"], lower=(-4.91017, -5.7126), upper=(5.08983, 4.2874)),
    "f13": _planar(
        "Branin",
        partial(f.branin, pi=AUTHORS_PI, curvature=5),
        lower=(-8.142, -12.275),
        upper=(6.858, 2.725),
        optimum=10 / (8 * AUTHORS_PI),
        at=(np.pi, 2.25),
    ),
    "f15": centred("elliptic", f.elliptic, 100),
    # All 21 cosines are −1 just beside the origin, where the series is 2⁻²⁰ short of −2.
    "f16": replace(
        centred("Weierstrass", _authors_weierstrass, 0.5, minimiser=np.pi / AUTHORS_PI / 2 - 0.5),
        optimum_per_gene=2**-20,
    ),
    "f17": Definition("hybrid of five", _authors_hybrid, -5, 5, optimum=100),
    "f18": centred("Levy", partial(f.levy, pi=AUTHORS_PI), 10, minimiser=1),
    "f19": Definition("Zakharov", plain(f.zakharov), -5, 10),
}
