"""Ways to make a function out of others: noise, rotation and hybrid composition."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from cnrga.functions.elementary import geometric
from cnrga.functions.problem import Formula
from cnrga.support.arrays import Floats
from cnrga.support.jit import kernel


@dataclass(frozen=True, eq=False)
class Noisy:
    """Adds `draws` fresh numbers from U[0, 1) to every value."""

    formula: Formula
    draws: int
    rng: np.random.Generator

    def __call__(self, x: Floats) -> Floats:
        noise: Floats = self.rng.random((len(x), self.draws)).sum(axis=1)
        return self.formula(x) + noise


@kernel
def multiply(rows: Floats, matrix: Floats) -> Floats:
    """rows @ matrix. BLAS would round differently for each batch size and thread count."""
    product = np.zeros_like(rows)
    for n in range(len(rows)):
        for i in range(len(matrix)):
            factor = rows[n, i]
            for j in range(len(matrix)):
                product[n, j] += factor * matrix[i, j]
    return product


@dataclass(frozen=True, eq=False)
class Rotated:
    """The formula at z = (x − shift)·matrix, as in CEC 2005."""

    formula: Formula
    shift: Floats
    make_matrix: Callable[[], Floats]  # Only when needed: planning a build should load no kernel.

    @cached_property
    def matrix(self) -> Floats:
        return self.make_matrix()

    def __call__(self, x: Floats) -> Floats:
        return self.formula(multiply(x - self.shift, self.matrix))


def orthogonal_matrix(dimension: int, rng: np.random.Generator) -> Floats:
    """The signs of R's diagonal make it uniform among all of them."""
    q, r = np.linalg.qr(rng.standard_normal((dimension, dimension)))
    return np.ascontiguousarray(q * np.sign(np.diag(r)))


def conditioned_matrix(dimension: int, condition: float, rng: np.random.Generator) -> Floats:
    """P·N·Q with P and Q random and orthogonal, and N diagonal with the given condition number."""
    p, q = orthogonal_matrix(dimension, rng), orthogonal_matrix(dimension, rng)
    return multiply(p * geometric(condition, dimension), q)


@dataclass(frozen=True, eq=False)
class Component:
    """Part of a hybrid: formula(stretch·(x − origin)), weighted most near `centre`.

    The hybrid divides it by its size at x − origin = (reach, …, reach), and adds `bias`.
    """

    formula: Formula
    stretch: float
    origin: Floats
    centre: Floats
    reach: float
    bias: float

    def size(self) -> float:
        corner = np.full((1, len(self.origin)), self.stretch * self.reach)
        return abs(float(self.formula(corner)[0]))


@kernel
def _weights(x: Floats, centres: Floats) -> Floats:
    """One row a component. Taken relative to the largest, they never all underflow."""
    count, dimension = centres.shape
    weights, spreads = np.empty((count, len(x))), np.empty(count)
    squares, genes = np.zeros((count, len(x))), x.T.copy()
    for c in range(count):
        for i in range(dimension):
            for n in range(len(x)):  # Innermost, so that it is vectorised.
                squares[c, n] += (genes[i, n] - centres[c, i]) ** 2
    for n in range(len(x)):
        for c in range(count):
            spreads[c] = squares[c, n] / (2 * dimension)
        nearest, total = spreads.min(), 0.0
        damping = -np.expm1(-10 * nearest)  # 1 − max(w)¹⁰
        for c in range(count):
            weights[c, n] = 1 if spreads[c] == nearest else damping * np.exp(nearest - spreads[c])
            total += weights[c, n]
        for c in range(count):
            weights[c, n] /= total
    return weights


@kernel
def _stretched(x: Floats, origin: Floats, stretch: float) -> Floats:
    """stretch·(x − origin), in one pass."""
    moved = np.empty(x.shape)
    for n in range(len(x)):
        for i in range(len(origin)):
            moved[n, i] = stretch * (x[n, i] - origin[i])
    return moved


class Hybrid:
    """CEC 2005's composition: a weighted mean of components that are scaled to `height`."""

    def __init__(self, components: Sequence[Component], height: float) -> None:
        self.components, self.height = tuple(components), height
        self.centres = np.array([component.centre for component in components])

    @cached_property
    def scales(self) -> list[float]:
        return [self.height / component.size() for component in self.components]

    def __call__(self, x: Floats) -> Floats:
        values, weights = np.zeros(len(x)), _weights(x, self.centres)
        for part, scale, weight in zip(self.components, self.scales, weights, strict=True):
            own = part.formula(_stretched(x, part.origin, float(part.stretch)))
            values += weight * (scale * own + part.bias)
        return values
