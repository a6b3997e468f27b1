"""The algorithms that the paper compares with. Keyword defaults are its stated settings."""
