"""Cells, their seeds, the loop that spends a budget, and the record of the runs."""
