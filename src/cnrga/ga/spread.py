"""The scale of the step `spread`: a control that learns from the population, not the archive."""

import numpy as np

from cnrga.support.arrays import Floats

LEAST_SHARE = 0.1  # Of the mean spread. A gene in which all members agree could not move otherwise.


def spread_of(members: Floats, box: Floats) -> Floats:
    """The standard deviation in each gene, raised to a share of the mean over the free genes.

    Genes are compared in units of their ranges.
    """
    halves = box[1] / 2 - box[0] / 2  # A whole range may overflow.
    free = halves > 0
    shares = ((members / 2 - members[0] / 2) / np.where(free, halves, 1)).std(axis=0)
    least = LEAST_SHARE * shares.sum() / max(free.sum(), 1)
    spreads: Floats = np.maximum(shares, least) * 2 * halves
    return spreads
