"""The article's tables, macros and figures, one module or package for each topic."""
