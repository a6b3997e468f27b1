"""A table and a figure for each question of the ablation, and their summary."""
