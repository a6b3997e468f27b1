"""The partition of the search space that gives each individual its mutation region."""

from cnrga.partition.a1 import regions_for_order
from cnrga.partition.sampler import sample_regions

__all__ = ["regions_for_order", "sample_regions"]
