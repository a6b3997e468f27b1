"""Shows the findings of `cnrga.analysis` as text, as a page and as a PDF. It decides nothing."""
