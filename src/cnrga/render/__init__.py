"""LaTeX tables, macros and figures. The statistics are in `cnrga.analysis`."""
