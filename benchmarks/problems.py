"""Constrained problems with known optima. Every entry of `limits(x)` must be at most 0."""

from collections.abc import Callable, Sequence
from math import log, pi, sin, sqrt
from typing import NamedTuple

from cnrga.support.arrays import Floats


class Finished(Exception):
    """A trial has spent its budget or reached its last target."""


class Problem(NamedTuple):
    cost: Callable[[Floats], float]
    limits: Callable[[Floats], Sequence[float]]
    bounds: list[tuple[float, float]]
    optimum: float
    integers: tuple[int, ...] = ()


def g04_limits(x: Floats) -> list[float]:
    a, b, c, d, e = x
    u = 85.334407 + 0.0056858 * b * e + 0.0006262 * a * d - 0.0022053 * c * e
    v = 80.51249 + 0.0071317 * b * e + 0.0029955 * a * b + 0.0021813 * c**2
    w = 9.300961 + 0.0047026 * c * e + 0.0012547 * a * c + 0.0019085 * c * d
    return [u - 92, -u, v - 110, 90 - v, w - 25, 20 - w]


def g07_cost(x: Floats) -> float:
    centres, weights = (10, 5, 3, 1, 0, 11, 10, 7), (1, 4, 1, 2, 5, 7, 2, 1)
    a, b = x[:2]
    return a**2 + b**2 + a * b - 14 * a - 16 * b + (x[2:] - centres) ** 2 @ weights + 45


def g07_limits(x: Floats) -> list[float]:
    a, b, c, d, e, f, g, h, i, j = x
    return [
        4 * a + 5 * b - 3 * g + 9 * h - 105,
        10 * a - 8 * b - 17 * g + 2 * h,
        -8 * a + 2 * b + 5 * i - 2 * j - 12,
        3 * (a - 2) ** 2 + 4 * (b - 3) ** 2 + 2 * c**2 - 7 * d - 120,
        5 * a**2 + 8 * b + (c - 6) ** 2 - 2 * d - 40,
        a**2 + 2 * (b - 2) ** 2 - 2 * a * b + 14 * e - 6 * f,
        0.5 * (a - 8) ** 2 + 2 * (b - 4) ** 2 + 3 * e**2 - f - 30,
        -3 * a + 6 * b + 12 * (i - 8) ** 2 - 7 * j,
    ]


def g08_cost(x: Floats) -> float:
    a, b = x
    return -(sin(2 * pi * a) ** 3) * sin(2 * pi * b) / (a**3 * (a + b)) if a else 0.0


def g09_cost(x: Floats) -> float:
    a, b, c, d, e, f, g = x
    separate = (a - 10) ** 2 + 5 * (b - 12) ** 2 + c**4 + 3 * (d - 11) ** 2 + 10 * e**6
    return separate + 7 * f**2 + g**4 - 4 * f * g - 10 * f - 8 * g


def g09_limits(x: Floats) -> list[float]:
    a, b, c, d, e, f, g = x
    return [
        2 * a**2 + 3 * b**4 + c + 4 * d**2 + 5 * e - 127,
        7 * a + 3 * b + 10 * c**2 + d - e - 282,
        23 * a + b**2 + 6 * f**2 - 8 * g - 196,
        4 * a**2 + b**2 - 3 * a * b + 2 * c**2 + 5 * f - 11 * g,
    ]


def spring_limits(x: Floats) -> list[float]:
    wire, coil, turns = x
    stress = (4 * coil**2 - wire * coil) / (12566 * (coil * wire**3 - wire**4))
    return [
        1 - coil**3 * turns / (71785 * wire**4),
        stress + 1 / (5108 * wire**2) - 1,
        1 - 140.45 * wire / (coil**2 * turns),
        (wire + coil) / 1.5 - 1,
    ]


def vessel_cost(x: Floats) -> float:
    shell, head, radius, length = x[0] / 16, x[1] / 16, x[2], x[3]
    material = 0.6224 * shell * radius * length + 1.7781 * head * radius**2
    return material + shell**2 * (3.1661 * length + 19.84 * radius)


def vessel_limits(x: Floats) -> list[float]:
    shell, head, radius, length = x[0] / 16, x[1] / 16, x[2], x[3]
    volume = pi * radius**2 * (length + 4 / 3 * radius)
    return [0.0193 * radius - shell, 0.00954 * radius - head, 1_296_000 - volume]


