"""The test functions, each from a population (n, D) to its n values.

Sources: Yao, Liu and Lin (1999) and Suganthan and others (2005). A formula takes `pi` where the
authors' truncated constant matters. A row's value never depends on the other rows.
"""

import numpy as np

from cnrga.support.arrays import Floats
from cnrga.support.jit import kernel

WEIERSTRASS_TERMS = 21
FOXHOLE_GRID = (-32.0, -16.0, 0.0, 16.0, 32.0)


def _total(terms: Floats) -> Floats:
    """Row sums, several times faster than `sum` for rows this short."""
    totals: Floats = np.einsum("ij->i", terms)
    return totals


@kernel
def _product(factors: Floats) -> Floats:
    """Row products. Column by column, no multiplication waits for the one before it."""
    products = np.ones(len(factors))
    for j in range(factors.shape[1]):
        for i in range(len(factors)):
            products[i] *= factors[i, j]
    return products


def _positions(x: Floats) -> Floats:
    return np.arange(1.0, x.shape[1] + 1)


def _sine_squared(angle: Floats) -> Floats:
    """sin², or (1 − cos 2·angle)/2. NumPy vectorises the tangent, but not sine or cosine."""
    return _sine_squared_from(np.tan(angle).ravel()).reshape(angle.shape)


@kernel
def _sine_squared_from(tangent: Floats) -> Floats:
    return tangent**2 / (1 + tangent**2)


def _sine(angle: Floats) -> Floats:
    tangent: Floats = np.tan(angle / 2)
    return 2 * tangent / (1 + tangent**2)


def sphere(x: Floats) -> Floats:
    return _total(x**2)


def schwefel_2_22(x: Floats) -> Floats:
    size = np.abs(x)
    return _total(size) + _product(size)


def schwefel_1_2(x: Floats) -> Floats:
    return sphere(x.cumsum(axis=1))


def schwefel_2_21(x: Floats) -> Floats:
    largest: Floats = np.abs(x).max(axis=1)
    return largest


def rosenbrock(x: Floats) -> Floats:
    head, tail = x[:, :-1], x[:, 1:]
    return _total(100 * (tail - head**2) ** 2 + (head - 1) ** 2)


def quartic(x: Floats) -> Floats:
    return _total(_positions(x) * (x**2) ** 2)


def rastrigin(x: Floats, pi: float = np.pi) -> Floats:
    return _total(x**2 + 20 * _sine_squared(pi * x))


def griewank(x: Floats) -> Floats:
    cosines = 1 - 2 * _sine_squared(x * (0.5 / np.sqrt(_positions(x))))
    return sphere(x) / 4000 + (1 - _product(cosines))


def schwefel_2_26(x: Floats) -> Floats:
    return -_total(x * _sine(np.sqrt(np.abs(x))))


def ackley(x: Floats, pi: float = np.pi, divisor: int | None = None) -> Floats:
    """`divisor` takes the place of D in both means."""
    divisor = divisor or x.shape[1]
    radius = np.sqrt(sphere(x) / divisor)
    mean_cosine_less_one = (x.shape[1] - divisor - 2 * _total(_sine_squared(pi * x))) / divisor
    # With expm1 the optimum is exactly 0, and no rounding falls below it.
    values: Floats = -20 * np.expm1(-0.2 * radius) - np.e * np.expm1(mean_cosine_less_one)
    return values


def ripple(x: Floats) -> Floats:
    """The factor between 1 and 1.1 that the authors' code puts on f9 and f10."""
    factor: Floats = 1 + 0.1 * _total(_sine_squared(x / 2)) / x.shape[1]
    return factor


def foxholes(x: Floats, columns: tuple[float, ...] = FOXHOLE_GRID) -> Floats:
    """The first coordinates of the 25 holes cycle through `columns`."""
    across = (x[:, :1] - np.resize(columns, 25)) ** 2
    down = (x[:, 1:] - np.repeat(FOXHOLE_GRID, 5)) ** 2
    return 1 / (0.002 + _total(1 / (np.arange(1, 26) + across**3 + down**3)))


def six_hump_camel(x: Floats) -> Floats:
    a, b = x[:, 0], x[:, 1]
    return (4 - 2.1 * a**2 + (a**2) ** 2 / 3) * a**2 + a * b + (4 * b**2 - 4) * b**2


def branin(x: Floats, pi: float = np.pi, curvature: float = 5.1) -> Floats:
    a, b = x[:, 0], x[:, 1]
    valley = b - curvature * a**2 / (4 * pi**2) + 5 * a / pi - 6
    values: Floats = valley**2 + 10 * (1 - 1 / (8 * pi)) * np.cos(a) + 10
    return values


def goldstein_price(x: Floats) -> Floats:
    a, b = x[:, 0], x[:, 1]
    first = (a + b + 1) ** 2 * (19 - 14 * a + 3 * a**2 - 14 * b + 6 * a * b + 3 * b**2)
    second = (2 * a - 3 * b) ** 2 * (18 - 32 * a + 12 * a**2 + 48 * b - 36 * a * b + 27 * b**2)
    return (1 + first) * (30 + second)


def elliptic(x: Floats) -> Floats:
    return _total(1e6 ** ((_positions(x) - 1) / max(x.shape[1] - 1, 1)) * x**2)


@kernel
def _cosine_series(half_tangents: Floats) -> Floats:
    """Σ 0.5^k cos(3^k θ) from tan(θ/2): cubing e^(iθ) triples its angle, with no cosine."""
    cosines = (1 - half_tangents**2) / (1 + half_tangents**2)
    sines = 2 * half_tangents / (1 + half_tangents**2)
    series = cosines.copy()
    for k in range(1, WEIERSTRASS_TERMS):  # Outermost, so that the inner loop vectorises.
        weight = 0.5**k
        for i in range(len(series)):
            cosine, sine = cosines[i], sines[i]
            cosines[i] = cosine * (cosine**2 - 3 * sine**2)
            sines[i] = sine * (3 * cosine**2 - sine**2)
            series[i] += weight * cosines[i]
    return series


def weierstrass_series(x: Floats, pi: float = np.pi) -> Floats:
    """W(x) = Σ_i Σ_k 0.5^k cos(2π 3^k (x_i + 0.5))."""
    return _total(_cosine_series(np.tan(pi * (x + 0.5)).ravel()).reshape(x.shape))


def weierstrass(x: Floats, pi: float = np.pi) -> Floats:
    """W(x) − W(0)."""
    series = weierstrass_series(np.concatenate([x, np.zeros((1, x.shape[1]))]), pi)
    values: Floats = series[:-1] - series[-1]
    return values


def levy(x: Floats, pi: float = np.pi) -> Floats:
    y = 1 + (x - 1) / 4
    waves = _sine_squared(pi * y)
    middle = _total((y[:, :-1] - 1) ** 2 * (1 + 10 * waves[:, 1:]))
    last = (y[:, -1] - 1) ** 2 * (1 + 10 * _sine_squared(2 * pi * y[:, -1]))
    return waves[:, 0] + middle + last


def zakharov(x: Floats) -> Floats:
    squared = _total(0.5 * _positions(x) * x) ** 2
    return sphere(x) + squared + squared**2
