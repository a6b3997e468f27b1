"""The polish: SciPy's local solvers take turns with the GA."""