def reducer_cost(x: Floats) -> float:
    width, module, teeth, first, second, thin, thick = x
    return (
        0.7854 * width * module**2 * (3.3333 * teeth**2 + 14.9334 * teeth - 43.0934)
        - 1.508 * width * (thin**2 + thick**2)
        + 7.4777 * (thin**3 + thick**3)
        + 0.7854 * (first * thin**2 + second * thick**2)
    )


def reducer_limits(x: Floats) -> list[float]:
    width, module, teeth, first, second, thin, thick = x
    pitch = module * teeth
    ratios = [
        27 / (width * module * pitch),
        397.5 / (width * pitch**2),
        1.93 * first**3 / (pitch * thin**4),
        1.93 * second**3 / (pitch * thick**4),
        sqrt((745 * first / pitch) ** 2 + 16.9e6) / (110 * thin**3),
        sqrt((745 * second / pitch) ** 2 + 157.5e6) / (85 * thick**3),
        pitch / 40,
        5 * module / width,
        width / (12 * module),
        (1.5 * thin + 1.9) / first,
        (1.1 * thick + 1.9) / second,
    ]
    return [ratio - 1 for ratio in ratios]


def synthesis_cost(x: Floats) -> float:
    return ((x[:6] - (1, 2, 3, 1, 2, 1)) ** 2).sum() - log(x[6] + 1)


def synthesis_limits(x: Floats) -> list[float]:
    a, b, c, p, q, r, s = x
    return [
        p + q + r + a + b + c - 5,
        r**2 + a**2 + b**2 + c**2 - 5.5,
        p + a - 1.2,
        q + b - 1.8,
        r + c - 2.5,
        s + a - 1.2,
        q**2 + b**2 - 1.64,
        r**2 + c**2 - 4.25,
        q**2 + c**2 - 4.64,
    ]


# g04 to g09 are from the suite of CEC 2006 (Liang et al.).
PROBLEMS = {
    "g04": Problem(
        lambda x: 5.3578547 * x[2] ** 2 + 0.8356891 * x[0] * x[4] + 37.293239 * x[0] - 40792.141,
        g04_limits,
        [(78, 102), (33, 45), (27, 45), (27, 45), (27, 45)],
        -30665.5386717834,
    ),
    "g06": Problem(
        lambda x: (x[0] - 10) ** 3 + (x[1] - 20) ** 3,
        lambda x: [100 - ((x - 5) ** 2).sum(), ((x - (6, 5)) ** 2).sum() - 82.81],
        [(13, 100), (0, 100)],
        -6961.81387558015,
    ),
    "g07": Problem(g07_cost, g07_limits, [(-10, 10)] * 10, 24.30620906818),
    "g08": Problem(
        g08_cost,
        lambda x: [x[0] ** 2 - x[1] + 1, 1 - x[0] + (x[1] - 4) ** 2],
        [(0, 10)] * 2,
        -0.0958250414180359,
    ),
    "g09": Problem(g09_cost, g09_limits, [(-10, 10)] * 7, 680.630057374402),
    # Belegundu (1982) and Arora (1989).
    "spring": Problem(
        lambda x: (x[2] + 2) * x[1] * x[0] ** 2,
        spring_limits,
        [(0.05, 2), (0.25, 1.3), (2, 15)],
        0.012665232788,
    ),
    # Sandgren (1990); Yang et al. (2013) prove the optimum. Plates come in sixteenths of an inch.
    "pressure vessel": Problem(
        vessel_cost, vessel_limits, [(1, 99)] * 2 + [(10, 200)] * 2, 6059.714335048436, (0, 1)
    ),
    # Golinski (1973).
    "speed reducer": Problem(
        reducer_cost,
        reducer_limits,
        [(2.6, 3.6), (0.7, 0.8), (17, 28), (7.3, 8.3), (7.3, 8.3), (2.9, 3.9), (5, 5.5)],
        2994.471066146820,
        (2,),
    ),
    # Yuan et al. (1988).
    "process synthesis": Problem(
        synthesis_cost,
        synthesis_limits,
        [(0, 1.2), (0, 1.8), (0, 2.5)] + [(0, 1)] * 4,
        4.5795824024,
        (3, 4, 5, 6),
    ),
}
