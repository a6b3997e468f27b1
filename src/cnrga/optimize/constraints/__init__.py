"""Constraints: how far a point violates them, and the search that respects them."""
