"""The suite `further`: f20 to f34 of Chow and Yuen (2011), as the authors' C code has them.

No reading and no step of ours was designed on these functions, so they can test both.
"""

import math
from dataclasses import replace

import numpy as np

from cnrga.functions.elementary import cos, cos_pi, exp, log, product, sin, total, total_of_squares
from cnrga.functions.formulas import positions, sphere
from cnrga.functions.problem import Definition, centred, plain
from cnrga.functions.suites import AUTHORS_PI as PI
from cnrga.support.arrays import Floats
from cnrga.support.jit import kernel

DIMENSION = 40  # Several optima are known only by computation, which was done for this one.
ODD_SQUARE_CENTRE = (1, 1.3, 0.8, -0.4, -1.3, 1.6, -2, -6, 0.5, 1.4)


def alpine(x: Floats) -> Floats:
    return total(np.abs(x * sin(x) + 0.1 * x))


def pathological(x: Floats) -> Floats:
    a, b = x[:, :-1], x[:, 1:]
    waves = sin(np.sqrt(100 * a**2 + b**2)) ** 2
    return total(0.5 + (waves - 0.5) / (1 + 0.001 * ((a - b) ** 2) ** 2))


def cosine_wave(x: Floats) -> Floats:
    a, b = x[:, :-1], x[:, 1:]
    q = a**2 + b**2 + 0.5 * a * b
    return -total(exp(-q / 8) * cos(np.sqrt(q), 4))


def cosine_mixture(x: Floats) -> Floats:
    return sphere(x) + 0.2 * total_of_squares(sin(x, 2.5 * PI))


def michalewicz(x: Floats) -> Floats:
    fourth_power = (sin(positions(x) * x**2, 1 / PI) ** 2) ** 2
    return -total(sin(x) * (fourth_power**2) ** 2 * fourth_power)


def epistatic_michalewicz(x: Floats) -> Floats:
    a, b, cosine, sine = x[:, :-1], x[:, 1:], math.cos(PI / 6), math.sin(PI / 6)
    turned = np.where(positions(a) % 2, a * cosine - b * sine, a * sine + b * cosine)
    return michalewicz(np.column_stack([turned, x[:, -1]]))


def levy_montalvo(x: Floats) -> Floats:
    """The authors' code has no sine in the two brackets."""
    middle = total((x[:, :-1] - 1) ** 2 * (1 + (3 * PI * x[:, 1:]) ** 2))
    last = (x[:, -1] - 1) ** 2 * (1 + (2 * PI * x[:, -1]) ** 2)
    return sin(x[:, 0], 3 * PI) ** 2 + middle + last


def neumaier(x: Floats) -> Floats:
    return sphere(x - 1) - total(x[:, :-1] * x[:, 1:])


def odd_square(x: Floats) -> Floats:
    offsets = x - np.resize(ODD_SQUARE_CENTRE, x.shape[1])
    n, widest = np.sqrt(sphere(offsets)), math.sqrt(x.shape[1]) * np.abs(offsets).max(axis=1)
    values: Floats = -(1 + 0.2 * n / (widest + 0.1)) * cos(widest, PI) * exp(-widest / (2 * PI))
    return values


def paviani(x: Floats) -> Floats:
    """Infinite on the faces of the box and outside it."""
    inside = (x > 2) & (x < 10)
    x = np.where(inside, x, 3)
    values = sphere(log(x - 2)) + sphere(log(10 - x)) - exp(0.2 * log(product(x)))
    return np.where(inside.all(axis=1), values, np.inf)


def periodic(x: Floats) -> Floats:
    return 1 + total_of_squares(sin(x)) - 0.1 * exp(-sphere(x))


def salomon(x: Floats) -> Floats:
    radius = np.sqrt(sphere(x))
    return 2 * sin(radius, PI) ** 2 + 0.1 * radius


def shubert(x: Floats) -> Floats:
    return product(sum((j * cos((j + 1) * x + j) for j in range(1, 6)), np.zeros_like(x)))


def sinusoidal(x: Floats) -> Floats:
    angles = (x - 30) * PI / 180
    return -2.5 * product(sin(angles)) - product(sin(angles, 5))


def whitley(x: Floats) -> Floats:
    return total(_whitley_by_gene(x))


@kernel
def _whitley_by_gene(x: Floats) -> Floats:
    sums = np.zeros(x.shape)
    for n in range(len(x)):
        for i in range(x.shape[1]):
            square, gap = x[n, i] ** 2, (1 - x[n, i]) ** 2
            for j in range(x.shape[1]):
                y = 100 * (x[n, j] - square) ** 2 + gap
                sums[n, j] += y / 4000 + (1 - cos_pi(y * (1 / math.pi)))
    return sums


_DEFINITIONS = {
    "f20": centred("Alpine", alpine, 10),
    "f21": centred("pathological", pathological, 100),
    "f22": replace(centred("inverted cosine wave", cosine_wave, 5), optimum=1 - DIMENSION),
    "f23": centred("inverted cosine mixture", cosine_mixture, 1),
    # This optimum is only the lowest value that a search over a fine grid has found.
    "f24": Definition("epistatic Michalewicz", plain(epistatic_michalewicz), 0, PI, -39.485, None),
    "f25": centred("Levy-Montalvo 2", levy_montalvo, 5, minimiser=1),
    "f26": Definition("Neumaier 3", plain(neumaier), -1600, 1600, -11440, None),
    "f27": Definition("odd square", plain(odd_square), -15, 15, -1.0459494860108, None),
    "f28": Definition("Paviani", plain(paviani), 2, 10, -99993733.13848, 9.99998861645),
    "f29": replace(centred("periodic", periodic, 10), optimum=0.9),
    "f30": centred("Salomon", salomon, 100),
    "f31": Definition("Shubert", plain(shubert), -10, 10, -2.5841160342845e46, None),
    "f32": Definition("sinusoidal", plain(sinusoidal), 0, 180, -3.5, 120),
    "f33": Definition("Michalewicz", plain(michalewicz), 0, PI, -39.62674886638, None),
    "f34": centred("Whitley", whitley, 100, minimiser=1),
}
FURTHER = {name: replace(each, only_dimension=DIMENSION) for name, each in _DEFINITIONS.items()}
