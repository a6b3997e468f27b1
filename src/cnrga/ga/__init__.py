"""The genetic algorithm: its operators, its engine, and the optimiser built on it."""
