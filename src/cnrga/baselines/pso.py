"""Particle swarms: dissipative (Xie et al. 2002) and with spatial extension (Krink et al. 2002)."""

import math
from typing import Any

import numpy as np

from cnrga.baselines.rows import clipped, redrawn, replace_rows
from cnrga.support.arrays import Booleans, Floats, Integers
from cnrga.support.jit import kernel
from cnrga.support.settings import choice, flag, number


@kernel
def accelerated(
    x: Floats, v: Floats, best: Floats, leader: int, draws: Floats, w: float, c: float, top: float
) -> Floats:
    """The next velocities, with the inertia w and the acceleration c, limited to ±`top`."""
    new = np.empty(v.shape)
    for i in range(len(x)):
        for j in range(x.shape[1]):
            own, social = best[i, j] - x[i, j], best[leader, j] - x[i, j]
            pull = draws[0, i, j] * own + draws[1, i, j] * social
            new[i, j] = min(max(w * v[i, j] + c * pull, -top), top)
    return new


class PSO:
    """The global-best swarm under both. Lengths are fractions of the box's widest side."""

    def __init__(
        self,
        lower: Floats,
        upper: Floats,
        start: Floats,
        budget: int,
        rng: np.random.Generator,
        *,
        acceleration: float = 2.0,
        first_inertia: float = 1.0,
        last_inertia: float = 0.0,
        speed_limit: float = 0.1,
        draws: str = "gene",
        repair: str = "clip",
    ) -> None:
        self.lower, self.upper, self.rng = lower, upper, rng
        self.widest = float((upper - lower).max())
        self.acceleration = number("acceleration", acceleration)
        self.first_inertia = number("first_inertia", first_inertia)
        self.last_inertia = number("last_inertia", last_inertia)
        self.top_speed = self.widest * number("speed_limit", speed_limit, positive=True)
        self.draws = choice("draws", draws, "gene", "particle")
        self.repair = choice("repair", repair, "clip", "redraw", "none")
        self.moves, self.moves_made = math.ceil(budget / len(start)) - 1, 0
        self.positions = start.copy()
        self.velocities = rng.uniform(-self.top_speed, self.top_speed, start.shape)
        self.best_positions = start.copy()
        self.best_values = np.full(len(start), np.inf)

    @property
    def inertia(self) -> float:
        """Linear from the first move to the last that the budget allows."""
        progress = min(self.moves_made / max(self.moves - 1, 1), 1)
        return self.first_inertia + progress * (self.last_inertia - self.first_inertia)

    def ask(self) -> Floats:
        return self.positions

    def tell(self, points: Floats, values: Floats) -> None:
        better = values < self.best_values
        replace_rows(self.best_positions, self.best_values, points, values, better)
        self.accelerate()
        self.positions = self.step()
        if self.repair == "clip":
            self.positions = clipped(self.positions, self.lower, self.upper)
        elif self.repair == "redraw":
            self.positions = redrawn(self.positions, self.lower, self.upper, self.rng)
        self.moves_made += 1

    def accelerate(self) -> None:
        size, dimension = self.positions.shape
        if self.draws == "gene":
            draws = self.rng.random((2, size, dimension))
        else:
            draws = self.rng.random((2, size, 1)).repeat(dimension, axis=2)
        leader = int(self.best_values.argmin())
        swarm = self.positions, self.velocities, self.best_positions, leader
        self.velocities = accelerated(
            *swarm, draws, self.inertia, self.acceleration, self.top_speed
        )

    def step(self) -> Floats:
        """The next positions, before they are brought into the box."""
        return self.positions + self.velocities


class DPSO(PSO):
    """Now and then a gene's velocity or position is drawn anew."""

    def __init__(
        self,
        *setup: Any,
        velocity_chaos: float = 0.001,
        position_chaos: float = 0.002,
        kick: float = 1.0,
        signed_kick: bool = False,
        **settings: Any,
    ) -> None:
        super().__init__(*setup, **settings)
        self.velocity_chaos = number("velocity_chaos", velocity_chaos, most=1)
        self.position_chaos = number("position_chaos", position_chaos, most=1)
        self.kick, self.signed_kick = number("kick", kick), flag("signed_kick", signed_kick)

    def step(self) -> Floats:
        positions = super().step()
        kicked = self.some_genes(self.velocity_chaos)
        draws = self.rng.random(len(kicked))
        shares = 2 * draws - 1 if self.signed_kick else draws
        self.velocities.put(kicked, self.kick * self.top_speed * shares)
        moved = self.some_genes(self.position_chaos)
        genes = moved % len(self.lower)
        widths = self.upper[genes] - self.lower[genes]
        positions.put(moved, self.lower[genes] + widths * self.rng.random(len(moved)))
        return positions

    def some_genes(self, probability: float) -> Integers:
        """Flat indices into the swarm's genes, which name each gene with that probability.

        A Poisson number of uniform picks does that without a draw for every gene. A repeated
        pick does no harm.
        """
        size = self.positions.size
        if probability == 1:
            return np.arange(size)
        picks = self.rng.poisson(-size * math.log1p(-probability))
        return (size * self.rng.random(picks)).astype(np.int64)


def colliding(positions: Floats, distance: float) -> Booleans:
    """Which particles are closer than `distance` to another."""
    centred = positions - positions[0]  # Keeps the expanded squares below from cancelling.
    return _close(centred @ centred.T, distance**2)


@kernel
def _close(products: Floats, square: float) -> Booleans:
    """|a − b|² = a·a + b·b − 2 a·b."""
    lengths, close = np.diag(products), np.empty(len(products), np.bool_)
    for a in range(len(products)):
        count = 0
        for b in range(len(products)):
            count += (a != b) & (lengths[a] + lengths[b] - 2 * products[a, b] < square)
        close[a] = count > 0
    return close


class SEPSO(PSO):
    """Particles have a radius. One that would collide steps the opposite way instead."""

    def __init__(self, *setup: Any, radius: float = 0.01, **settings: Any) -> None:
        super().__init__(*setup, **settings)
        self.radius = self.widest * number("radius", radius, positive=True)

    def step(self) -> Floats:
        self.velocities[colliding(super().step(), 2 * self.radius)] *= -1
        return super().step()
