"""The findings of `cnrga check` as one page."""
