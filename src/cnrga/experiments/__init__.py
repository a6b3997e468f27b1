"""Measurements beside the studies. Each module has a `measure` that returns rows."""
