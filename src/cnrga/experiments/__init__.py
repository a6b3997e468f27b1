"""Measurements beside the studies. Each is a function of the same name that returns rows."""
